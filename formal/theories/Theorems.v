(** What is proved. The hypotheses name the functions that the command runs, and [point c] is a
    certificate's x. What they are said to prove is in the words of Problem.v.

    Some of them take advice that is not trusted: [guess] for square roots, [anchor], [k] and
    [partner]. The theorems hold whatever it is. *)

From Hypercert Require Export Unbounded Support Rival Yardstick Enclosure Cuts.

(** * Counted edges *)

(** This shows that [spread] is the manual's f_e. *)
Theorem a_set_cuts_a_counted_edge_by_its_count p e g S :
  well_formed p -> In e (edges p) -> split p e = Some g ->
  spread p e (indicator S) == item g (length (filter S (tail p e))).
Proof.
  intros W He G. unfold spread. rewrite G. apply counted_indicator; now apply (splits_fit p W e).
Qed.

(** * The bounds *)

Theorem bounds_enclose_the_optimum p c lower upper :
  check p c = Some (lower, upper) ->
  well_formed p /\ feasible p (point c) /\ P p (point c) == upper /\
  forall y, feasible p y -> lower <= P p y.
Proof. apply check_sound. Qed.

Theorem the_shares_split_the_gap p c lower upper :
  check p c = Some (lower, upper) ->
  (forall e, In e (edges p) -> 0 <= edge_share p c e) /\
  (forall v, In v (vertices p) -> 0 <= vertex_share p c v) /\
  Σ e in edges p, edge_share p c e + Σ v in vertices p, vertex_share p c v == upper - lower.
Proof.
  intros Check. destruct (check_sound _ _ _ _ Check) as (W & Hx & <- & _).
  unfold check, lower_bound in Check. destruct (_ && _) eqn:Tests; [|easy].
  apply andb_prop in Tests as [_ Conditions]. destruct upper_bound; [|easy].
  apply Some_injective, pair_equal_spec in Check as [<- _].
  repeat split; auto using edge_share_not_negative, edges_hold, vertex_share_not_negative.
  rewrite Qred_correct, <- (the_split_of_the_gap p c W Conditions). lra.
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

Theorem a_rejection_by_a_rival_is_true p c rival atol rtol y :
  is_beaten p c rival atol rtol = true -> minimizer p y ->
  atol + rtol * Qabs (P p y - constant p) < P p (point c) - P p y.
Proof. apply is_beaten_sound. Qed.

(** * The gate *)

Theorem the_yardstick_is_enclosed guess p c lower upper least most z :
  check p c = Some (lower, upper) -> yardstick guess p (point c) lower upper = (least, most) ->
  minimizer_meant p (point c) z -> between (Some least) most (E p z).
Proof. intros (W & Hy & Upper & Lower)%check_sound Found Hz. eauto using yardstick_sound. Qed.

Theorem the_gate_rules_truly guess p c x atol rtol z :
  minimizer_meant p (point c) z ->
  match gate guess p c x atol rtol with
  | Pass => feasible p x /\ P p x - P p z <= atol + rtol * E p z
  | Reject => atol + rtol * E p z < P p x - P p z
  | Undecided => True
  end.
Proof.
  intros Hz. unfold gate. destruct check as [[lower upper]|] eqn:Check; [|easy].
  destruct (upper_bound p x) as [value|] eqn:Value; [|easy].
  destruct (0 <=? rtol) eqn:Sign; [|easy]. destruct yardstick as [least most] eqn:Found.
  destruct (the_yardstick_is_enclosed _ _ _ _ _ _ _ _ Check Found Hz) as [Least Most].
  specialize (Least _ eq_refl). apply upper_bound_sound in Value as (_ & Hx & Value).
  apply check_sound in Check as (_ & Hy & Upper & Lower). destruct Hz as [[Hz Best] _].
  specialize (Lower z Hz). specialize (Best _ Hy).
  destruct (value - lower <=? _) eqn:Within; [facts; split; [easy | nra] | clear Within].
  destruct exceeds eqn:Exceeds; [|easy]. unfold exceeds in Exceeds.
  destruct most as [most|]; [specialize (Most _ eq_refl)|]; facts; nra.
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

(** * Bounds at every vertex *)

(** The sum of the manual, over all vertices: t_v is 0 where the barrier is at or past the bound. *)
Theorem a_barrier_holds_every_minimizer p s b y :
  well_formed p -> is_submodular p = true -> hold (barrier_conditions p s b) = true ->
  minimizer p y ->
  let t v := Qmax 0 (sign s * (y v - point b v)) in
  Σ v in vertices p, (slope p s b v * t v + (1#2) * M p v * t v ^ 2) <= slack p b.
Proof. intros W Submodular Conditions. now apply overshoots_fit_in_the_slack. Qed.

(** With no anchor, or if y agrees with x at each, the aligned y has the values of y. *)
Theorem bars_enclose_every_minimizer guess p anchor x proof bars y :
  check_bars guess p anchor x proof = Some bars -> minimizer p y ->
  let z := aligned anchor x y in
  anchoring p anchor /\ minimizer p z /\
  forall v, In v (vertices p) -> between (low bars v) (high bars v) (z v).
Proof.
  intros (W & Anchoring & Encloses)%check_bars_sound Hy.
  split; [easy | split; [now apply lifted_minimizer | auto]].
Qed.

Theorem each_error_bar_holds guess p c lower upper anchor proof y v r :
  check p c = Some (lower, upper) -> is_anchoring p anchor = true ->
  minimizer p y -> In v (vertices p) ->
  let bars :=
    match proof with Some it => check_bars guess p anchor (point c) it | None => None end in
  error_bar guess p anchor (point c) (upper - lower) bars v = Some r ->
  Qabs (point c v - aligned anchor (point c) y v) <= r.
Proof.
  intros (W & Hx & Upper & Lower)%check_sound Anchoring%is_anchoring_sound Hy Hv bars.
  pose proof (Lower y (proj1 Hy)). apply error_bar_sound; auto; [|lra].
  subst bars. destruct proof; [|easy]. now intros b Bars%check_bars_sound.
Qed.

(** Any other point x' is near every minimizer, but for a constant on each floating component. *)
Theorem the_error_is_at_most guess p anchor x proof bars k x' r y :
  check_bars guess p anchor x proof = Some bars -> error_at_most p anchor bars k x' = Some r ->
  minimizer p y ->
  let z := lifted anchor k (aligned anchor x y) in
  minimizer p z /\ forall v, In v (vertices p) -> Qabs (x' v - z v) <= r.
Proof.
  intros (W & Anchoring & Encloses)%check_bars_sound Error Hy.
  split; [now repeat apply lifted_minimizer | intros v; eauto using error_at_most_sound].
Qed.

(** No minimizer at all is nearer than this to x' at every vertex. *)
Theorem the_error_is_at_least guess p anchor x proof bars partner x' r y :
  check_bars guess p anchor x proof = Some bars -> minimizer p y -> 0 <= r ->
  (forall v, In v (vertices p) -> Qabs (x' v - y v) <= r) ->
  error_at_least p anchor bars partner x' <= r.
Proof. intros (_ & _ & Encloses)%check_bars_sound. eauto using error_at_least_sound. Qed.

(** * Cuts

    A source has the bound x >= 1, and a sink x <= 0. So a set is feasible if it holds the sources
    and no sink. *)

Theorem a_certified_cut_is_least p S currents value :
  check_cut p S currents = Some value ->
  feasible p (indicator S) /\ cut p S - supply p S == value /\
  forall T, feasible p (indicator T) -> value <= cut p T - supply p T.
Proof. apply check_cut_sound. Qed.

(** For the localized ratio cut, [gain] is the degree in R, and -ε times the degree elsewhere. *)
Theorem a_certified_ratio_is_least p S currents value ratio gain :
  check_cut p S currents = Some value -> value == 0 ->
  (forall v, In v (vertices p) -> demand p v == ratio * gain v) ->
  let volume (T : vertex -> bool) := Σ v in vertices p, (if T v then gain v else 0) in
  cut p S == ratio * volume S /\
  forall T, feasible p (indicator T) -> 0 < volume T -> ratio <= cut p T / volume T.
Proof.
  intros (_ & Value & Least)%check_cut_sound Zero Demand volume.
  assert (Supply : forall T, supply p T == ratio * volume T).
  { intros T. unfold volume. rewrite sum_scale. apply sum_eq; intros v Hv.
    destruct (T v); [auto|ring]. }
  split; [rewrite <- Supply; lra|]. intros T HT%Least Positive.
  apply Qle_shift_div_l; [easy|]. rewrite <- Supply. lra.
Qed.

(** So the ratio cut may be proved on a part, if no vertex outside it has a positive demand. *)
Theorem a_part_bounds_every_cut p kept (part T : vertex -> bool) : well_formed p ->
  (forall e v, In e (edges p) -> kept e = true -> In v (tail p e ++ head p e) -> part v = true) ->
  (forall v, In v (vertices p) -> part v = false -> demand p v <= 0) ->
  let inside v := T v && part v in
  cut_among p kept inside - supply p inside <= cut p T - supply p T.
Proof.
  intros W Pins Demand inside. pose proof (a_part_has_less_cut p kept part T W Pins) as Cut.
  enough (supply p T <= supply p inside) by (fold inside in Cut; lra).
  apply sum_le; intros v Hv. specialize (Demand v Hv). unfold inside.
  destruct (T v), (part v); cbn [andb]; auto; lra.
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
