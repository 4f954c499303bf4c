(** Sums and sets for large inputs, each proved equal to its plain meaning. None of them recurses
    deeper than the logarithm of its input. *)

From Coq Require Import FMapPositive.
From Hypercert Require Export Sums.

(** * A sum in lowest terms *)

(** The terms are added in pairs, then pairs of pairs, as a binary counter carries. Adding them in
    turn takes quadratic time where the denominators differ. *)
Fixpoint carry (q : Q) (partial : list (option Q)) : list (option Q) :=
  match partial with
  | [] => [Some q]
  | None :: higher => Some q :: higher
  | Some other :: higher => None :: carry (Qred (q + other)) higher
  end.

Definition or_zero (q : option Q) : Q := match q with Some q => q | None => 0 end.

Definition total {A} (items : list A) (f : A -> Q) : Q :=
  Qred (sum (fold_left (fun partial a => carry (f a) partial) items []) or_zero).

Lemma carry_sum partial : forall q, sum (carry q partial) or_zero == q + sum partial or_zero.
Proof.
  induction partial as [|[other|] higher IH]; intros q; cbn [carry sum or_zero];
    rewrite ?IH, ?Qred_correct; lra.
Qed.

Lemma fold_adds {A S} (value : S -> Q) (step : S -> A -> S) (f : A -> Q) :
  (forall s a, value (step s a) == f a + value s) ->
  forall l s, value (fold_left step l s) == sum l f + value s.
Proof. intros H; induction l; simpl; intros; rewrite ?IHl, ?H; lra. Qed.

Lemma total_sum {A} (l : list A) f : total l f == sum l f.
Proof.
  unfold total. rewrite Qred_correct, (fold_adds (fun s => sum s or_zero) _ f); [simpl; lra|].
  intros; apply carry_sum.
Qed.

(** * A list at each vertex *)

Definition key (v : vertex) : positive :=
  match v with Z0 => 1 | Zpos i => i~0 | Zneg i => i~1 end.

Definition lookup {A} (table : PositiveMap.t (list A)) (v : vertex) : list A :=
  match PositiveMap.find (key v) table with Some l => l | None => [] end.

Definition push {A} (table : PositiveMap.t (list A)) (v : vertex) (a : A) :=
  PositiveMap.add (key v) (a :: lookup table v) table.

Lemma lookup_empty {A} v : @lookup A (PositiveMap.empty _) v = [].
Proof. unfold lookup. now rewrite PositiveMap.gempty. Qed.

Lemma lookup_push {A} table u (a : A) v :
  lookup (push table u a) v = if Z.eq_dec u v then a :: lookup table v else lookup table v.
Proof.
  unfold push, lookup at 1. destruct Z.eq_dec as [->|]; [now rewrite PositiveMap.gss|].
  rewrite PositiveMap.gso; [easy|]. destruct u, v; simpl; congruence.
Qed.

(** Each edge leaves amounts at vertices, and this is the total at each vertex. The table is built
    once, before the vertex is given. *)
Definition collect {A} (edges : list edge) (items : edge -> list A) (place : A -> vertex)
    (amount : edge -> A -> Q) : vertex -> Q :=
  let add_edge table e := fold_left (fun t a => push t (place a) (amount e a)) (items e) table in
  let table := fold_left add_edge edges (PositiveMap.empty _) in
  fun v => total (lookup table v) (fun q => q).

Lemma collect_sum {A} edges (items : edge -> list A) place amount v :
  collect edges items place amount v
  == Σ e in edges, Σ a in items e, (if Z.eq_dec (place a) v then amount e a else 0).
Proof.
  unfold collect. rewrite total_sum. set (value := fun t => Σ q in lookup t v, q).
  etransitivity; [apply (fold_adds value) | unfold value; rewrite lookup_empty; apply Qplus_0_r].
  intros table e. apply (fold_adds value). intros t a. unfold value. rewrite lookup_push.
  destruct Z.eq_dec; simpl; lra.
Qed.

(** * Sets of vertices *)

Definition is_empty {A} (l : list A) : bool := match l with [] => true | _ => false end.

(** The vertices seen so far, as a table and as a list without repeats. *)
Definition visit (seen : PositiveMap.t (list unit) * list vertex) (v : vertex) :=
  let (table, once) := seen in
  if is_empty (lookup table v) then (push table v tt, v :: once) else seen.

Definition visit_all (l : list vertex) := fold_left visit l (PositiveMap.empty _, []).

Definition distinct (l : list vertex) : list vertex := snd (visit_all l).

Definition member (l : list vertex) : vertex -> bool :=
  let table := fst (visit_all l) in fun v => negb (is_empty (lookup table v)).

Lemma visit_all_spec l :
  NoDup (distinct l) /\ forall v, (member l v = true <-> In v l) /\ (In v (distinct l) <-> In v l).
Proof.
  unfold distinct, member, visit_all. induction l as [|u l [N IH]] using rev_ind.
  - split; [constructor|]. intros v; simpl. now rewrite lookup_empty.
  - rewrite fold_left_app. destruct (fold_left visit l) as [table once]; simpl in *.
    pose proof (IH u) as Hu. destruct (is_empty (lookup table u)) eqn:E; simpl in *.
    + split; [constructor; intuition easy|]. intros v. specialize (IH v).
      rewrite in_app_iff, lookup_push. destruct Z.eq_dec; simpl; tauto.
    + split; [easy|]. intros v. specialize (IH v). rewrite in_app_iff; simpl.
      destruct (Z.eq_dec u v) as [<-|]; tauto.
Qed.

Lemma member_In l v : member l v = true <-> In v l.
Proof. apply visit_all_spec. Qed.

Lemma distinct_In l v : In v (distinct l) <-> In v l.
Proof. apply visit_all_spec. Qed.
