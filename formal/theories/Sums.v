(** Facts about sums, positions and the range R. *)

From Coq Require Export Lia Lqa.
From Hypercert Require Export Problem.

Section Sums.
Context {A : Type}.
Implicit Types (l : list A) (f g : A -> Q).

Lemma sum_le l f g : (forall a, In a l -> f a <= g a) -> sum l f <= sum l g.
Proof. induction l; simpl; intros; [lra | apply Qplus_le_compat; auto]. Qed.

Lemma sum_eq l f g : (forall a, In a l -> f a == g a) -> sum l f == sum l g.
Proof. intros H; apply Qle_antisym; apply sum_le; intros a Ha; rewrite (H a Ha); lra. Qed.

Lemma sum_plus l f g : sum l f + sum l g == Σ a in l, (f a + g a).
Proof. induction l; simpl; lra. Qed.

Lemma sum_minus l f g : sum l f - sum l g == Σ a in l, (f a - g a).
Proof. induction l; simpl; lra. Qed.

Lemma sum_scale l c f : c * sum l f == Σ a in l, c * f a.
Proof. induction l; simpl; lra. Qed.

Lemma sum_app l k f : sum (l ++ k) f == sum l f + sum k f.
Proof. induction l; simpl; lra. Qed.

Lemma sum_zero l f : (forall a, In a l -> f a == 0) -> sum l f == 0.
Proof. induction l; simpl; intros H; [|rewrite H, IHl by auto]; lra. Qed.

Lemma sum_not_negative l f : (forall a, In a l -> 0 <= f a) -> 0 <= sum l f.
Proof. intros H. rewrite <- (sum_zero l (fun _ => 0)) by reflexivity. now apply sum_le. Qed.

Lemma term_le_sum l f a : (forall b, In b l -> 0 <= f b) -> In a l -> f a <= sum l f.
Proof.
  induction l as [|b l IH]; simpl; intros H Ha; [easy|].
  assert (0 <= f b) by auto. assert (0 <= sum l f) by auto using sum_not_negative.
  destruct Ha as [->|Ha]; [|assert (f a <= sum l f) by auto]; lra.
Qed.

Lemma largest_cons f a b l :
  largest f (a :: b :: l) = largest f ((if Qlt_le_dec (f a) (f b) then b else a) :: l).
Proof.
  simpl; f_equal. unfold Qmax, GenericMinMax.gmax.
  destruct (Qcompare_spec (f a) (f b)), Qlt_le_dec; auto; lra.
Qed.

Lemma largest_spec f l :
  l <> [] -> exists a, In a l /\ largest f l == f a /\ forall b, In b l -> f b <= f a.
Proof.
  destruct l as [|a l]; [easy|intros _]. revert a; induction l as [|b l IH]; intros a.
  - exists a; simpl; intuition (subst; lra).
  - setoid_rewrite largest_cons.
    destruct (IH (if Qlt_le_dec (f a) (f b) then b else a)) as (c & Hc & E & H).
    pose proof (H _ (or_introl eq_refl)). exists c.
    destruct Qlt_le_dec; repeat split; auto; simpl in *; intuition (subst; auto; lra).
Qed.

Lemma le_largest f l a : In a l -> f a <= largest f l.
Proof. intros H. destruct (largest_spec f l) as (c & _ & -> & Hc); [now intros -> | auto]. Qed.

Lemma smallest_le f l a : In a l -> smallest f l <= f a.
Proof. intros H. apply (le_largest (fun a => - f a)) in H. unfold smallest; lra. Qed.

End Sums.

(** Makes one sum of each linear combination of sums over the same list. *)
Ltac merge_sums := repeat (rewrite sum_scale || rewrite sum_plus || rewrite sum_minus).

Lemma sum_swap {A B} (l : list A) (k : list B) f :
  Σ a in l, Σ b in k, f a b == Σ b in k, Σ a in l, f a b.
Proof. induction l; simpl; [now rewrite sum_zero | now rewrite IHl, sum_plus]. Qed.

Lemma sum_at l v (f : Z -> Q) : NoDup l ->
  Σ u in l, (if Z.eq_dec u v then f u else 0) == if in_dec Z.eq_dec v l then f v else 0.
Proof.
  induction 1 as [|u l Hu _ IH]; simpl; [easy|]. rewrite IH.
  destruct Z.eq_dec, in_dec; subst; tauto || lra.
Qed.

Lemma positions_spec n : NoDup (positions n) /\ forall v, In v (positions n) <-> (0 <= v < n)%Z.
Proof.
  unfold positions. set (step := fun '(k, later) => _).
  assert (H : forall i, let '(k, l) := Pos.iter step (n, []) i in
            (k = n - Zpos i /\ NoDup l /\ forall v, In v l <-> k <= v < n)%Z).
  { induction i as [|i IH] using Pos.peano_ind.
    - simpl. split; [easy|split]; [repeat constructor; easy | lia].
    - rewrite Pos.iter_succ. destruct Pos.iter as [k l], IH as (? & ? & Hl). cbn [step].
      split; [lia|split]; [constructor; auto | intros v; simpl]; rewrite Hl; lia. }
  destruct n as [|i|i]; simpl; try (split; [constructor | lia]).
  specialize (H i). destruct Pos.iter as [k l], H as (? & ? & Hl).
  split; [easy|]. intros v; simpl; rewrite Hl; lia.
Qed.

Lemma square_not_negative q : 0 <= q ^ 2.
Proof. simpl; nra. Qed.

Lemma square_le a b : 0 <= a -> a <= b -> a ^ 2 <= b ^ 2.
Proof. simpl; nra. Qed.

Lemma within_root c r : 0 <= r -> c ^ 2 <= r ^ 2 -> - r <= c <= r.
Proof. simpl. intros. split; nra. Qed.

(** Splits the goal at each larger or smaller of two numbers, for [lra]. *)
Ltac by_cases := repeat match goal with
  | |- context [Qmax ?a ?b] => generalize (Q.max_spec a b); generalize (Qmax a b)
  | |- context [Qmin ?a ?b] => generalize (Q.min_spec a b); generalize (Qmin a b)
  end; intros.

Lemma max_plus_min a b : Qmax a b + Qmin a b == a + b.
Proof. by_cases; lra. Qed.

(** x ∨ y and x ∧ y *)
Definition join (x y : vertex -> Q) (v : vertex) : Q := Qmax (x v) (y v).
Definition meet (x y : vertex -> Q) (v : vertex) : Q := Qmin (x v) (y v).

Lemma R_not_negative p e x : 0 <= R p e x.
Proof. apply Q.le_max_l. Qed.

Lemma extremes_le_R p e x : largest x (tail p e) - smallest x (head p e) <= R p e x.
Proof. apply Q.le_max_r. Qed.

Lemma drop_le_R p e x u v : In u (tail p e) -> In v (head p e) -> x u - x v <= R p e x.
Proof.
  intros Hu%(le_largest x) Hv%(smallest_le x). pose proof (extremes_le_R p e x). lra.
Qed.

Lemma R_le p e x c : well_formed p -> In e (edges p) -> 0 <= c ->
  (forall u v, In u (tail p e) -> In v (head p e) -> x u - x v <= c) -> R p e x <= c.
Proof.
  intros W He Hc H. apply Q.max_lub; [easy|]. unfold smallest.
  destruct (sides_not_empty p W e He) as [Ht Hh].
  destruct (largest_spec x _ Ht) as (u & Hu & -> & _).
  destruct (largest_spec (fun v => - x v) _ Hh) as (v & Hv & -> & _).
  specialize (H u v Hu Hv). lra.
Qed.

Lemma M_not_negative p v : well_formed p -> In v (vertices p) -> 0 <= M p v.
Proof.
  intros W Hv. pose proof (mass_not_negative p W v Hv). pose proof (lambda_not_negative p W).
  enough (0 <= degree p v) by (unfold M; nra).
  apply sum_not_negative; intros e He%(weight_positive p W). destruct in_dec; lra.
Qed.
