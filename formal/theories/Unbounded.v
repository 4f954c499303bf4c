(** A set that can rise or fall for free leaves P unbounded below. *)

From Hypercert Require Export Duality.

Section Unbounded.
Variable p : problem.

Lemma can_move_sound S bound pull cut :
  can_move p S bound pull cut = true -> free_to_move p S bound /\ overcomes p pull cut.
Proof.
  unfold can_move; intros [[Vertices Pull]%andb_prop Cost]%andb_prop. split; [|split].
  - intros v Hv Sv. facts_at Hv. rewrite Sv in Vertices. cbn [implb] in Vertices; facts.
    rewrite <- masses_M. now destruct (bound v).
  - now facts.
  - destruct (is_linear_spec p); [congruence | cbn [orb] in Cost; now facts].
Qed.

Lemma check_unbounded_sound S :
  check_unbounded p S = true -> well_formed p /\ (can_rise p S \/ can_fall p S).
Proof.
  unfold check_unbounded, can_rise, can_fall, supply.
  intros [W%is_well_formed_sound [H%can_move_sound|H%can_move_sound]%orb_prop]%andb_prop;
    unfold overcomes, supply_value in *; rewrite total_sum, cut_value_cut in H; auto.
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

(** To lower S is to raise the other vertices, T, and then lower them all. *)
Lemma shift_lowers_P S T t size c x : 0 <= size -> (cost p = Quadratic -> cut p T == 0) ->
  (forall v, In v (vertices p) -> S v = true -> M p v == 0) ->
  (forall v, shift S t x v == x v + size * indicator T v + c) ->
  P p (shift S t x) + t * supply p S <= P p x + size * cut p T.
Proof.
  intros Size Uncut Massless Shift.
  assert (Σ e in edges p, edge_cost p e (shift S t x)
          <= Σ e in edges p, edge_cost p e x + size * cut p T).
  { unfold cut at 1. merge_sums. apply sum_le; intros e He.
    assert (Grows : spread p e (shift S t x) <= 1 * spread p e x + size * spread p e (indicator T))
      by (apply (spread_sublinear p e W He _ _ c); intros; rewrite ?Shift; lra).
    eapply Qle_trans;
      [apply (price_monotone p e W He), (conj (spread_not_negative p e W He _) Grows)|].
    unfold edge_cost, price. destruct (cost p); [|lra].
    assert (Terms : forall e, In e (edges p) -> 0 <= weight p e * spread p e (indicator T))
      by auto using Qmult_le_0_compat, Qlt_le_weak, weight_positive, spread_not_negative.
    pose proof (term_le_sum _ _ e Terms He) as Term. fold (cut p T) in Term. cbv beta in Term.
    rewrite Uncut in Term by easy. pose proof (weight_positive p W e He). specialize (Terms e He).
    assert (Zero : spread p e (indicator T) == 0) by nra. rewrite Zero. lra. }
  assert (Σ v in vertices p, ((1#2) * (M p v * shift S t x v ^ 2) - demand p v * shift S t x v)
          + t * supply p S == Σ v in vertices p, ((1#2) * (M p v * x v ^ 2) - demand p v * x v)).
  { unfold supply, shift. merge_sums. apply sum_eq; intros v Hv.
    destruct (S v) eqn:Sv; [rewrite (Massless v Hv Sv)|]; lra. }
  rewrite !P_by_terms. lra.
Qed.

Lemma a_free_set_moves S x : can_rise p S \/ can_fall p S -> feasible p x ->
  exists slope, 0 < slope /\
    forall size, 0 <= size -> exists y, feasible p y /\ P p y <= P p x - size * slope.
Proof.
  intros [(Free & Pull & Uncut)|(Free & Pull & Uncut)] Hx;
    [exists (supply p S - cut p S) | exists (- supply p S - cut p (outside S))];
    (split; [lra | intros size Size]);
    [exists (shift S size x) | exists (shift S (- size) x)]; split.
  1, 3: unfold shift; intros v Hv; destruct (Hx v Hv) as [A B], (S v) eqn:Sv; [|easy];
    destruct (Free v Hv Sv) as [_ ->]; split; try easy; intros c Hc;
    (specialize (A c Hc) || specialize (B c Hc)); lra.
  1: unshelve epose proof (shift_lowers_P S S size size 0 x Size Uncut _ _); [apply Free | | lra].
  2: unshelve epose proof (shift_lowers_P S _ (- size) size (- size) x Size Uncut _ _);
       [apply Free | | lra].
  all: intros v; unfold shift, indicator, outside; destruct (S v); cbn [negb]; lra.
Qed.

Lemma a_free_set_leaves_no_optimum S : can_rise p S \/ can_fall p S ->
  forall level, exists y, feasible p y /\ P p y < level.
Proof.
  intros Free level. destruct a_feasible_point_exists as [x Hx].
  destruct (a_free_set_moves S x Free Hx) as (slope & Slope & Moves).
  pose proof (Q.le_max_l 1 (P p x - level + 1)). pose proof (Q.le_max_r 1 (P p x - level + 1)).
  set (gain := Qmax _ _) in *. assert (gain / slope * slope == gain) by (field; lra).
  destruct (Moves (gain / slope)) as (y & Hy & Lower); [apply Qle_shift_div_l; lra|].
  exists y. split; [easy | lra].
Qed.

End Unbounded.
