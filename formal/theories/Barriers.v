(** Why a barrier bounds every minimizer at every vertex. *)

From Hypercert Require Export Duality CheckBars.

Lemma lesser_bounds q a b : (forall r, a = Some r -> q <= r) -> (forall r, b = Some r -> q <= r) ->
  forall r, lesser a b = Some r -> q <= r.
Proof. destruct a, b; try easy. intros A B r <-%Some_injective. apply Q.min_glb; auto. Qed.

Section Barrier.
Variable p : problem.
Hypotheses (W : well_formed p) (Submodular : is_submodular p = true).

Lemma P_submodular x y : P p (join x y) + P p (meet x y) <= P p x + P p y.
Proof.
  assert (Σ e in edges p, edge_cost p e (join x y) + Σ e in edges p, edge_cost p e (meet x y)
          <= Σ e in edges p, edge_cost p e x + Σ e in edges p, edge_cost p e y).
  { merge_sums. apply sum_le; intros e He. apply edge_cost_submodular; auto.
    unfold is_submodular in Submodular. destruct (is_linear_spec p); [auto|right].
    cbn [orb] in Submodular. facts_at He. now destruct split. }
  set (rest z := Σ v in vertices p, ((1#2) * (M p v * z v ^ 2) - demand p v * z v)).
  assert (rest (join x y) + rest (meet x y) == rest x + rest y).
  { unfold rest, join, meet. merge_sums. apply sum_eq; intros v _.
    destruct (Qlt_le_dec (x v) (y v)); [rewrite Q.max_r, Q.min_l | rewrite Q.max_l, Q.min_r]; lra. }
  rewrite !P_by_terms. unfold rest in *. lra.
Qed.

Variables (s : side) (b : certificate).
Hypothesis Conditions : hold (barrier_conditions p s b) = true.

Lemma barrier_edges_hold : hold (edge_conditions p (eta b)) = true.
Proof. now destruct (andb_prop _ _ Conditions) as [_ [_ Edges]%andb_prop]. Qed.

(** η makes g an ε-subgradient of P at u. *)
Lemma subgradient y :
  Σ v in vertices p, (slope p s b v * (sign s * (y v - point b v))
                      + (1#2) * M p v * (y v - point b v) ^ 2)
  <= P p y - P p (point b) + slack p b.
Proof.
  pose proof barrier_edges_hold as Edges.
  assert (Currents : Σ v in vertices p, B p (eta b) v * y v
    <= Σ e in edges p, edge_cost p e y + Σ e in edges p, edge_dual p e (eta b e)).
  { rewrite B_adjoint; [| easy | unfold edge_conditions in Edges; now facts].
    merge_sums. apply sum_le; intros. now apply the_pairing_is_at_most_both_costs. }
  set (rest z := Σ v in vertices p, ((1#2) * (M p v * z v ^ 2) - demand p v * z v)).
  rewrite (sum_eq _ _ (fun v =>
    ((1#2) * (M p v * y v ^ 2) - demand p v * y v + B p (eta b) v * y v)
    - ((1#2) * (M p v * point b v ^ 2) - demand p v * point b v + B p (eta b) v * point b v))).
  - unfold slack.
    rewrite <- sum_minus, <- !sum_plus, total_sum, edge_shares_sum, !P_by_terms by easy.
    lra.
  - intros v _. unfold slope, unmet. rewrite masses_M. destruct s; cbn [sign]; ring.
Qed.

Variable y : vertex -> Q.
Hypothesis Hy : minimizer p y.

(** t_v, how far the minimizer lies past the barrier. *)
Definition excess (v : vertex) : Q := Qmax 0 (sign s * (y v - point b v)).

Definition overshoot (v : vertex) : Q := slope p s b v * excess v + (1#2) * M p v * excess v ^ 2.

Lemma overshoots_fit_in_the_slack : sum (vertices p) overshoot <= slack p b.
Proof.
  destruct Hy as [Feasible Least].
  set (far := match s with Above => join | Below => meet end y (point b)).
  set (near := match s with Above => meet | Below => join end y (point b)).
  assert (Near : feasible p near).
  { intros v Hv. destruct (Feasible v Hv) as [A B].
    destruct (andb_prop _ _ Conditions) as [Behind _].
    cbn [snd] in Behind. facts_at Hv. unfold near, join, meet.
    split; intros c Hc; (specialize (A c Hc) || specialize (B c Hc));
      destruct s; cbn [behind sign] in Behind; rewrite ?Hc in Behind; facts; by_cases; lra. }
  assert (P p far + P p near <= P p y + P p (point b))
    by (pose proof (P_submodular y (point b)); destruct s; unfold far, near; lra).
  pose proof (Least near Near). pose proof (subgradient far) as Subgradient.
  rewrite (sum_eq _ _ overshoot) in Subgradient; [lra|]. intros v _.
  assert (Excess : excess v == sign s * (far v - point b v))
    by (unfold excess, far, join, meet; destruct s; cbn [sign]; by_cases; lra).
  unfold overshoot. rewrite Excess. destruct s; cbn [sign]; ring.
Qed.

Lemma within_the_bound_ahead v c :
  In v (vertices p) -> ahead p s v = Some c -> sign s * y v <= sign s * c.
Proof.
  intros Hv Hc. destruct (proj1 Hy v Hv) as [A B].
  destruct s; cbn [sign]; (specialize (A c Hc) || specialize (B c Hc)); lra.
Qed.

Lemma pressure_not_negative v : In v (vertices p) -> 0 <= slope p s b v * excess v.
Proof.
  intros Hv. destruct (andb_prop _ _ Conditions) as [_ [Slope _]%andb_prop]. cbn [snd] in Slope.
  apply (fun H => all_true _ _ _ H Hv) in Slope. unfold is_open, excess in *.
  destruct (ahead p s v) as [c|] eqn:Ahead;
    [pose proof (within_the_bound_ahead v c Hv Ahead);
     destruct (less_spec 0 (sign s * (c - point b v)))|];
    cbn [implb] in Slope; facts; by_cases; nra.
Qed.

Lemma overshoot_le_slack v : In v (vertices p) -> overshoot v <= slack p b.
Proof.
  intros Hv. eapply Qle_trans, overshoots_fit_in_the_slack. apply term_le_sum; [|easy].
  intros u Hu. pose proof (pressure_not_negative u Hu). pose proof (M_not_negative p u W Hu).
  pose proof (square_not_negative (excess u)). unfold overshoot. nra.
Qed.

Lemma limit_sound guess v c :
  In v (vertices p) -> limit guess p s b v = Some c -> sign s * y v <= sign s * c.
Proof.
  intros Hv. unfold limit.
  set (by_slope := if 0 <? slope p s b v then _ else None).
  set (by_mass := if 0 <? masses p v then _ else None).
  set (by_bound := option_map _ (ahead p s v)).
  pose proof (overshoot_le_slack v Hv) as Fits. pose proof (pressure_not_negative v Hv).
  pose proof (M_not_negative p v W Hv). pose proof (square_not_negative (excess v)).
  assert (0 <= excess v /\ sign s * (y v - point b v) <= excess v)
    by (unfold excess; by_cases; lra).
  unfold overshoot in Fits.
  assert (All : forall r, lesser by_bound (lesser by_slope by_mass) = Some r ->
                          sign s * (y v - point b v) <= r).
  { repeat apply lesser_bounds; intros r; unfold by_bound, by_slope, by_mass.
    - destruct (ahead p s v) as [a|] eqn:Ahead; [intros <-%Some_injective | easy].
      pose proof (within_the_bound_ahead v a Hv Ahead). lra.
    - destruct (less_spec 0 (slope p s b v)); [intros <-%Some_injective | easy].
      apply Qle_shift_div_l; nra.
    - destruct (less_spec 0 (masses p v)) as [Mass|]; [intros <-%Some_injective | easy].
      destruct (root_above_spec guess (2 * slack p b / masses p v)) as [? Root].
      assert (excess v ^ 2 <= 2 * slack p b / masses p v)
        by (apply Qle_shift_div_l; [|rewrite masses_M]; lra).
      simpl in *. nra. }
  destruct (lesser by_bound _) as [r|]; [intros <-%Some_injective | easy].
  specialize (All r eq_refl). rewrite Qred_correct. destruct s; cbn [sign] in *; lra.
Qed.

End Barrier.
