(** The checker, which is extracted and run. It need not be read to trust the theorems. *)

From Hypercert Require Export Fast.

Notation "a <=? b" := (Qle_bool a b) : Q_scope.
Notation "a <? b" := (negb (Qle_bool b a)) : Q_scope.
Notation "a =? b" := (Qeq_bool a b) : Q_scope.
Notation "'all' a 'in' items , test" := (forallb (fun a => test) items)
  (at level 200, a name, items at level 10, right associativity).
Open Scope bool_scope.

(** For each edge, a list of vertices with their values. An absent vertex has 0. *)
Definition pin_vector := edge -> list (vertex * Q).

Record certificate := { point : vertex -> Q; (* x *) eta : pin_vector }.

(** The manual's conditions, by name. *)
Inductive condition :=
  | X_bounds | Eta_support | Eta_sign | Eta_sum | Balance
  | Flow_sign_mass | Flow_sign_plus | Flow_sign_minus | Flow_support_plus | Flow_support_minus
  | Conservation_plus | Conservation_minus | Conservation_vertex
  | Potential_budget | Potential_plus | Potential_minus
  | Slackness_mass | Slackness_plus | Slackness_minus | X_potential.

Definition hold (conditions : list (condition * bool)) : bool := forallb snd conditions.

Definition absent (q : option Q) : bool := match q with None => true | Some _ => false end.

Definition in_order (a b : option Q) : bool :=
  match a, b with Some a, Some b => a <=? b | _, _ => true end.

Definition clip (a b : option Q) (t : Q) : Q :=
  let t := match a with Some a => Qmax a t | None => t end in
  match b with Some b => Qmin b t | None => t end.

(** The most of r t - M t² / 2 for a <= t <= b, or None if that is infinite. *)
Definition phi (M r : Q) (a b : option Q) : option Q :=
  let best :=
    if 0 <? M then Some (clip a b (r / M))
    else if 0 <? r then b
    else if r <? 0 then a
    else Some 0 in
  option_map (fun t => r * t - (1#2) * M * t ^ 2) best.

Section Checker.
Variable p : problem.

Definition pins (e : edge) : list vertex := distinct (rev_append (tail p e) (head p e)).

Definition is_vertex (v : vertex) : bool := (0 <=? v)%Z && (v <? vertex_count p)%Z.

Definition is_well_formed : bool :=
  (0 <=? lambda p)
  && (all v in vertices p, (0 <=? mass p v) && in_order (at_least p v) (at_most p v))
  && (all e in edges p,
        (0 <? weight p e) && negb (is_empty (tail p e)) && negb (is_empty (head p e))
        && forallb is_vertex (tail p e) && forallb is_vertex (head p e)).

Definition degrees : vertex -> Q := collect (edges p) pins (fun v => v) (fun e _ => weight p e).

Definition masses : vertex -> Q :=
  if lambda p =? 0 then mass p else let d := degrees in fun v => mass p v + lambda p * d v.

(** The total of a pin vector at each vertex: Bη. *)
Definition B (f : pin_vector) : vertex -> Q := collect (edges p) f fst (fun _ => snd).

(** Every entry of f that has the property lies on the given side of its edge. *)
Definition only_on (side : edge -> list vertex) (property : Q -> bool) (f : pin_vector) : bool :=
  all e in edges p,
    let on_side := member (side e) in
    all entry in f e, implb (property (snd entry)) (on_side (fst entry)).

Definition not_zero (q : Q) : bool := negb (q =? 0).

(** * The upper bound *)

Definition x_conditions (x : vertex -> Q) :=
  [(X_bounds, all v in vertices p,
      in_order (at_least p v) (Some (x v)) && in_order (Some (x v)) (at_most p v))].

Definition primal (x : vertex -> Q) : Q :=
  let M := masses in
  total (edges p) (fun e => (1#2) * (weight p e * R p e x ^ 2))
  + total (vertices p) (fun v => (1#2) * (M v * x v ^ 2) - demand p v * x v).

Definition upper_bound (x : vertex -> Q) : option Q :=
  if is_well_formed && hold (x_conditions x) then Some (Qred (primal x)) else None.

(** * The lower bound *)

Definition vertex_terms (eta : pin_vector) : vertex -> option Q :=
  let M := masses in
  let arriving := B eta in
  fun v => phi (M v) (demand p v - arriving v) (at_least p v) (at_most p v).

Definition eta_conditions (eta : pin_vector) :=
  let term := vertex_terms eta in
  [(Eta_support, only_on pins not_zero eta);
   (Eta_sign, only_on (tail p) (fun q => 0 <? q) eta && only_on (head p) (fun q => q <? 0) eta);
   (Eta_sum, all e in edges p, total (eta e) snd =? 0);
   (Balance, all v in vertices p, negb (absent (term v)))].

Definition norm (entries : list (vertex * Q)) : Q := total entries (fun entry => Qabs (snd entry)).

Definition dual (eta : pin_vector) : Q :=
  let term := vertex_terms eta in
  total (edges p) (fun e => norm (eta e) ^ 2 / (8 * weight p e))
  + total (vertices p) (fun v => or_zero (term v)).

Definition lower_bound (eta : pin_vector) : option Q :=
  if is_well_formed && hold (eta_conditions eta) then Some (Qred (- dual eta)) else None.

(** * The verdict *)

Definition check (c : certificate) : option (Q * Q) :=
  match lower_bound (eta c), upper_bound (point c) with
  | Some lower, Some upper => Some (lower, upper)
  | _, _ => None
  end.

Definition fixed_part : Q :=
  let M := masses in
  total (vertices p) (fun v =>
    match fixed_value p v with Some a => (1#2) * M v * a ^ 2 - demand p v * a | None => 0 end).

Definition within_tolerance (atol rtol lower upper : Q) : bool :=
  let c := fixed_part in
  (0 <=? rtol) && (upper - lower <=? atol + rtol * Qmax 0 (Qmax (c - upper) (lower - c))).

(** * No optimum *)

Definition is_free_to_move (S : vertex -> bool) (from to : edge -> list vertex)
    (bound : vertex -> option Q) : bool :=
  let M := masses in
  (all v in vertices p, implb (S v) ((M v =? 0) && absent (bound v)))
  && (all e in edges p, implb (existsb S (from e)) (forallb S (to e))).

Definition check_unbounded (S : vertex -> bool) : bool :=
  let supply := total (vertices p) (fun v => if S v then demand p v else 0) in
  is_well_formed
  && ((0 <? supply) && is_free_to_move S (tail p) (head p) (at_most p)
      || (supply <? 0) && is_free_to_move S (head p) (tail p) (at_least p)).

End Checker.
