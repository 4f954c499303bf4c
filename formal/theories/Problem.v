(** The problem, in the manual's symbols. The theorems speak of these definitions, and this is the
    only file that has to be compared with docs/certificates.md. All numbers are rationals, [Q],
    whose equality is written [==]. *)

From Coq Require Export List QArith Qabs Qminmax.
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

(** * The problem *)

Notation vertex := Z (only parsing).
Notation edge := Z (only parsing).

Record problem := {
  vertex_count : Z;
  edge_count : Z;
  tail : edge -> list vertex; (* In an ordinary edge, tail and head are both all its pins. *)
  head : edge -> list vertex;
  weight : edge -> Q; (* w *)
  demand : vertex -> Q; (* s *)
  lambda : Q;
  mass : vertex -> Q; (* m *)
  at_least : vertex -> option Q; (* a, or None where there is no bound *)
  at_most : vertex -> option Q; (* b *)
}.

Section Definitions.
Variable p : problem.

Definition vertices := positions (vertex_count p).
Definition edges := positions (edge_count p).

Record well_formed : Prop := {
  weight_positive : forall e, In e edges -> 0 < weight p e;
  sides_not_empty : forall e, In e edges -> tail p e <> [] /\ head p e <> [];
  pins_exist : forall e v, In e edges -> In v (tail p e ++ head p e) -> In v vertices;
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

Definition work (x : vertex -> Q) : Q := Σ v in vertices, demand p v * x v. (* ⟨s, x⟩ *)

Definition P (x : vertex -> Q) : Q :=
  (1#2) * (Σ e in edges, weight p e * R e x ^ 2)
  + (1#2) * (Σ v in vertices, M v * x v ^ 2)
  - work x.

Definition between (a b : option Q) (t : Q) : Prop :=
  (forall low, a = Some low -> low <= t) /\ (forall high, b = Some high -> t <= high).

Definition feasible (x : vertex -> Q) : Prop :=
  forall v, In v vertices -> between (at_least p v) (at_most p v) (x v).

Definition minimizer (x : vertex -> Q) : Prop :=
  feasible x /\ forall y, feasible y -> P x <= P y.

Definition squared_distance (x y : vertex -> Q) : Q :=
  Σ e in edges, weight p e * (R e x - R e y) ^ 2 + Σ v in vertices, M v * (x v - y v) ^ 2.

(** The tolerance is relative to the distance from c, the part of P that the fixed vertices add. *)
Definition fixed_value (v : vertex) : option Q :=
  match at_least p v, at_most p v with
  | Some a, Some b => if Qeq_bool a b then Some a else None
  | _, _ => None
  end.

Definition constant : Q :=
  Σ v in vertices,
    match fixed_value v with Some a => (1#2) * M v * a ^ 2 - demand p v * a | None => 0 end.

(** * Sets that leave P without a minimum *)

Definition supply (S : vertex -> bool) : Q := Σ v in vertices, (if S v then demand p v else 0).

(** S is closed under going from one side of an edge to the other, and nothing holds it back. *)
Definition free_to_move (S : vertex -> bool) (from to : edge -> list vertex)
    (bound : vertex -> option Q) : Prop :=
  (forall v, In v vertices -> S v = true -> M v == 0 /\ bound v = None) /\
  (forall e u v, In e edges -> In u (from e) -> In v (to e) -> S u = true -> S v = true).

Definition can_rise S := 0 < supply S /\ free_to_move S (tail p) (head p) (at_most p).
Definition can_fall S := supply S < 0 /\ free_to_move S (head p) (tail p) (at_least p).

(** * The support problem: maximize ⟨s, x⟩ within budgets r *)

Definition within_budgets (r : edge -> Q) (x : vertex -> Q) : Prop :=
  forall e, In e edges -> R e x <= r e.

End Definitions.
