(** What is proved. [check], [within_tolerance], [check_unbounded] and [check_support] are the
    functions that the command runs, and [point c] is the certificate's x. What they are said to
    prove is in the words of Problem.v. *)

From Hypercert Require Export Convexity Unbounded Support.

(** * The bounds *)

Theorem bounds_enclose_the_optimum p c lower upper :
  check p c = Some (lower, upper) ->
  well_formed p /\ feasible p (point c) /\ P p (point c) == upper /\
  forall y, feasible p y -> lower <= P p y.
Proof.
  unfold check. destruct (lower_bound p (eta c)) eqn:L, (upper_bound p (point c)) eqn:U; try easy.
  intros [= -> ->].
  pose proof (lower_bound_sound _ _ _ L). apply upper_bound_sound in U. tauto.
Qed.

(** No feasible y beats x by more than the tolerance. At a minimizer, P(y) is the manual's OPT. *)
Theorem a_pass_is_within_tolerance p c atol rtol lower upper y :
  check p c = Some (lower, upper) -> within_tolerance p atol rtol lower upper = true ->
  feasible p y ->
  P p (point c) - P p y
  <= atol + rtol * Qmax 0 (Qmax (constant p - P p (point c)) (P p y - constant p)).
Proof.
  unfold within_tolerance. intros (_ & _ & -> & Lower)%bounds_enclose_the_optimum Pass Hy%Lower.
  facts. rewrite fixed_part_constant in *.
  assert (Qmax 0 (Qmax (constant p - upper) (lower - constant p))
          <= Qmax 0 (Qmax (constant p - upper) (P p y - constant p)))
    by (apply Q.max_le_compat_l, Q.max_le_compat_l; lra).
  nra.
Qed.

(** * The error bars

    The next two theorems speak of a minimizer y with rational entries. That there is one is not
    proved here. The third needs none, and its bars are twice as wide. *)

Theorem the_gap_bounds_the_distance p c lower upper y :
  check p c = Some (lower, upper) -> minimizer p y ->
  squared_distance p (point c) y <= 2 * (upper - lower).
Proof.
  intros (W & Hx & Upper & Lower)%bounds_enclose_the_optimum Hy.
  pose proof (distance_to_a_minimizer p W _ y Hx Hy). pose proof (Lower y (proj1 Hy)). lra.
Qed.

(** That is, |x_v - y_v| <= √(2 gap / M_v) where M_v > 0, and 0 where v is fixed. *)
Theorem error_bars_hold_the_minimizer p c lower upper y v :
  check p c = Some (lower, upper) -> minimizer p y -> In v (vertices p) ->
  M p v * (point c v - y v) ^ 2 <= 2 * (upper - lower) /\
  (fixed_value p v <> None -> point c v == y v).
Proof.
  intros Check Hy Hv. destruct (bounds_enclose_the_optimum _ _ _ _ Check) as (W & Hx & _). split.
  - eauto using Qle_trans, vertex_share_of_distance, the_gap_bounds_the_distance.
  - now apply fixed_vertices_agree, Hv; [|apply Hy].
Qed.

Theorem error_bars_hold_every_better_point p c lower upper y v :
  check p c = Some (lower, upper) -> feasible p y -> P p y <= upper -> In v (vertices p) ->
  M p v * (point c v - y v) ^ 2 <= 8 * (upper - lower).
Proof.
  intros (W & Hx & <- & Lower)%bounds_enclose_the_optimum Hy Better Hv.
  eauto using Qle_trans, vertex_share_of_distance, distance_to_a_better_point.
Qed.

(** * No optimum *)

Theorem a_free_set_leaves_P_unbounded p S :
  well_formed p -> can_rise p S \/ can_fall p S ->
  forall level, exists y, feasible p y /\ P p y < level.
Proof. intros W. exact (a_free_set_leaves_no_optimum p W S). Qed.

Theorem a_checked_set_leaves_P_unbounded p S :
  check_unbounded p S = true -> forall level, exists y, feasible p y /\ P p y < level.
Proof. intros [W Free]%check_unbounded_sound. now apply (a_free_set_leaves_P_unbounded p S). Qed.

(** * Support flows *)

Theorem a_support_flow_makes_x_a_maximizer p x f value :
  check_support p x f = Some value ->
  within_budgets p (budget f) x /\ work p x == value /\
  forall y, within_budgets p (budget f) y -> work p y <= value.
Proof.
  unfold check_support. destruct (_ && _) eqn:E; [|easy].
  apply andb_prop in E as [[W%is_well_formed_sound Undirected]%andb_prop Conditions].
  intros <-%Some_injective. setoid_rewrite total_sum.
  split; [|split]; eauto using potentials_are_within_the_budgets, slackness_gives_equal_values,
    a_flow_bounds_the_support_value.
Qed.
