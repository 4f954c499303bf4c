(** What every kind of edge has in common, and what both costs have in common. *)

From Hypercert Require Export Counted.

Section Spread.
Variables (p : problem) (e : edge).
Hypotheses (W : well_formed p) (He : In e (edges p)).

Lemma spread_not_negative x : 0 <= spread p e x.
Proof.
  unfold spread. destruct (split p e) as [g|] eqn:G; [|apply R_not_negative].
  apply counted_not_negative; now apply (splits_fit p W e).
Qed.

(** So f_e is convex, depends on the pins alone, and does not change when a constant is added. *)
Lemma spread_sublinear a b c x y z : 0 <= a -> 0 <= b ->
  (forall v, In v (tail p e ++ head p e) -> z v == a * x v + b * y v + c) ->
  spread p e z <= a * spread p e x + b * spread p e y.
Proof.
  intros Ha Hb Z. unfold spread. destruct (split p e) as [g|] eqn:G.
  - destruct (splits_fit p W e g He G) as (_ & _ & Fits & Splitting).
    apply (counted_sublinear _ _ Fits Splitting a b c); auto using in_or_app.
  - apply R_le; auto.
    + pose proof (R_not_negative p e x). pose proof (R_not_negative p e y). nra.
    + intros u v Hu Hv. rewrite !Z by auto using in_or_app.
      pose proof (drop_le_R p e x u v Hu Hv). pose proof (drop_le_R p e y u v Hu Hv). nra.
Qed.

Lemma spread_shifted c x z :
  (forall v, In v (tail p e ++ head p e) -> z v == x v + c) -> spread p e z == spread p e x.
Proof.
  intros Z. pose proof (spread_sublinear 1 0 c x x z) as Up.
  pose proof (spread_sublinear 1 0 (- c) z z x) as Down.
  apply Qle_antisym; (eapply Qle_trans; [apply Up || apply Down | lra]); try lra;
    intros v Hv%Z; lra.
Qed.

(** The range is attained, so these two need only look at one pair of pins for each of x ∨ y and
    x ∧ y. *)
Lemma R_attained x :
  exists u v, In u (tail p e) /\ In v (head p e) /\ R p e x == Qmax 0 (x u - x v).
Proof.
  destruct (sides_not_empty p W e He) as [Ht Hh].
  destruct (largest_spec x _ Ht) as (u & Hu & High & _).
  destruct (largest_spec (fun v => - x v) _ Hh) as (v & Hv & Low & _).
  exists u, v. unfold R, smallest. now rewrite High, Low, Qopp_involutive.
Qed.

Lemma R_of_join_and_meet x y :
  R p e (join x y) <= Qmax (R p e x) (R p e y) /\ R p e (meet x y) <= Qmax (R p e x) (R p e y) /\
  R p e (join x y) + R p e (meet x y) <= R p e x + R p e y.
Proof.
  destruct (R_attained (join x y)) as (u & v & Hu & Hv & ->).
  destruct (R_attained (meet x y)) as (u' & v' & Hu' & Hv' & ->).
  pose proof (fun z => conj (conj (conj (drop_le_R p e z u v Hu Hv) (drop_le_R p e z u v' Hu Hv'))
    (conj (drop_le_R p e z u' v Hu' Hv) (drop_le_R p e z u' v' Hu' Hv'))) (R_not_negative p e z))
    as Drops.
  pose proof (Drops x). pose proof (Drops y). clear Drops. unfold join, meet.
  pose proof (conj (Q.le_max_l (x v) (y v)) (Q.le_max_r (x v) (y v))).
  pose proof (conj (Q.le_min_l (x u') (y u')) (Q.le_min_r (x u') (y u'))).
  set (low := Qmax (x v) (y v)) in *. set (high := Qmin (x u') (y u')) in *. clearbody low high.
  repeat split; by_cases; lra.
Qed.

Lemma price_monotone a b : 0 <= a <= b -> price p (weight p e) a <= price p (weight p e) b.
Proof.
  intros [Ha Hab]. pose proof (weight_positive p W e He). pose proof (square_le a b Ha Hab).
  unfold price. destruct (cost p); nra.
Qed.

Lemma edge_cost_not_negative x : 0 <= edge_cost p e x.
Proof.
  eapply Qle_trans; [|apply (price_monotone 0); split; [lra | apply spread_not_negative]].
  unfold price. destruct (cost p); lra.
Qed.

(** This is false for a counted edge under the quadratic cost: see Examples.v. *)
Lemma edge_cost_submodular x y : cost p = Linear \/ split p e = None ->
  edge_cost p e (join x y) + edge_cost p e (meet x y) <= edge_cost p e x + edge_cost p e y.
Proof.
  intros Allowed. pose proof (weight_positive p W e He) as Weight.
  unfold edge_cost, price, spread. destruct (split p e) as [g|] eqn:G.
  - destruct Allowed as [->|]; [|easy]. destruct (splits_fit p W e g He G) as (_ & _ & Fits & Hg).
    pose proof (counted_submodular _ _ Fits Hg x y) as H. unfold counted, drops, up_to in H. nra.
  - destruct (R_of_join_and_meet x y) as (Join & Meet & Sum). destruct (cost p); [|nra].
    assert (Squares : forall a b c d, 0 <= a <= c -> 0 <= b <= c -> 0 <= d -> a + b <= c + d ->
                                      a ^ 2 + b ^ 2 <= c ^ 2 + d ^ 2).
    { clear. intros a b c d. destruct (Qlt_le_dec b d); simpl; nra. }
    enough (R p e (join x y) ^ 2 + R p e (meet x y) ^ 2 <= R p e x ^ 2 + R p e y ^ 2) by nra.
    destruct (Q.max_spec (R p e x) (R p e y)) as [[_ E]|[_ E]]; rewrite E in *;
      [rewrite (Qplus_comm (R p e x ^ 2))|]; apply Squares; auto using R_not_negative; lra.
Qed.

End Spread.

Lemma P_by_terms p x : P p x ==
  Σ e in edges p, edge_cost p e x
  + Σ v in vertices p, ((1#2) * (M p v * x v ^ 2) - demand p v * x v).
Proof. unfold P, work. rewrite <- sum_minus, <- !sum_scale. lra. Qed.

Lemma P_at_zero p x : well_formed p -> (forall v, x v == 0) -> P p x == 0.
Proof.
  intros W Zero. rewrite P_by_terms, !sum_zero; [easy | intros; rewrite Zero; ring | intros e He].
  assert (Spread : spread p e x <= 0 * spread p e x + 0 * spread p e x)
    by (apply (spread_sublinear p e W He _ _ 0); intros; rewrite ?Zero; lra).
  pose proof (spread_not_negative p e W He x). assert (Flat : spread p e x == 0) by lra.
  unfold edge_cost, price. destruct (cost p); rewrite Flat; ring.
Qed.
