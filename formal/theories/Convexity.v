(** P is strongly convex where there is mass, and under the quadratic cost in the spreads.
    The error bars follow. *)

From Hypercert Require Export Duality.

Section Convexity.
Variable p : problem.
Hypothesis W : well_formed p.

Definition mix (t : Q) (x y : vertex -> Q) (v : vertex) : Q := t * x v + (1 - t) * y v.

Lemma mix_feasible t x y : 0 <= t <= 1 -> feasible p x -> feasible p y -> feasible p (mix t x y).
Proof.
  intros Ht Hx Hy v Hv. destruct (Hx v Hv) as [Ax Bx], (Hy v Hv) as [Ay By]. unfold mix.
  split; intros c Hc; [specialize (Ax c Hc); specialize (Ay c Hc)
                      | specialize (Bx c Hc); specialize (By c Hc)]; nra.
Qed.

Definition edge_distance (x y : vertex -> Q) (e : edge) : Q :=
  match cost p with Quadratic => weight p e * (spread p e x - spread p e y) ^ 2 | Linear => 0 end.

Lemma edge_distance_not_negative x y e : In e (edges p) -> 0 <= edge_distance x y e.
Proof.
  intros Weight%(weight_positive p W). unfold edge_distance. destruct (cost p); [|lra].
  apply Qmult_le_0_compat, square_not_negative; lra.
Qed.

Lemma edge_convexity t x y e : 0 <= t <= 1 -> In e (edges p) ->
  edge_cost p e (mix t x y) + (1#2) * t * (1 - t) * edge_distance x y e
  <= t * edge_cost p e x + (1 - t) * edge_cost p e y.
Proof.
  intros Ht He.
  assert (Convex : spread p e (mix t x y) <= t * spread p e x + (1 - t) * spread p e y)
    by (apply (spread_sublinear p e W He _ _ 0); unfold mix; intros; lra).
  pose proof (price_monotone p e W He _ _ (conj (spread_not_negative p e W He _) Convex)).
  unfold edge_distance, edge_cost, price in *. destruct (cost p); lra.
Qed.

Lemma strong_convexity t x y : 0 <= t <= 1 ->
  P p (mix t x y) + (1#2) * t * (1 - t) * squared_distance p x y <= t * P p x + (1 - t) * P p y.
Proof.
  intros Ht. rewrite !P_by_terms. unfold squared_distance. fold (edge_distance x y).
  set (energy z := Σ e in edges p, edge_cost p e z).
  set (rest z := Σ v in vertices p, ((1#2) * (M p v * z v ^ 2) - demand p v * z v)).
  assert (energy (mix t x y) + (1#2) * t * (1 - t) * sum (edges p) (edge_distance x y)
          <= t * energy x + (1 - t) * energy y).
  { unfold energy. merge_sums. apply sum_le; intros e. now apply edge_convexity. }
  assert (rest (mix t x y) + (1#2) * t * (1 - t) * (Σ v in vertices p, M p v * (x v - y v) ^ 2)
          == t * rest x + (1 - t) * rest y).
  { unfold rest, mix. merge_sums. apply sum_eq; intros v _. ring. }
  unfold energy, rest in *. lra.
Qed.

(** Corollaries 5.9 and 6.4. Points between x and a minimizer y are no better than y. *)
Lemma distance_to_a_minimizer x y :
  feasible p x -> minimizer p y -> squared_distance p x y <= 2 * (P p x - P p y).
Proof.
  intros Hx [Hy Least]. pose proof (Least x Hx).
  set (d := squared_distance p x y). set (g := P p x - P p y).
  assert (Between : forall t, 0 < t <= 1 -> (1 - t) * d <= 2 * g).
  { intros t Ht. assert (Ht' : 0 <= t <= 1) by lra.
    pose proof (Least _ (mix_feasible t x y Ht' Hx Hy)). pose proof (strong_convexity t x y Ht').
    apply (Qmult_le_l _ _ t); unfold d, g; lra. }
  assert (0 <= g) by (unfold g; lra). clearbody d g.
  (* If d > 2 g, this t is small enough to contradict that. *)
  apply Qnot_lt_le; intros Far. set (t := (d - 2 * g) / (2 * d)).
  assert (t * d == (1#2) * d - g) by (unfold t; field; lra). clearbody t.
  assert (Ht : 0 < t <= 1) by nra. specialize (Between t Ht). lra.
Qed.

Lemma distance_to_a_better_point x y lower : feasible p x -> feasible p y -> P p y <= P p x ->
  (forall z, feasible p z -> lower <= P p z) -> squared_distance p x y <= 8 * (P p x - lower).
Proof.
  intros Hx Hy Better Lower. assert (Half : 0 <= 1#2 <= 1) by lra.
  pose proof (Lower _ (mix_feasible _ x y Half Hx Hy)). pose proof (strong_convexity _ x y Half).
  lra.
Qed.

Lemma vertex_share_of_distance x y v :
  In v (vertices p) -> M p v * (x v - y v) ^ 2 <= squared_distance p x y.
Proof.
  intros Hv. unfold squared_distance. rewrite <- (Qplus_0_l (_ * _)). apply Qplus_le_compat.
  - apply sum_not_negative, edge_distance_not_negative.
  - apply (term_le_sum _ (fun v => M p v * (x v - y v) ^ 2)); [|easy].
    auto using Qmult_le_0_compat, square_not_negative, M_not_negative.
Qed.

Lemma fixed_vertices_agree x y v :
  feasible p x -> feasible p y -> In v (vertices p) -> fixed_value p v <> None -> x v == y v.
Proof.
  intros Hx Hy Hv. destruct (Hx v Hv) as [Ax Bx], (Hy v Hv) as [Ay By]. unfold fixed_value.
  destruct (at_least p v) as [a|], (at_most p v) as [b|]; try easy.
  destruct (a =? b) eqn:E; [facts; intros _ | easy].
  pose proof (conj (conj (Ax a eq_refl) (Bx b eq_refl)) (conj (Ay a eq_refl) (By b eq_refl))). lra.
Qed.

End Convexity.
