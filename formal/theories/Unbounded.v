(** A set that can rise or fall for free leaves P unbounded below. *)

From Hypercert Require Export Duality.

Section Unbounded.
Variable p : problem.

Lemma is_free_to_move_sound S from to bound :
  is_free_to_move p S from to bound = true -> free_to_move p S from to bound.
Proof.
  unfold is_free_to_move; intros [Vertices Edges]%andb_prop. split.
  - intros v Hv Sv. facts_at Hv. rewrite Sv in Vertices. cbn [implb] in Vertices; facts.
    rewrite <- masses_M. now destruct (bound v).
  - intros e u v He Hu Hv Su. facts_at He.
    rewrite (proj2 (existsb_exists S (from e))) in Edges by eauto. exact (all_true _ _ _ Edges Hv).
Qed.

Lemma check_unbounded_sound S :
  check_unbounded p S = true -> well_formed p /\ (can_rise p S \/ can_fall p S).
Proof.
  unfold check_unbounded, can_rise, can_fall, supply.
  intros [W%is_well_formed_sound [H|H]%orb_prop]%andb_prop; facts; rewrite total_sum in *;
    auto using is_free_to_move_sound.
Qed.

Hypothesis W : well_formed p.

Lemma a_feasible_point_exists : exists x, feasible p x.
Proof.
  exists (fun v => match at_least p v with Some a => a | None => or_zero (at_most p v) end).
  intros v Hv. pose proof (fun a b => bounds_in_order p W v a b Hv) as Order.
  split; intros c Hc; rewrite Hc in *; [lra|]. destruct (at_least p v); simpl; auto; lra.
Qed.

Definition shift (S : vertex -> bool) (t : Q) (x : vertex -> Q) (v : vertex) : Q :=
  if S v then x v + t else x v.

Lemma shift_lowers_P S t x :
  (forall v, In v (vertices p) -> S v = true -> M p v == 0) ->
  (forall e u v, In e (edges p) -> In u (tail p e) -> In v (head p e) ->
     shift S t x u - shift S t x v <= x u - x v) ->
  P p (shift S t x) + t * supply p S <= P p x.
Proof.
  intros Massless Drops. rewrite !P_by_terms, <- Qplus_assoc. apply Qplus_le_compat.
  - apply sum_le; intros e He. apply Qmult_le_l, Qmult_le_l, square_le;
      [easy | now apply weight_positive | apply R_not_negative |].
    apply R_le; auto using R_not_negative. intros u v Hu Hv.
    eapply Qle_trans; [apply (Drops e) | apply drop_le_R]; easy.
  - unfold supply, shift. merge_sums. apply sum_le; intros v Hv.
    destruct (S v) eqn:Sv; [rewrite (Massless v Hv Sv)|]; lra.
Qed.

Lemma a_free_set_moves S t x : can_rise p S \/ can_fall p S -> 0 < t * supply p S ->
  feasible p x -> feasible p (shift S t x) /\ P p (shift S t x) + t * supply p S <= P p x.
Proof.
  intros [(Sign & Free & Closed)|(Sign & Free & Closed)] Gain Hx;
    [assert (0 < t) by nra | assert (t < 0) by nra].
  all: split; [|apply shift_lowers_P; [apply Free|]]; unfold shift.
  1, 3: intros v Hv; destruct (Hx v Hv) as [A B], (S v) eqn:Sv; [|easy];
    destruct (Free v Hv Sv) as [_ ->]; split; try easy; intros c Hc;
    (specialize (A c Hc) || specialize (B c Hc)); lra.
  all: intros e u v He Hu Hv.
  1: specialize (Closed e u v He Hu Hv). 2: specialize (Closed e v u He Hv Hu).
  all: destruct (S u), (S v); try lra; discriminate (Closed eq_refl).
Qed.

Lemma a_free_set_leaves_no_optimum S : can_rise p S \/ can_fall p S ->
  forall level, exists y, feasible p y /\ P p y < level.
Proof.
  intros Free level. destruct a_feasible_point_exists as [x Hx].
  pose proof (Q.le_max_l 1 (P p x - level + 1)). pose proof (Q.le_max_r 1 (P p x - level + 1)).
  set (gain := Qmax _ _) in *. set (t := gain / supply p S).
  assert (t * supply p S == gain) by (unfold t; field; destruct Free as [[? _]|[? _]]; lra).
  destruct (a_free_set_moves S t x Free) as [Hy Lower]; [lra | easy |].
  exists (shift S t x). split; [easy | lra].
Qed.

End Unbounded.
