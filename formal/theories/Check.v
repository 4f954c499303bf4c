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
  | X_bounds | Eta_support | Eta_sign | Eta_sum | Eta_capacity | Balance
  | Barrier_bounds | Barrier_slope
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

(** * Counted edges *)

Definition is_concave (g : list Q) : bool :=
  all three in (combine g (combine (0 :: g) (tl g ++ [0]))),
    let '(here, (before, after)) := three in (0 <? here) && (before + after <=? 2 * here).

Definition fits (tail head : list vertex) (g : list Q) : bool :=
  (if list_eq_dec Z.eq_dec head tail then true else false)
  && Nat.eqb (length (distinct tail)) (length tail)
  && Nat.eqb (length tail) (S (length g)) && is_concave g.

Definition weighted_drops (g sorted : list Q) : Q :=
  total (combine g (combine sorted (tl sorted))) (fun '(factor, (a, b)) => factor * (a - b)).

Fixpoint running_sums (so_far : Q) (values : list Q) : list Q :=
  match values with
  | [] => []
  | a :: rest => let next := Qred (so_far + a) in next :: running_sums next rest
  end.

Definition steepest (g sorted : list Q) : Q :=
  Qmax 0 (largest (fun '(top, factor) => top / factor) (combine (running_sums 0 sorted) g)).

(** * One edge's currents *)

Definition norm (entries : list (vertex * Q)) : Q := total entries (fun entry => Qabs (snd entry)).

Definition current (entries : list (vertex * Q)) : vertex -> Q :=
  collect [0%Z] (fun _ => entries) fst (fun _ => snd).

(** A number that is at least √q. [guess] is untrusted: the theorems hold for any function. *)
Definition root_above (guess : Q -> Q) (q : Q) : Q :=
  let r := guess q in if (0 <=? r) && (q <=? r ^ 2) then r else Qabs q + 1.

Section Checker.
Variable p : problem.

Definition pins (e : edge) : list vertex := distinct (rev_append (tail p e) (head p e)).

Definition is_vertex (v : vertex) : bool := (0 <=? v)%Z && (v <? vertex_count p)%Z.

Definition is_well_formed : bool :=
  (0 <=? lambda p)
  && (all v in vertices p, (0 <=? mass p v) && in_order (at_least p v) (at_most p v))
  && (all e in edges p,
        (0 <? weight p e) && negb (is_empty (tail p e)) && negb (is_empty (head p e))
        && forallb is_vertex (tail p e) && forallb is_vertex (head p e)
        && match split p e with Some g => fits (tail p e) (head p e) g | None => true end).

(** f_e, with one sort. *)
Definition spread_value (e : edge) (x : vertex -> Q) : Q :=
  match split p e with
  | None => R p e x
  | Some g => weighted_drops g (Sorting.sort (map x (tail p e)))
  end.

Definition edge_value (e : edge) (x : vertex -> Q) : Q := price p (weight p e) (spread_value e x).

(** μ_e *)
Definition load (e : edge) (entries : list (vertex * Q)) : Q :=
  match split p e with
  | None => (1#2) * norm entries
  | Some g => steepest g (Sorting.sort (map (current entries) (tail p e)))
  end.

Definition is_linear : bool := match cost p with Linear => true | Quadratic => false end.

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
  total (edges p) (fun e => edge_value e x)
  + total (vertices p) (fun v => (1#2) * (M v * x v ^ 2) - demand p v * x v).

Definition upper_bound (x : vertex -> Q) : option Q :=
  if is_well_formed && hold (x_conditions x) then Some (Qred (primal x)) else None.

(** * The lower bound *)

Definition vertex_terms (eta : pin_vector) : vertex -> option Q :=
  let M := masses in
  let arriving := B eta in
  fun v => phi (M v) (demand p v - arriving v) (at_least p v) (at_most p v).

Definition edge_conditions (eta : pin_vector) :=
  [(Eta_support, only_on pins not_zero eta);
   (Eta_sign, only_on (tail p) (fun q => 0 <? q) eta && only_on (head p) (fun q => q <? 0) eta);
   (Eta_sum, all e in edges p, total (eta e) snd =? 0);
   (Eta_capacity, if is_linear then all e in edges p, load e (eta e) <=? weight p e else true)].

Definition eta_conditions (eta : pin_vector) :=
  let term := vertex_terms eta in
  (Balance, all v in vertices p, negb (absent (term v))) :: edge_conditions eta.

Definition edge_dual (e : edge) (entries : list (vertex * Q)) : Q :=
  if is_linear then 0 else load e entries ^ 2 / (2 * weight p e).

Definition dual (eta : pin_vector) : Q :=
  let term := vertex_terms eta in
  total (edges p) (fun e => edge_dual e (eta e)) + total (vertices p) (fun v => or_zero (term v)).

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

(** * A rival

    Whether x, of the given value, fails the tolerance wherever OPT may lie: below P(rival), below
    P(0) = 0 if there is no bound, and above the lower bound that η gives, if it gives one. *)

Definition is_beaten (c : certificate) (rival : vertex -> Q) (atol rtol : Q) : bool :=
  match upper_bound (point c), upper_bound rival with
  | Some upper, Some better =>
      let constant := fixed_part in
      let fails error optimum := atol + rtol * Qabs (optimum - constant) <? error in
      let no_bounds := all v in vertices p, absent (at_least p v) && absent (at_most p v) in
      (0 <=? rtol) && fails (upper - better) (if no_bounds then Qmin better 0 else better)
      && ((rtol <=? 1)
          || match lower_bound (eta c) with Some low => fails (upper - low) low | None => false end)
  | _, _ => false
  end.

(** * The shares of the gap *)

Definition edge_share (c : certificate) (e : edge) : Q :=
  edge_value e (point c) + edge_dual e (eta c e)
  - total (eta c e) (fun entry => snd entry * point c (fst entry)).

(** s - Bη *)
Definition unmet (eta : pin_vector) : vertex -> Q :=
  let arriving := B eta in fun v => demand p v - arriving v.

Definition vertex_share (c : certificate) : vertex -> Q :=
  let '(M, term, r) := (masses, vertex_terms (eta c), unmet (eta c)) in
  fun v => or_zero (term v) - (r v * point c v - (1#2) * M v * point c v ^ 2).

(** * No optimum *)

Definition cut_value (S : vertex -> bool) : Q :=
  total (edges p) (fun e => weight p e * spread_value e (indicator S)).

Definition supply_value (S : vertex -> bool) : Q :=
  total (vertices p) (fun v => if S v then demand p v else 0).

Definition can_move (S : vertex -> bool) (bound : vertex -> option Q) (pull cut : Q) : bool :=
  let M := masses in
  (all v in vertices p, implb (S v) ((M v =? 0) && absent (bound v)))
  && (cut <? pull) && (is_linear || (cut =? 0)).

Definition check_unbounded (S : vertex -> bool) : bool :=
  let supply := supply_value S in
  is_well_formed
  && (can_move S (at_most p) supply (cut_value S)
      || can_move S (at_least p) (- supply) (cut_value (outside S))).

(** * Cuts *)

(** cut(S) - s(S), if the currents prove that no set within the bounds has less. *)
Definition check_cut (S : vertex -> bool) (currents : pin_vector) : option Q :=
  let M := masses in
  match check {| point := indicator S; eta := currents |} with
  | Some (lower, upper) =>
      if is_linear && (all v in vertices p, M v =? 0) && (upper <=? lower) then Some upper else None
  | None => None
  end.

End Checker.
