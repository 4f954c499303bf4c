(** The upper bound is P(x), and the lower bound is below P everywhere. *)

From Hypercert Require Export Check.

(** * From tests to facts *)

Lemma less_iff a b : (a <? b) = true <-> a < b.
Proof. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff. lra. Qed.

Lemma less_spec a b : BoolSpec (a < b) (b <= a) (a <? b).
Proof.
  pose proof (less_iff a b) as H. destruct (a <? b); constructor; [tauto|].
  apply Qnot_lt_le. now rewrite <- H.
Qed.

Lemma not_zero_iff q : not_zero q = true <-> ~ q == 0.
Proof. unfold not_zero. now rewrite negb_true_iff, <- not_true_iff_false, Qeq_bool_iff. Qed.

Lemma Some_injective {A} (a b : A) : Some a = Some b -> a = b.
Proof. congruence. Qed.

Lemma all_true {A} (test : A -> bool) l a : forallb test l = true -> In a l -> test a = true.
Proof. rewrite forallb_forall; auto. Qed.

(** Turns hypotheses that say that tests passed into what those tests mean. *)
Ltac facts := repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
  | H : (_ <? _) = true |- _ => apply less_iff in H
  | H : (_ <=? _) = true |- _ => apply Qle_bool_iff in H
  | H : (_ =? _) = true |- _ => apply Qeq_bool_iff in H
  | H : hold _ = true |- _ => unfold hold in H; cbn [forallb snd] in H
  end.

(** Applies to [a] every test that passed on all of a list that holds [a]. *)
Ltac facts_at Ha := repeat match goal with
  | H : forallb _ _ = true |- _ => apply (fun H => all_true _ _ _ H Ha) in H; cbv beta in H
  end; facts.

Lemma pins_In p e v : In v (pins p e) <-> In v (tail p e ++ head p e).
Proof. unfold pins. now rewrite distinct_In, rev_append_rev, !in_app_iff, <- in_rev. Qed.

Lemma is_well_formed_sound p : is_well_formed p = true -> well_formed p.
Proof.
  unfold is_well_formed; intros; facts. split.
  - intros e He. now facts_at He.
  - intros e He. facts_at He. now destruct (tail p e), (head p e).
  - intros e v He [Hv|Hv]%in_app_or; facts_at He; facts_at Hv; apply positions_spec;
      unfold is_vertex in *; lia.
  - easy.
  - intros v Hv. now facts_at Hv.
  - intros v a b Hv Ha Hb. facts_at Hv. rewrite Ha, Hb in *. simpl in *. now facts.
Qed.

Lemma only_on_sound p side property f e entry : only_on p side property f = true ->
  In e (edges p) -> In entry (f e) -> property (snd entry) = true -> In (fst entry) (side e).
Proof.
  unfold only_on; intros H He Hentry Hq. facts_at He. facts_at Hentry.
  rewrite Hq in H. now apply member_In.
Qed.

Lemma masses_M p v : masses p v == M p v.
Proof.
  unfold masses, M. destruct (lambda p =? 0) eqn:Lambda; [facts; rewrite Lambda; lra|].
  enough (E : degrees p v == degree p v) by now rewrite E.
  unfold degrees. rewrite collect_sum. apply sum_eq; intros e _.
  rewrite (sum_at _ _ (fun _ => weight p e)) by apply visit_all_spec.
  pose proof (pins_In p e v). now do 2 destruct in_dec; tauto || reflexivity.
Qed.

(** * The upper bound *)

Lemma P_by_terms p x : P p x ==
  Σ e in edges p, (1#2) * (weight p e * R p e x ^ 2)
  + Σ v in vertices p, ((1#2) * (M p v * x v ^ 2) - demand p v * x v).
Proof. unfold P, work. rewrite <- sum_minus, <- !sum_scale. lra. Qed.

Lemma upper_bound_sound p x upper :
  upper_bound p x = Some upper -> well_formed p /\ feasible p x /\ P p x == upper.
Proof.
  unfold upper_bound, x_conditions. destruct (_ && _) eqn:E; [|easy].
  intros <-%Some_injective; facts.
  split; [now apply is_well_formed_sound | split].
  - intros v Hv. facts_at Hv. split; intros bound Hb; rewrite Hb in *; simpl in *; now facts.
  - unfold primal. rewrite Qred_correct, !total_sum, P_by_terms.
    apply Qplus_inj_l, sum_eq; intros v _. now rewrite masses_M.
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
  intros Zero Tail Head. pose proof (spread_le_R p e y) as Spread.
  set (high := largest y (tail p e)) in *. set (low := smallest y (head p e)) in *.
  enough (pairing entries y
          <= (1#2) * R p e y * norm entries + (1#2) * (high + low) * sum entries snd) by nra.
  unfold norm. rewrite total_sum. merge_sums. apply sum_le; intros [v q] Hv. cbn [fst snd].
  destruct (Q_dec q 0) as [[Hq|Hq]|Hq].
  - assert (low <= y v) by apply smallest_le, (Head _ Hv Hq). rewrite Qabs_neg; nra.
  - assert (y v <= high) by apply le_largest, (Tail _ Hv Hq). rewrite Qabs_pos; nra.
  - rewrite Qabs_pos; nra.
Qed.

(** Proposition 2.4: the conjugate of w R² / 2 is at most ‖η_e‖₁² / (8 w). *)
Lemma the_one_edge_conjugate w n r :
  0 < w -> (1#2) * n * r <= (1#2) * (w * r ^ 2) + n ^ 2 / (8 * w).
Proof.
  intros Hw. apply Qle_minus_iff.
  apply Qle_trans with ((2 * w * r - n) ^ 2 / (8 * w)); [|apply Qle_lteq; right; field; lra].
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

(** ⟨Bη, y⟩ is the sum of the ⟨η_e, y⟩. *)
Lemma B_adjoint p f y : well_formed p -> only_on p (pins p) not_zero f = true ->
  Σ v in vertices p, B p f v * y v == Σ e in edges p, pairing (f e) y.
Proof.
  intros W Support.
  transitivity (Σ v in vertices p, Σ e in edges p, Σ entry in f e,
                  (if Z.eq_dec v (fst entry) then snd entry * y v else 0)).
  { apply sum_eq; intros v _. unfold B. rewrite collect_sum, Qmult_comm, sum_scale.
    apply sum_eq; intros e _. rewrite sum_scale. apply sum_eq; intros entry _.
    do 2 destruct Z.eq_dec; congruence || lra. }
  rewrite sum_swap. apply sum_eq; intros e He. rewrite sum_swap. apply sum_eq; intros entry Hentry.
  rewrite (sum_at _ _ (fun v => snd entry * y v)) by apply positions_spec.
  destruct in_dec as [|Outside]; [easy|]. destruct (Qeq_dec (snd entry) 0) as [->|Hq]; [lra|].
  destruct Outside. apply (pins_exist p W e), pins_In; [easy|].
  now apply (only_on_sound _ _ _ _ _ _ Support), not_zero_iff.
Qed.

(** Theorems 2.6 and 6.2: -D(η) <= P(y). *)
Lemma weak_duality p eta y : well_formed p -> hold (eta_conditions p eta) = true ->
  feasible p y -> - dual p eta <= P p y.
Proof.
  unfold eta_conditions; intros W Conditions Feasible; facts.
  assert (Edges : Σ e in edges p, pairing (eta e) y
    <= Σ e in edges p, (1#2) * (weight p e * R p e y ^ 2)
       + Σ e in edges p, norm (eta e) ^ 2 / (8 * weight p e)).
  { merge_sums. apply sum_le; intros e He. facts_at He.
    eapply Qle_trans; [|apply the_one_edge_conjugate, (weight_positive p W e He)].
    apply the_pairing_is_at_most_mass_times_range; [now rewrite <- total_sum | |];
      intros entry Hentry Hq%less_iff.
    - now apply (only_on_sound p (tail p) (fun q => 0 <? q) eta).
    - now apply (only_on_sound p (head p) (fun q => q <? 0) eta). }
  assert (Vertices : 0
    <= Σ v in vertices p, ((1#2) * (M p v * y v ^ 2) - demand p v * y v)
       + Σ v in vertices p, or_zero (vertex_terms p eta v) + Σ v in vertices p, B p eta v * y v).
  { merge_sums. apply sum_not_negative; intros v Hv. facts_at Hv.
    destruct (vertex_terms p eta v) as [value|] eqn:Term; [|easy].
    apply (the_one_vertex_conjugate _ _ _ _ _ (y v)) in Term; auto.
    - rewrite masses_M in Term. cbn [or_zero]. lra.
    - rewrite masses_M. now apply M_not_negative. }
  rewrite B_adjoint in Vertices by easy. unfold dual. rewrite !total_sum, P_by_terms. lra.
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
