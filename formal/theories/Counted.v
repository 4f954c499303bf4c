(** The spread of a counted edge. Summing by parts turns each fact about the sums of the t largest
    values into the same fact about the spread. *)

From Hypercert Require Export Ranks.

Section Counted.
Variables (pins : list vertex) (g : list Q).
Hypotheses (Fits : length pins = S (length g)) (Splitting : is_splitting g).

Definition drops (n : nat) (a : nat -> Q) : Q :=
  up_to n (fun t => item g t * (a t - a (t + 1)%nat)).

Definition counted (x : vertex -> Q) : Q := drops (length g) (ranked pins x).

Lemma drops_S n a : drops (S n) a == drops n a + item g (S n) * (a (S n) - a (S (S n))).
Proof. unfold drops. now rewrite up_to_S, Nat.add_1_r. Qed.

Lemma last_item : item g (S (length g)) = 0.
Proof. now apply (nth_overflow g). Qed.

(** Concavity is used here alone. *)
Lemma drops_not_negative a : (forall t, (1 <= t <= length g)%nat -> 0 <= up_to t a) ->
  up_to (S (length g)) a == 0 -> 0 <= drops (length g) a.
Proof.
  intros Prefix Total.
  assert (Parts : forall n, (n <= length g)%nat ->
    (item g (S n) - item g n) * up_to (S n) a - item g (S n) * a (S n) <= drops n a).
  { induction n as [|n IH]; intros Hn; [cbn; lra|].
    destruct (Splitting (S n)) as [_ Concave]; [apply in_seq; lia|].
    rewrite Nat.add_1_r in Concave. replace (S n - 1)%nat with n in Concave by lia.
    specialize (IH ltac:(lia)). specialize (Prefix (S n) ltac:(lia)).
    rewrite drops_S, (up_to_S (S n)). nra. }
  specialize (Parts _ (le_n _)). rewrite last_item, Total in Parts. lra.
Qed.

Lemma counted_not_negative x : 0 <= counted x.
Proof.
  apply sum_not_negative; intros t Ht. destruct (Splitting t Ht) as [Positive _].
  apply in_seq in Ht. pose proof (ranked_decreases pins x t (t + 1) ltac:(lia) ltac:(lia)). nra.
Qed.

Lemma counted_sublinear a b c x y z : 0 <= a -> 0 <= b ->
  (forall v, In v pins -> z v == a * x v + b * y v + c) ->
  counted z <= a * counted x + b * counted y.
Proof.
  intros Ha Hb Z. set (rest t := a * ranked pins x t + b * ranked pins y t + c - ranked pins z t).
  assert (Drops : drops (length g) rest == a * counted x + b * counted y - counted z).
  { unfold counted, drops, up_to, rest. merge_sums. apply sum_eq; intros; ring. }
  enough (0 <= drops (length g) rest) by lra.
  destruct (a_ranking_exists pins z) as (order & Lists & Ranked).
  assert (Rest : forall t, (t <= length pins)%nat -> up_to t rest
    == a * (top pins x t - up_to t (fun i => x (order i)))
       + b * (top pins y t - up_to t (fun i => y (order i)))).
  { intros t Ht. unfold top, up_to, rest. rewrite !sum_minus, !sum_scale, sum_plus.
    apply sum_eq; intros i Hi%in_seq. rewrite Ranked, Z by (try apply Lists; lia). ring. }
  apply drops_not_negative.
  - intros t Ht. rewrite Rest by lia.
    pose proof (prefix_le_top pins x order t Lists ltac:(lia)).
    pose proof (prefix_le_top pins y order t Lists ltac:(lia)). nra.
  - rewrite <- Fits, Rest, !top_of_all, <- !(proj2 Lists) by easy. ring.
Qed.

Lemma counted_submodular x y : counted (join x y) + counted (meet x y) <= counted x + counted y.
Proof.
  set (rest t := ranked pins x t + ranked pins y t
                 - ranked pins (join x y) t - ranked pins (meet x y) t).
  assert (Drops : drops (length g) rest
                  == counted x + counted y - counted (join x y) - counted (meet x y)).
  { unfold counted, drops, up_to, rest. merge_sums. apply sum_eq; intros; ring. }
  enough (0 <= drops (length g) rest) by lra.
  assert (Rest : forall t, up_to t rest
    == top pins x t + top pins y t - top pins (join x y) t - top pins (meet x y) t)
    by (intros; unfold top, up_to; now merge_sums).
  apply drops_not_negative.
  - intros t Ht. rewrite Rest. pose proof (top_submodular pins x y t ltac:(lia)). lra.
  - rewrite <- Fits, Rest, !top_of_all. merge_sums. apply sum_zero; intros v _.
    pose proof (max_plus_min (x v) (y v)). unfold join, meet. lra.
Qed.

(** ⟨η, x⟩ <= μ f(x), if the t largest currents come to at most μ g(t). *)
Lemma counted_pairing eta mu x : sum pins eta == 0 ->
  (forall t, (1 <= t <= length g)%nat -> top pins eta t <= mu * item g t) ->
  Σ v in pins, eta v * x v <= mu * counted x.
Proof.
  intros Zero Load. destruct (a_ranking_exists pins x) as (order & Lists & Ranked).
  assert (Parts : forall n, (n <= length g)%nat ->
    up_to (S n) (fun t => eta (order t) * x (order t))
    <= mu * drops n (ranked pins x) + up_to (S n) (fun t => eta (order t)) * ranked pins x (S n)).
  { induction n as [|n IH]; intros Hn; [rewrite Ranked by lia; cbn; lra|].
    specialize (IH ltac:(lia)). specialize (Load (S n) ltac:(lia)).
    pose proof (prefix_le_top pins eta order (S n) Lists ltac:(lia)).
    pose proof (ranked_decreases pins x (S n) (S (S n)) ltac:(lia) ltac:(lia)).
    rewrite drops_S, !(up_to_S (S n)), <- (Ranked (S (S n))) by lia. nra. }
  specialize (Parts _ (le_n _)). rewrite <- Fits, <- (proj2 Lists eta), Zero in Parts.
  rewrite (proj2 Lists). unfold counted. lra.
Qed.

(** A set that holds t of the pins cuts the edge by g(t). *)
Lemma counted_indicator inside : counted (indicator inside) == item g (length (filter inside pins)).
Proof.
  set (a := ranked pins (indicator inside)).
  assert (Binary : forall t, (1 <= t <= length pins)%nat -> a t = 0 \/ a t = 1).
  { destruct (a_ranking_exists pins (indicator inside)) as (order & _ & Ranked). intros t Ht.
    unfold a. rewrite Ranked by easy. unfold indicator. destruct inside; auto. }
  assert (Parts : forall n, (n <= length g)%nat -> exists held, up_to (S n) a == times held /\
    (a (S n) = 1 -> held = S n) /\ drops n a == item g held - item g (S n) * a (S n)).
  { induction n as [|n IH]; intros Hn.
    - destruct (Binary 1%nat) as [E|E]; [lia | exists 0%nat | exists 1%nat];
        cbn [up_to drops seq sum]; rewrite E; repeat split; try easy; cbn; lra.
    - destruct IH as (held & Sum & Full & Drops); [lia|].
      pose proof (ranked_decreases pins (indicator inside) (S n) (S (S n)) ltac:(lia) ltac:(lia))
        as Order. fold a in Order.
      setoid_rewrite drops_S. setoid_rewrite (up_to_S (S n)).
      destruct (Binary (S (S n))) as [E|E]; [lia | |]; rewrite E in *.
      + exists held. repeat split; lra || easy.
      + destruct (Binary (S n)) as [E'|E']; [lia | rewrite E' in Order; lra |].
        rewrite (Full E'), E' in *. exists (S (S n)). rewrite (times_S (S n)).
        repeat split; lra. }
  destruct (Parts _ (le_n _)) as (held & Sum & _ & Drops). rewrite last_item in Drops.
  enough (held = length (filter inside pins)) as <- by (unfold counted; fold a; lra).
  apply Nat2Z.inj, inject_Z_injective. fold (times held). rewrite <- Sum, <- Fits.
  etransitivity; [apply top_of_all|]. clear. induction pins as [|v l IH]; [easy|].
  cbn [sum filter]. unfold indicator at 1. rewrite IH. destruct (inside v); [|lra].
  symmetry. etransitivity; [apply times_S | apply Qplus_comm].
Qed.

End Counted.
