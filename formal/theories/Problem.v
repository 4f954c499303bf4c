(** The problem, in the manual's symbols. The theorems speak of these definitions, and this is the
    only file that has to be compared with docs/certificates.md. All numbers are rationals, [Q],
    whose equality is written [==]. *)

From Coq Require Export List QArith Qabs Qminmax.
From Coq Require Mergesort.
Export ListNotations.

(** * Lists of numbers *)

Fixpoint sum {A} (items : list A) (f : A -> Q) : Q :=
  match items with [] => 0 | a :: rest => f a + sum rest f end.

(** As on paper, the term runs over products and ends at the next + or -. *)
Notation "'Σ' a 'in' items , term" := (sum items (fun a => term))
  (at level 45, a name, items at level 10, right associativity).

Definition largest {A} (f : A -> Q) (items : list A) : Q :=
  match items with [] => 0 | a :: rest => fold_left (fun m b => Qmax m (f b)) rest (f a) end.

Definition smallest {A} (f : A -> Q) (items : list A) : Q := - largest (fun a => - f a) items.

(** The list 0, 1, ..., n - 1, built from its end. *)
Definition positions (n : Z) : list Z :=
  snd (Z.iter n (fun '(k, later) => (k - 1, k - 1 :: later)%Z) (n, [])).

(** Coq's own merge sort, with the largest first. *)
Module Downward <: Orders.TotalLeBool.
  Definition t := Q.
  Definition leb (a b : Q) := Qle_bool b a.
  Lemma leb_total a b : leb a b = true \/ leb b a = true.
  Proof. unfold leb. rewrite !Qle_bool_iff. destruct (Qlt_le_dec a b); auto using Qlt_le_weak. Qed.
End Downward.
Module Sorting := Mergesort.Sort Downward.

(** Item t of a list, counted from 1. It is 0 at t = 0 and past the end. *)
Definition item (values : list Q) (t : nat) : Q := nth t (0 :: values) 0.

(** x_(t), the t-th largest value of x on the pins. *)
Definition ranked (pins : list Z) (x : Z -> Q) : nat -> Q := item (Sorting.sort (map x pins)).

(** * The problem *)

Notation vertex := Z (only parsing).
Notation edge := Z (only parsing).

Inductive cost_kind := Quadratic | Linear.

Record problem := {
  cost : cost_kind;
  vertex_count : Z;
  edge_count : Z;
  tail : edge -> list vertex; (* In an ordinary edge, tail and head are both all its pins. *)
  head : edge -> list vertex;
  split : edge -> option (list Q); (* g(1), ..., g(k - 1) if the edge is counted *)
  weight : edge -> Q; (* w *)
  demand : vertex -> Q; (* s *)
  lambda : Q;
  mass : vertex -> Q; (* m *)
  at_least : vertex -> option Q; (* a, or None where there is no bound *)
  at_most : vertex -> option Q; (* b *)
}.

(** g is positive and concave. [seq 1 n] is the list 1, ..., n, and g(0) = g(k) = 0 by [item]. *)
Definition is_splitting (g : list Q) : Prop :=
  forall t, In t (seq 1 (length g)) ->
    0 < item g t /\ item g (t - 1) + item g (t + 1) <= 2 * item g t.

Section Definitions.
Variable p : problem.

Definition vertices := positions (vertex_count p).
Definition edges := positions (edge_count p).

Record well_formed : Prop := {
  weight_positive : forall e, In e edges -> 0 < weight p e;
  sides_not_empty : forall e, In e edges -> tail p e <> [] /\ head p e <> [];
  pins_exist : forall e v, In e edges -> In v (tail p e ++ head p e) -> In v vertices;
  splits_fit : forall e g, In e edges -> split p e = Some g ->
    head p e = tail p e /\ NoDup (tail p e) /\ length (tail p e) = S (length g) /\ is_splitting g;
  lambda_not_negative : 0 <= lambda p;
  mass_not_negative : forall v, In v vertices -> 0 <= mass p v;
  bounds_in_order :
    forall v a b, In v vertices -> at_least p v = Some a -> at_most p v = Some b -> a <= b;
}.

Definition degree (v : vertex) : Q :=
  Σ e in edges, (if in_dec Z.eq_dec v (tail p e ++ head p e) then weight p e else 0).

Definition M (v : vertex) : Q := mass p v + lambda p * degree v.

Definition R (e : edge) (x : vertex -> Q) : Q :=
  Qmax 0 (largest x (tail p e) - smallest x (head p e)).

(** f_e, the spread. For a counted edge of k pins, t runs from 1 to k - 1. *)
Definition spread (e : edge) (x : vertex -> Q) : Q :=
  match split p e with
  | None => R e x
  | Some g =>
      Σ t in (seq 1 (length g)), item g t * (ranked (tail p e) x t - ranked (tail p e) x (t + 1))
  end.

(** What an edge of weight w adds to P at the spread f. *)
Definition price (w f : Q) : Q :=
  match cost p with Quadratic => (1#2) * (w * f ^ 2) | Linear => w * f end.

Definition edge_cost (e : edge) (x : vertex -> Q) : Q := price (weight p e) (spread e x).

Definition work (x : vertex -> Q) : Q := Σ v in vertices, demand p v * x v. (* ⟨s, x⟩ *)

Definition P (x : vertex -> Q) : Q :=
  Σ e in edges, edge_cost e x + (1#2) * (Σ v in vertices, M v * x v ^ 2) - work x.

Definition between (a b : option Q) (t : Q) : Prop :=
  (forall low, a = Some low -> low <= t) /\ (forall high, b = Some high -> t <= high).

Definition feasible (x : vertex -> Q) : Prop :=
  forall v, In v vertices -> between (at_least p v) (at_most p v) (x v).

Definition minimizer (x : vertex -> Q) : Prop :=
  feasible x /\ forall y, feasible y -> P x <= P y.

Definition squared_distance (x y : vertex -> Q) : Q :=
  Σ e in edges,
    match cost p with Quadratic => weight p e * (spread e x - spread e y) ^ 2 | Linear => 0 end
  + Σ v in vertices, M v * (x v - y v) ^ 2.

(** The tolerance is relative to the distance from c, the part of P that the fixed vertices add. *)
Definition fixed_value (v : vertex) : option Q :=
  match at_least p v, at_most p v with
  | Some a, Some b => if Qeq_bool a b then Some a else None
  | _, _ => None
  end.

Definition constant : Q :=
  Σ v in vertices,
    match fixed_value v with Some a => (1#2) * M v * a ^ 2 - demand p v * a | None => 0 end.

(** * Floating components

    [anchor v] is the vertex that stands for the component of v, or None. *)

Definition anchoring (anchor : vertex -> option vertex) : Prop :=
  (forall v a, In v vertices -> anchor v = Some a ->
     anchor a = Some a /\ M v == 0 /\ at_least p v = None /\ at_most p v = None) /\
  (forall e, In e edges -> exists same, forall v, In v (tail p e ++ head p e) -> anchor v = same).

(** y, with the constant k(a) added on the component of each anchor a. *)
Definition lifted (anchor : vertex -> option vertex) (k y : vertex -> Q) (v : vertex) : Q :=
  y v + match anchor v with Some a => k a | None => 0 end.

(** y, lifted to agree with x at the anchors. *)
Definition aligned anchor (x y : vertex -> Q) := lifted anchor (fun a => x a - y a) y.

(** * The gate's yardstick: the energy, without what the fixed vertices settle *)

Definition is_fixed (v : vertex) : bool := if fixed_value v then true else false.
Definition all_fixed (e : edge) : bool :=
  forallb is_fixed (tail p e) && forallb is_fixed (head p e).

Definition E (x : vertex -> Q) : Q :=
  Σ e in edges, (if all_fixed e then 0 else edge_cost e x)
  + Σ v in vertices, (if is_fixed v then 0 else (1#2) * (M v * x v ^ 2)).

(** Under the linear cost minimizers may differ in E. If y is one of them, it is the one meant. *)
Definition minimizer_meant (y z : vertex -> Q) : Prop :=
  minimizer z /\ (cost p = Linear -> minimizer y -> z = y).

(** * Sets of vertices *)

Definition indicator (S : vertex -> bool) (v : vertex) : Q := if S v then 1 else 0.
Definition outside (S : vertex -> bool) (v : vertex) : bool := negb (S v).

Definition supply (S : vertex -> bool) : Q := Σ v in vertices, (if S v then demand p v else 0).
Definition cut (S : vertex -> bool) : Q := Σ e in edges, weight p e * spread e (indicator S).

(** The cut of a part of the hypergraph, which has only some of the edges. *)
Definition cut_among (kept : edge -> bool) (S : vertex -> bool) : Q :=
  Σ e in edges, (if kept e then weight p e * spread e (indicator S) else 0).

(** No vertex of S has a mass, or a bound on the given side. *)
Definition free_to_move (S : vertex -> bool) (bound : vertex -> option Q) : Prop :=
  forall v, In v vertices -> S v = true -> M v == 0 /\ bound v = None.

(** Under the quadratic cost, any edge that is cut holds a set back in the end. *)
Definition overcomes (pull cut : Q) : Prop := cut < pull /\ (cost p = Quadratic -> cut == 0).

Definition can_rise S := free_to_move S (at_most p) /\ overcomes (supply S) (cut S).
Definition can_fall S := free_to_move S (at_least p) /\ overcomes (- supply S) (cut (outside S)).

(** * The support problem: maximize ⟨s, x⟩ within budgets r *)

Definition within_budgets (r : edge -> Q) (x : vertex -> Q) : Prop :=
  forall e, In e edges -> R e x <= r e.

End Definitions.
