(** A certified point y bounds the energy E of a minimizer z from both sides. *)

From Hypercert Require Export Convexity CheckGate.

(** Cauchy and Schwarz, without roots. *)
Lemma discriminant a c g : 0 <= a -> (forall t, 0 <= t ^ 2 * a + 2 * t * c + g) -> c ^ 2 <= a * g.
Proof.
  intros Ha H. destruct (Qeq_dec a 0) as [Zero|].
  - destruct (Qeq_dec c 0) as [->|]; [rewrite Zero; lra|]. specialize (H (- (g + 1) / (2 * c))).
    assert (2 * (- (g + 1) / (2 * c)) * c == - (g + 1)) by now field. rewrite Zero in H. lra.
  - specialize (H (- c / a)). apply (Qmult_le_0_compat a) in H; [|easy].
    assert (a * ((- c / a) ^ 2 * a + 2 * (- c / a) * c + g) == a * g - c ^ 2) by now field. lra.
Qed.

Section Yardstick.
Variable p : problem.
Hypothesis W : well_formed p.

Lemma energy_E y : energy p y == E p y.
Proof.
  unfold energy. rewrite !total_sum. apply Qplus_comp; apply sum_eq; intros.
  - destruct all_fixed; [easy | now apply edge_value_cost].
  - destruct is_fixed; now rewrite ?masses_M.
Qed.

Lemma E_not_negative y : 0 <= E p y.
Proof.
  rewrite <- (Qplus_0_r 0). apply Qplus_le_compat; apply sum_not_negative.
  - intros e He. destruct all_fixed; [easy | now apply edge_cost_not_negative].
  - intros v Hv%(M_not_negative p v W). pose proof (square_not_negative (y v)).
    destruct is_fixed; nra.
Qed.

Lemma fixed_agree y z v :
  feasible p y -> feasible p z -> In v (vertices p) -> is_fixed p v = true -> y v == z v.
Proof.
  unfold is_fixed. intros Hy Hz Hv Fixed. apply (fixed_vertices_agree p); auto.
  now destruct fixed_value.
Qed.

Lemma P_difference y z : feasible p y -> feasible p z ->
  P p y - P p z == E p y - E p z - (work p y - work p z).
Proof.
  intros Hy Hz. unfold P, E.
  assert (Σ e in edges p, edge_cost p e y - Σ e in edges p, edge_cost p e z
    == Σ e in edges p, (if all_fixed p e then 0 else edge_cost p e y)
       - Σ e in edges p, (if all_fixed p e then 0 else edge_cost p e z)).
  { merge_sums. apply sum_eq; intros e He. destruct (all_fixed p e) eqn:Fixed; [|easy].
    unfold all_fixed in Fixed. rewrite <- forallb_app in Fixed.
    assert (Same : spread p e y == spread p e z).
    { apply (spread_shifted p e W He 0); intros v Hv. rewrite Qplus_0_r.
      apply fixed_agree; eauto using pins_exist, all_true. }
    unfold edge_cost, price. destruct (cost p); rewrite Same; lra. }
  assert ((1#2) * (Σ v in vertices p, M p v * y v ^ 2)
          - (1#2) * (Σ v in vertices p, M p v * z v ^ 2)
    == Σ v in vertices p, (if is_fixed p v then 0 else (1#2) * (M p v * y v ^ 2))
       - Σ v in vertices p, (if is_fixed p v then 0 else (1#2) * (M p v * z v ^ 2))).
  { merge_sums. apply sum_eq; intros v Hv.
    destruct (is_fixed p v) eqn:Fixed; [rewrite (fixed_agree y z v) by easy|]; lra. }
  lra.
Qed.

(** * The quadratic cost, where no bound but 0 stops x from being scaled *)

Lemma scaled_feasible t z : bounds_are_zero p = true -> 0 <= t -> feasible p z ->
  feasible p (fun v => t * z v).
Proof.
  unfold bounds_are_zero. intros Zero Ht Hz v Hv. facts_at Hv. destruct (Hz v Hv) as [A B].
  split; intros c Hc; (specialize (A c Hc) || specialize (B c Hc)); rewrite Hc in *;
    cbn [or_zero] in *; nra.
Qed.

Lemma energy_is_minus_the_optimum z :
  cost p = Quadratic -> bounds_are_zero p = true -> minimizer p z -> E p z == - P p z.
Proof.
  intros Cost Zero [Hz Least].
  assert (Scaled : forall t, 0 <= t -> E p (fun v => t * z v) <= t ^ 2 * E p z).
  { intros t Ht. unfold E. rewrite Qmult_plus_distr_r, !sum_scale.
    apply Qplus_le_compat; apply sum_le; [intros e He | intros; destruct is_fixed; lra].
    destruct all_fixed; [lra|].
    assert (Spread : spread p e (fun v => t * z v) <= t * spread p e z + 0 * spread p e z)
      by (apply (spread_sublinear p e W He _ _ 0); intros; lra).
    pose proof (price_monotone p e W He _ _ (conj (spread_not_negative p e W He _) Spread)).
    unfold edge_cost, price in *. rewrite Cost in *. lra. }
  assert (Work : forall t, work p (fun v => t * z v) == t * work p z)
    by (intros; unfold work; merge_sums; apply sum_eq; intros; ring).
  pose proof (P_at_zero p (fun v => 0 * z v) W (fun v => Qmult_0_l (z v))) as Origin.
  assert (Value : P p z == E p z - work p z).
  { pose proof (P_difference _ _ Hz (scaled_feasible 0 z Zero (Qle_refl 0) Hz)) as Difference.
    pose proof (Scaled 0 (Qle_refl 0)). pose proof (E_not_negative (fun v => 0 * z v)).
    rewrite Work in Difference. lra. }
  assert (Stationary : forall h, -1 <= h -> 0 <= h ^ 2 * E p z - h * (work p z - 2 * E p z)).
  { intros h Hh. assert (Ht : 0 <= 1 + h) by lra. pose proof (scaled_feasible _ z Zero Ht Hz) as Hy.
    pose proof (P_difference _ _ Hy Hz) as Difference. rewrite Work in Difference.
    pose proof (Least _ Hy). pose proof (Scaled _ Ht). lra. }
  pose proof (E_not_negative z). set (slope := work p z - 2 * E p z) in *.
  enough (slope == 0) by (unfold slope in *; lra). clearbody slope.
  pose proof (proj1 (Qabs_Qle_condition slope _) (Qle_refl _)). set (size := Qabs slope) in *.
  set (h := slope / (E p z + size + 1)).
  assert (Slope : slope == h * (E p z + size + 1)) by (unfold h; field; lra). clearbody h size.
  assert (Hh : -1 <= h) by nra. specialize (Stationary h Hh). rewrite Slope in Stationary.
  pose proof (square_not_negative h). assert (h ^ 2 <= 0) by nra.
  assert (Still : h == 0) by (simpl in *; nra). rewrite Slope, Still. ring.
Qed.

Section Certified.
Variables (y z : vertex -> Q) (gap : Q).
Hypotheses (Hy : feasible p y) (Hz : minimizer p z) (Gap : P p y - P p z <= gap).

Lemma distance_le_gap : squared_distance p y z <= 2 * gap.
Proof. pose proof (distance_to_a_minimizer p W y z Hy Hz). lra. Qed.

(** * The quadratic cost: |√E(y) - √E(z)| <= √gap *)

Definition blend (a b : Q) : Q :=
  Σ e in edges p,
    (if all_fixed p e then 0 else (1#2) * (weight p e * (a * spread p e y + b * spread p e z) ^ 2))
  + Σ v in vertices p, (if is_fixed p v then 0 else (1#2) * (M p v * (a * y v + b * z v) ^ 2)).

Lemma blend_not_negative a b : 0 <= blend a b.
Proof.
  rewrite <- (Qplus_0_r 0). apply Qplus_le_compat; apply sum_not_negative;
    [intros e He%(weight_positive p W); destruct all_fixed
    | intros v Hv%(M_not_negative p v W); destruct is_fixed];
    try easy; (apply Qmult_le_0_compat, Qmult_le_0_compat, square_not_negative); lra.
Qed.

Lemma energies_are_near r : cost p = Quadratic -> 0 <= r -> E p y * gap <= r ^ 2 ->
  E p z <= E p y + gap + 2 * r /\ (gap < E p y -> E p y + gap - 2 * r <= E p z).
Proof.
  intros Cost Hr Root. pose proof (blend_not_negative 1 (-1)) as Apart.
  assert (Near : blend 1 (-1) <= (1#2) * squared_distance p y z).
  { unfold squared_distance. rewrite Cost, Qmult_plus_distr_r, !sum_scale.
    apply Qplus_le_compat; apply sum_le;
      [intros e He%(weight_positive p W); destruct all_fixed
      | intros v Hv%(M_not_negative p v W); destruct is_fixed];
      try lra; (apply Qmult_le_0_compat, Qmult_le_0_compat, square_not_negative); lra. }
  assert (Blend : forall t,
            blend (t - 1) 1 == (t ^ 2 - t) * E p y + t * E p z + (1 - t) * blend 1 (-1)).
  { intros t. unfold blend, E, edge_cost, price. rewrite Cost.
    assert (Regroup : forall a b c d e f g h i j k : Q, a == i * c + j * e + k * g ->
              b == i * d + j * f + k * h -> a + b == i * (c + d) + j * (e + f) + k * (g + h))
      by (intros; lra).
    apply Regroup; merge_sums; apply sum_eq; intros a _;
      [destruct (all_fixed p a) | destruct (is_fixed p a)]; ring. }
  pose proof distance_le_gap. pose proof (E_not_negative y) as Here. pose proof (E_not_negative z).
  set (apart := blend 1 (-1)) in *. set (cross := (1#2) * (E p z - E p y - apart)).
  assert (Cross : cross ^ 2 <= E p y * apart).
  { apply discriminant; [easy|]. intros t. pose proof (blend_not_negative (t - 1) 1).
    specialize (Blend t). unfold cross. lra. }
  assert (Small : apart <= gap) by lra.
  assert (Sum : E p z == E p y + 2 * cross + apart) by (unfold cross; lra).
  clearbody cross apart. clear Blend Near. split.
  - assert (- r <= cross <= r) by (apply within_root; nra). lra.
  - intros Less. destruct (Qlt_le_dec (E p y) r); [lra|].
    assert (gap <= r) by (apply within_root; simpl in *; nra).
    enough (- (r - (1#2) * (gap - apart)) <= cross <= r - (1#2) * (gap - apart)) by lra.
    apply within_root; [lra|]. pose proof (square_not_negative (gap - apart)). nra.
Qed.

(** * Either cost: E(z) = E(y) - (P(y) - P(z)) + ⟨s, z - y⟩ *)

Lemma undriven v : In v (vertices p) -> is_driven p v = false -> demand p v * (z v - y v) == 0.
Proof.
  unfold is_driven, not_zero. rewrite <- negb_orb, negb_false_iff.
  intros Hv [Fixed|Zero]%orb_prop; [rewrite (fixed_agree y z v Hy (proj1 Hz)) by easy | facts]; nra.
Qed.

Lemma works_are_near size d : drive p = Some size -> 0 <= d -> 2 * gap * size <= d ^ 2 ->
  - d <= work p z - work p y <= d.
Proof.
  unfold drive. destruct forallb eqn:Massive; [|easy]. intros <-%Some_injective Hd.
  rewrite total_sum. set (term v := if is_driven p v then _ else _). intros Root.
  assert (Terms : forall v, In v (vertices p) -> 0 <= term v /\ forall t,
    0 <= t ^ 2 * term v + 2 * t * (demand p v * z v - demand p v * y v) + M p v * (y v - z v) ^ 2).
  { intros v Hv. facts_at Hv. unfold term. destruct (is_driven p v) eqn:Driven.
    - cbn [implb] in Massive. facts. setoid_rewrite masses_M. rewrite masses_M in Massive.
      assert (Square : forall q, 0 <= q ^ 2 / M p v)
        by (intros; apply Qle_shift_div_l; [|rewrite Qmult_0_l]; auto using square_not_negative).
      split; [easy|]. intros t.
      apply (Qle_trans _ _ _ (Square (t * demand p v + M p v * (z v - y v)))).
      apply Qle_lteq; right; field; lra.
    - split; [easy|]. intros t. pose proof (undriven v Hv Driven).
      pose proof (Qmult_le_0_compat _ _ (M_not_negative p v W Hv)
                                    (square_not_negative (y v - z v))).
      setoid_replace (demand p v * z v - demand p v * y v) with 0 by lra. lra. }
  apply within_root; [easy|].
  eapply Qle_trans; [apply (discriminant (sum (vertices p) term) _ (2 * gap)) | lra].
  - apply sum_not_negative, Terms.
  - intros t. pose proof distance_le_gap as Distance. unfold squared_distance in Distance.
    pose proof (sum_not_negative _ _ (edge_distance_not_negative p W y z)) as Edges.
    assert (0 <= t ^ 2 * sum (vertices p) term + 2 * t * (work p z - work p y)
                 + Σ v in vertices p, M p v * (y v - z v) ^ 2).
    { unfold work. merge_sums. apply sum_not_negative; intros v Hv. now apply Terms. }
    unfold edge_distance in Edges. lra.
Qed.

End Certified.

Lemma yardstick_sound guess y z lower upper least most :
  feasible p y -> P p y == upper -> (forall x, feasible p x -> lower <= P p x) ->
  minimizer_meant p y z -> yardstick guess p y lower upper = (least, most) ->
  between (Some least) most (E p z).
Proof.
  intros Hy Upper Lower [Hz Meant].
  pose proof (Lower z (proj1 Hz)). pose proof (proj2 Hz y Hy). pose proof (E_not_negative z).
  pose proof (P_difference y z Hy (proj1 Hz)). pose proof (energy_E y) as Energy.
  assert (Gap : P p y - P p z <= upper - lower) by lra.
  assert (Enclosed : forall a b, a <= E p z <= b ->
            (Qmax 0 a, Some b) = (least, most) -> between (Some least) most (E p z)).
  { intros a b [] [= <- <-]. split; intros ? <-%Some_injective; [apply Q.max_lub|]; easy. }
  unfold yardstick. destruct (negb _ && _) eqn:Homogeneous; [|destruct (_ || _) eqn:Settled].
  - apply Enclosed. facts. destruct (is_linear_spec p); [easy|].
    rewrite energy_is_minus_the_optimum by easy. lra.
  - apply Enclosed. apply orb_prop in Settled as [Exact|Undriven]; facts.
    + destruct (cost p) eqn:Cost.
      * destruct (energies_are_near y z _ Hy Hz Gap 0 Cost) as [Most Least]; [easy | nra |].
        destruct (Qlt_le_dec (upper - lower) (E p y)); [specialize (Least ltac:(easy))|]; lra.
      * rewrite Meant; [lra | easy |]. split; [easy|]. intros x Hx%Lower. lra.
    + enough (work p z - work p y == 0) by lra.
      unfold work. merge_sums. apply sum_zero; intros v Hv.
      facts_at Hv. apply negb_true_iff, (undriven y z Hy Hz v Hv) in Undriven. lra.
  - destruct (is_linear_spec p) as [Cost|Cost]; [destruct (drive p) as [size|] eqn:Drive|].
    + apply Enclosed. destruct (root_above_spec guess (2 * (upper - lower) * size)) as [Hd Root].
      pose proof (works_are_near y z _ Hy Hz Gap _ _ Drive Hd Root). lra.
    + intros [= <- <-]. now split; [intros ? <-%Some_injective|].
    + destruct (root_above_spec guess (energy p y * (upper - lower))) as [Hr Root].
      set (r := root_above _ _) in *. rewrite Energy in Root.
      destruct (energies_are_near y z _ Hy Hz Gap r Cost Hr Root) as [Most Least].
      destruct (less_spec (upper - lower) (energy p y)); [apply Enclosed | apply (Enclosed 0)]; lra.
Qed.

End Yardstick.
