(** The values of x on a list of pins, from the largest down, and sums of the first t of them. *)

From Coq Require Import Permutation Sorted.
From Hypercert Require Export Sums.

(** * Sums from 1 to n *)

Definition up_to (n : nat) (a : nat -> Q) : Q := sum (seq 1 n) a.

Definition times (n : nat) : Q := inject_Z (Z.of_nat n).

Lemma times_S n : times (S n) == times n + 1.
Proof. unfold times, Qeq; cbn [Qnum Qden Qplus inject_Z]. lia. Qed.

Lemma up_to_S n a : up_to (S n) a == up_to n a + a (S n).
Proof. unfold up_to. rewrite seq_S, sum_app. simpl; lra. Qed.

Lemma up_to_constant n c : up_to n (fun _ => c) == times n * c.
Proof. induction n; [unfold times; cbn; ring | rewrite up_to_S, times_S; lra]. Qed.

Lemma up_to_le n a b : (forall t, (1 <= t <= n)%nat -> a t <= b t) -> up_to n a <= up_to n b.
Proof. intros H. apply sum_le; intros t Ht%in_seq. apply H; lia. Qed.

Lemma up_to_eq n a b : (forall t, (1 <= t <= n)%nat -> a t == b t) -> up_to n a == up_to n b.
Proof. intros H. apply sum_eq; intros t Ht%in_seq. apply H; lia. Qed.

Lemma sum_by_position {A} (default : A) (l : list A) f :
  sum l f == up_to (length l) (fun t => f (nth (t - 1) l default)).
Proof.
  induction l as [|a l IH] using rev_ind; [easy|].
  rewrite sum_app, app_length, Nat.add_1_r, up_to_S, IH. apply Qplus_comp.
  - apply up_to_eq; intros t Ht. now rewrite app_nth1 by lia.
  - replace (S (length l) - 1)%nat with (length l) by lia. rewrite nth_middle. simpl; lra.
Qed.

Lemma sum_permuted {A} (l k : list A) f : Permutation l k -> sum l f == sum k f.
Proof. induction 1; simpl; lra. Qed.

(** * Ranks *)

Lemma sort_length values : length (Sorting.sort values) = length values.
Proof. apply Permutation_length, Permutation_sym, Sorting.Permuted_sort. Qed.

Lemma ranked_decreases pins x s t :
  (1 <= s <= t)%nat -> (t <= length pins)%nat -> ranked pins x t <= ranked pins x s.
Proof.
  unfold ranked. rewrite <- (map_length x), <- sort_length.
  assert (Sorted : StronglySorted (fun a b => Downward.leb a b = true) (Sorting.sort (map x pins))).
  { apply Sorting.StronglySorted_sort. intros a b c. unfold is_true, Downward.leb.
    rewrite !Qle_bool_iff. lra. }
  destruct s as [|s], t as [|t]; try lia. cbn [item nth]. revert s t.
  induction Sorted as [|a l _ IH Below]; simpl; intros [|s] [|t] Hs Ht; try lia; try lra.
  - apply Qle_bool_iff, (proj1 (Forall_nth _ _) Below). lia.
  - apply IH; lia.
Qed.

(** [order 1], ..., [order k] are the k pins. *)
Definition lists (pins : list vertex) (order : nat -> vertex) : Prop :=
  (forall t, (1 <= t <= length pins)%nat -> In (order t) pins) /\
  forall f, sum pins f == up_to (length pins) (fun t => f (order t)).

Lemma a_ranking_exists pins x : exists order,
  lists pins order /\ forall t, (1 <= t <= length pins)%nat -> ranked pins x t = x (order t).
Proof.
  destruct (Permutation_map_inv x pins (Permutation_sym (Sorting.Permuted_sort (map x pins))))
    as (sorted & Values & Same).
  exists (fun t => nth (t - 1) sorted 0%Z). unfold lists, ranked.
  rewrite Values, (Permutation_length Same). repeat split.
  - intros t Ht. apply (Permutation_in _ (Permutation_sym Same)), nth_In. lia.
  - intros f. rewrite (sum_permuted _ _ f Same). apply sum_by_position.
  - intros [|t] Ht; [lia|]. cbn [item nth]. replace (S t - 1)%nat with t by lia.
    rewrite <- (map_nth x). apply nth_indep. rewrite map_length. lia.
Qed.

(** * The sum of the t largest

    It is the least, over all levels, of t times the level plus what lies above the level. *)

Section Top.
Variable pins : list vertex.

Definition top (x : vertex -> Q) (t : nat) : Q := up_to t (ranked pins x).

Definition ceiling (x : vertex -> Q) (t : nat) (level : Q) : Q :=
  times t * level + Σ v in pins, Qmax 0 (x v - level).

Lemma top_by_order x order t : (t <= length pins)%nat ->
  (forall i, (1 <= i <= length pins)%nat -> ranked pins x i = x (order i)) ->
  top x t == up_to t (fun i => x (order i)).
Proof. intros Ht Ranked. apply up_to_eq; intros i Hi. now rewrite Ranked by lia. Qed.

Lemma top_of_all x : top x (length pins) == sum pins x.
Proof.
  destruct (a_ranking_exists pins x) as (order & [_ ->] & Ranked). now apply top_by_order.
Qed.

Lemma prefix_le_ceiling x order t level : lists pins order -> (t <= length pins)%nat ->
  up_to t (fun i => x (order i)) <= ceiling x t level.
Proof.
  intros [_ Sum] Ht. unfold ceiling. rewrite Sum. clear Sum. induction Ht as [|k _ IH].
  - rewrite <- up_to_constant. unfold up_to. rewrite sum_plus. apply sum_le; intros i _.
    pose proof (Q.le_max_r 0 (x (order i) - level)). lra.
  - rewrite up_to_S. pose proof (Q.le_max_l 0 (x (order (S k)) - level)). lra.
Qed.

Lemma top_le_ceiling x t level : (t <= length pins)%nat -> top x t <= ceiling x t level.
Proof.
  intros Ht. destruct (a_ranking_exists pins x) as (order & Lists & Ranked).
  rewrite (top_by_order x order) by easy. now apply prefix_le_ceiling.
Qed.

Lemma top_is_ceiling x t : (1 <= t <= length pins)%nat -> top x t == ceiling x t (ranked pins x t).
Proof.
  intros Ht. destruct (a_ranking_exists pins x) as (order & [_ Sum] & Ranked).
  unfold ceiling, top. rewrite Sum, <- up_to_constant. set (level := ranked pins x t).
  replace (length pins) with (t + (length pins - t))%nat by lia. unfold up_to.
  rewrite seq_app, sum_app, (sum_zero (seq (1 + t) _)), Qplus_0_r, sum_plus.
  - apply sum_eq; intros i Hi%in_seq. rewrite <- Ranked, Q.max_r; [lra | | lia].
    enough (level <= ranked pins x i) by lra. apply ranked_decreases; lia.
  - intros i Hi%in_seq. rewrite <- Ranked by lia. apply Q.max_l.
    enough (ranked pins x i <= level) by lra. apply ranked_decreases; lia.
Qed.

(** No t pins have more than the t largest. *)
Lemma prefix_le_top x order t : lists pins order -> (1 <= t <= length pins)%nat ->
  up_to t (fun i => x (order i)) <= top x t.
Proof. intros Lists Ht. rewrite top_is_ceiling by easy. now apply prefix_le_ceiling. Qed.

Lemma top_submodular x y t : (1 <= t <= length pins)%nat ->
  top (join x y) t + top (meet x y) t <= top x t + top y t.
Proof.
  intros Ht. rewrite (top_is_ceiling x), (top_is_ceiling y) by easy.
  set (a := ranked pins x t). set (b := ranked pins y t).
  eapply Qle_trans; [apply Qplus_le_compat|].
  - now apply (top_le_ceiling _ _ (Qmax a b)).
  - now apply (top_le_ceiling _ _ (Qmin a b)).
  - unfold ceiling, join, meet.
    assert (Σ v in pins, Qmax 0 (Qmax (x v) (y v) - Qmax a b)
            + Σ v in pins, Qmax 0 (Qmin (x v) (y v) - Qmin a b)
            <= Σ v in pins, Qmax 0 (x v - a) + Σ v in pins, Qmax 0 (y v - b))
      by (merge_sums; apply sum_le; intros v _; by_cases; lra).
    assert (Levels : times t * (Qmax a b + Qmin a b) == times t * (a + b))
      by now rewrite max_plus_min.
    lra.
Qed.

End Top.
