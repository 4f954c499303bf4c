(** The upper bound is P(x), and the lower bound is below P everywhere. *)

From Hypercert Require Export Meaning.

(** * The upper bound *)

Lemma primal_P p x : well_formed p -> primal p x == P p x.
Proof.
  intros W. unfold primal. rewrite !total_sum, P_by_terms.
  apply Qplus_comp; apply sum_eq; intros; [now apply edge_value_cost | now rewrite masses_M].
Qed.

Lemma upper_bound_sound p x upper :
  upper_bound p x = Some upper -> well_formed p /\ feasible p x /\ P p x == upper.
Proof.
  unfold upper_bound, x_conditions. destruct (_ && _) eqn:E; [|easy].
  intros <-%Some_injective; facts.
  split; [now apply is_well_formed_sound | split].
  - intros v Hv. facts_at Hv. split; intros bound Hb; rewrite Hb in *; simpl in *; now facts.
  - now rewrite Qred_correct, primal_P by now apply is_well_formed_sound.
Qed.

(** * The lower bound *)

Definition pairing (entries : list (vertex * Q)) (y : vertex -> Q) : Q :=
  Σ entry in entries, snd entry * y (fst entry).

(** Lemma 2.3: ⟨η_e, y⟩ <= ‖η_e‖₁ R_e(y) / 2. *)
Lemma the_pairing_is_at_most_mass_times_range p e entries y :
  sum entries snd == 0 ->
  (forall entry, In entry entries -> 0 < snd entry -> In (fst entry) (tail p e)) ->
  (forall entry, In entry entries -> snd entry < 0 -> In (fst entry) (head p e)) ->
  pairing entries y <= (1#2) * norm entries * R p e y.
Proof.
  intros Zero Tail Head. pose proof (extremes_le_R p e y) as Spread.
  set (high := largest y (tail p e)) in *. set (low := smallest y (head p e)) in *.
  enough (pairing entries y
          <= (1#2) * R p e y * norm entries + (1#2) * (high + low) * sum entries snd) by nra.
  unfold norm. rewrite total_sum. merge_sums. apply sum_le; intros [v q] Hv. cbn [fst snd].
  destruct (Q_dec q 0) as [[Hq|Hq]|Hq].
  - assert (low <= y v) by apply smallest_le, (Head _ Hv Hq). rewrite Qabs_neg; nra.
  - assert (y v <= high) by apply le_largest, (Tail _ Hv Hq). rewrite Qabs_pos; nra.
  - rewrite Qabs_pos; nra.
Qed.

(** Proposition 2.4: the conjugate of w f² / 2 is at most μ² / (2 w). *)
Lemma the_one_edge_conjugate w mu f : 0 < w -> mu * f <= (1#2) * (w * f ^ 2) + mu ^ 2 / (2 * w).
Proof.
  intros Hw. apply Qle_minus_iff.
  apply Qle_trans with ((w * f - mu) ^ 2 / (2 * w)); [|apply Qle_lteq; right; field; lra].
  apply Qle_shift_div_l; [lra | rewrite Qmult_0_l; apply square_not_negative].
Qed.

Lemma clip_is_nearest a b t y : between a b y -> 0 <= (clip a b t - t) * (y - clip a b t).
Proof.
  intros [Ha Hb]. unfold clip.
  destruct a as [a|], b as [b|]; try specialize (Ha a eq_refl); try specialize (Hb b eq_refl).
  - pose proof (Q.max_spec a t). destruct (Q.min_spec b (Qmax a t)) as [[? ->]|[? ->]]; nra.
  - pose proof (Q.max_spec a t). nra.
  - pose proof (Q.min_spec b t). nra.
  - nra.
Qed.

(** Theorem 6.2, with bounds: where φ is finite, it is at least r t - M t² / 2. *)
Lemma the_one_vertex_conjugate M r a b value t :
  0 <= M -> between a b t -> phi M r a b = Some value -> r * t - (1#2) * M * t ^ 2 <= value.
Proof.
  intros HM Ht. unfold phi. destruct (less_spec 0 M).
  - intros <-%Some_injective. pose proof (clip_is_nearest a b (r / M) t Ht) as Near.
    assert (E : r == M * (r / M)) by (field; lra).
    set (best := clip a b (r / M)) in *. set (free := r / M) in *. clearbody best free.
    assert (0 <= M * ((best - free) * (t - best))) by (apply Qmult_le_0_compat; lra).
    assert (0 <= M * (t - best) ^ 2) by (apply Qmult_le_0_compat, square_not_negative; lra).
    rewrite E. lra.
  - assert (E : M == 0) by lra. destruct Ht as [Ha Hb].
    destruct (less_spec 0 r); [destruct b as [b|]; [specialize (Hb b eq_refl)|easy]|].
    2: destruct (less_spec r 0); [destruct a as [a|]; [specialize (Ha a eq_refl)|easy]|].
    3: assert (r == 0) by lra.
    all: intros <-%Some_injective; rewrite E; nra.
Qed.

Lemma pairing_by_vertex l entries y : NoDup l ->
  (forall entry, In entry entries -> ~ snd entry == 0 -> In (fst entry) l) ->
  Σ v in l, (Σ entry in entries, (if Z.eq_dec (fst entry) v then snd entry else 0)) * y v
  == pairing entries y.
Proof.
  intros Once Support.
  transitivity (Σ v in l, Σ entry in entries,
                  (if Z.eq_dec v (fst entry) then snd entry * y v else 0)).
  { apply sum_eq; intros v _. rewrite Qmult_comm, sum_scale. apply sum_eq; intros entry _.
    do 2 destruct Z.eq_dec; congruence || lra. }
  rewrite sum_swap. apply sum_eq; intros entry Hentry.
  rewrite (sum_at _ _ (fun v => snd entry * y v)) by easy.
  destruct in_dec as [|Outside]; [easy|]. destruct (Qeq_dec (snd entry) 0) as [->|Hq]; [lra|].
  destruct Outside. auto.
Qed.

(** ⟨Bη, y⟩ is the sum of the ⟨η_e, y⟩. *)
Lemma B_adjoint p f y : well_formed p -> only_on p (pins p) not_zero f = true ->
  Σ v in vertices p, B p f v * y v == Σ e in edges p, pairing (f e) y.
Proof.
  intros W Support.
  transitivity (Σ v in vertices p, Σ e in edges p,
                  (Σ entry in f e, (if Z.eq_dec (fst entry) v then snd entry else 0)) * y v).
  { apply sum_eq; intros v _. unfold B. rewrite collect_sum, Qmult_comm, sum_scale.
    apply sum_eq; intros; apply Qmult_comm. }
  rewrite sum_swap. apply sum_eq; intros e He. apply pairing_by_vertex; [apply positions_spec|].
  intros entry Hentry Hq. apply (pins_exist p W e), pins_In; [easy|].
  now apply (only_on_sound _ _ _ _ _ _ Support), not_zero_iff.
Qed.

Section Edges.
Variables (p : problem) (c : certificate).
Hypotheses (W : well_formed p) (Conditions : hold (edge_conditions p (eta c)) = true).

(** ⟨η_e, y⟩ <= μ_e f_e(y), for every kind of edge. *)
Lemma the_pairing_is_at_most_load_times_spread e y :
  In e (edges p) -> pairing (eta c e) y <= load p e (eta c e) * spread p e y.
Proof.
  intros He. unfold edge_conditions in Conditions; facts. facts_at He. rewrite total_sum in *.
  unfold load, spread. destruct (split p e) as [g|] eqn:G.
  - destruct (splits_fit p W e g He G) as (Same & Once & Fits & Splitting).
    assert (By_pin : forall z,
              Σ v in tail p e, current (eta c e) v * z v == pairing (eta c e) z).
    { intros z. rewrite <- (pairing_by_vertex _ _ z Once).
      - apply sum_eq; intros v _. unfold current. rewrite collect_sum. cbn [sum]. ring.
      - intros entry Hentry Hq%not_zero_iff.
        assert (Pin : In (fst entry) (pins p e)) by eauto using only_on_sound.
        rewrite pins_In, Same, in_app_iff in Pin. tauto. }
    rewrite <- By_pin. apply (counted_pairing _ _ Fits); auto using top_le_steepest.
    transitivity (sum (eta c e) snd); [|easy]. specialize (By_pin (fun _ => 1)).
    etransitivity; [|etransitivity; [apply By_pin|]]; apply sum_eq; intros; ring.
  - apply the_pairing_is_at_most_mass_times_range; [easy | |]; intros entry Hentry Hq%less_iff.
    + now apply (only_on_sound p (tail p) (fun q => 0 <? q) (eta c)).
    + now apply (only_on_sound p (head p) (fun q => q <? 0) (eta c)).
Qed.

Lemma the_pairing_is_at_most_both_costs e y :
  In e (edges p) -> pairing (eta c e) y <= edge_cost p e y + edge_dual p e (eta c e).
Proof.
  intros He. eapply Qle_trans; [now apply the_pairing_is_at_most_load_times_spread|].
  unfold edge_conditions in Conditions; facts. unfold edge_cost, price, edge_dual.
  destruct (is_linear_spec p) as [->| ->].
  - facts_at He. pose proof (spread_not_negative p e W He y). nra.
  - now apply the_one_edge_conjugate, weight_positive.
Qed.

Lemma edge_share_spec e : In e (edges p) -> edge_share p c e
  == edge_cost p e (point c) + edge_dual p e (eta c e) - pairing (eta c e) (point c).
Proof. intros He. unfold edge_share. now rewrite total_sum, edge_value_cost. Qed.

Lemma edge_share_not_negative e : In e (edges p) -> 0 <= edge_share p c e.
Proof.
  intros He. rewrite edge_share_spec by easy.
  pose proof (the_pairing_is_at_most_both_costs e (point c) He). lra.
Qed.

Lemma edge_shares_sum : sum (edges p) (edge_share p c)
  == Σ e in edges p, edge_cost p e (point c) + Σ e in edges p, edge_dual p e (eta c e)
     - Σ v in vertices p, B p (eta c) v * point c v.
Proof.
  unfold edge_conditions in Conditions; facts. rewrite B_adjoint by easy.
  merge_sums. apply sum_eq, edge_share_spec.
Qed.

End Edges.

Section Shares.
Variables (p : problem) (c : certificate).
Hypotheses (W : well_formed p) (Conditions : hold (eta_conditions p (eta c)) = true).

Lemma edges_hold : hold (edge_conditions p (eta c)) = true.
Proof. now apply andb_prop in Conditions. Qed.

Lemma vertex_share_not_negative v :
  feasible p (point c) -> In v (vertices p) -> 0 <= vertex_share p c v.
Proof.
  intros Feasible Hv. destruct (andb_prop _ _ Conditions) as [Finite _]. cbn [snd] in Finite.
  facts_at Hv. unfold vertex_share, unmet.
  destruct (vertex_terms p (eta c) v) as [value|] eqn:Term; [|easy].
  apply (the_one_vertex_conjugate _ _ _ _ _ (point c v)) in Term; auto.
  - cbn [or_zero]. lra.
  - rewrite masses_M. now apply M_not_negative.
Qed.

Lemma the_split_of_the_gap : P p (point c) + dual p (eta c)
  == sum (edges p) (edge_share p c) + sum (vertices p) (vertex_share p c).
Proof.
  assert (sum (vertices p) (vertex_share p c)
    == Σ v in vertices p, ((1#2) * (M p v * point c v ^ 2) - demand p v * point c v)
       + Σ v in vertices p, or_zero (vertex_terms p (eta c) v)
       + Σ v in vertices p, B p (eta c) v * point c v).
  { merge_sums. apply sum_eq; intros v _. unfold vertex_share, unmet. rewrite masses_M. ring. }
  unfold dual. rewrite (edge_shares_sum p c W edges_hold), !total_sum, P_by_terms. lra.
Qed.

End Shares.

(** Theorems 2.6 and 6.2: -D(η) <= P(y). *)
Lemma weak_duality p currents y : well_formed p -> hold (eta_conditions p currents) = true ->
  feasible p y -> - dual p currents <= P p y.
Proof.
  intros W Conditions Feasible. set (c := {| point := y; eta := currents |}).
  pose proof (the_split_of_the_gap p c W Conditions) as Split. cbn [c point eta] in Split.
  assert (0 <= sum (edges p) (edge_share p c))
    by now apply sum_not_negative, edge_share_not_negative, edges_hold.
  assert (0 <= sum (vertices p) (vertex_share p c))
    by (apply sum_not_negative; intros; now apply vertex_share_not_negative).
  lra.
Qed.

Lemma lower_bound_sound p eta lower :
  lower_bound p eta = Some lower -> forall y, feasible p y -> lower <= P p y.
Proof.
  unfold lower_bound. destruct (_ && _) eqn:E; [|easy]. apply andb_prop in E as [W Conditions].
  intros <-%Some_injective y Hy. rewrite Qred_correct.
  auto using weak_duality, is_well_formed_sound.
Qed.

Lemma fixed_part_constant p : fixed_part p == constant p.
Proof.
  unfold fixed_part. rewrite total_sum. apply sum_eq; intros v _.
  destruct fixed_value; now rewrite ?masses_M.
Qed.

Lemma check_sound p c lower upper : check p c = Some (lower, upper) ->
  well_formed p /\ feasible p (point c) /\ P p (point c) == upper /\
  forall y, feasible p y -> lower <= P p y.
Proof.
  unfold check. destruct (lower_bound p (eta c)) eqn:L, (upper_bound p (point c)) eqn:U; try easy.
  intros [= -> ->].
  pose proof (lower_bound_sound _ _ _ L). apply upper_bound_sound in U. tauto.
Qed.
