(** The gate's ruling on any x, from a certificate for another point y. It is extracted and run. *)

From Hypercert Require Export Check.

Inductive ruling := Pass | Reject | Undecided.

Section Gate.
Variables (guess : Q -> Q) (p : problem).

Definition energy (y : vertex -> Q) : Q :=
  let M := masses p in
  total (edges p) (fun e => if all_fixed p e then 0 else edge_value p e y)
  + total (vertices p) (fun v => if is_fixed p v then 0 else (1#2) * (M v * y v ^ 2)).

Definition bounds_are_zero : bool :=
  all v in vertices p, (or_zero (at_least p v) =? 0) && (or_zero (at_most p v) =? 0).

Definition is_driven (v : vertex) : bool := negb (is_fixed p v) && not_zero (demand p v).

(** Σ s² / M over the vertices with a demand that are not fixed, if each has a mass. *)
Definition drive : option Q :=
  let M := masses p in
  if all v in vertices p, implb (is_driven v) (0 <? M v)
  then Some (total (vertices p) (fun v => if is_driven v then demand p v ^ 2 / M v else 0))
  else None.

(** Bounds on E at a minimizer, where lower <= OPT and upper = P(y). None is no upper bound. *)
Definition yardstick (y : vertex -> Q) (lower upper : Q) : Q * option Q :=
  let '(here, gap) := (energy y, upper - lower) in
  let give_or_take d := (Qmax 0 (here - gap - d), Some (here + d)) in
  if negb (is_linear p) && bounds_are_zero then (Qmax 0 (- upper), Some (- lower))
  else if (gap =? 0) || (all v in vertices p, negb (is_driven v)) then give_or_take 0
  else if is_linear p then
    match drive with
    | Some drive => give_or_take (root_above guess (2 * gap * drive))
    | None => (0, None)
    end
  else
    let r := root_above guess (here * gap) in
    (if gap <? here then Qmax 0 (here + gap - 2 * r) else 0, Some (here + gap + 2 * r)).

Definition exceeds (error atol rtol : Q) (size : option Q) : bool :=
  match size with
  | Some size => atol + rtol * size <? error
  | None => (rtol =? 0) && (atol <? error)
  end.

Definition gate (c : certificate) (x : vertex -> Q) (atol rtol : Q) : ruling :=
  match check p c, upper_bound p x, 0 <=? rtol with
  | Some (lower, upper), Some value, true =>
      let (least, most) := yardstick (point c) lower upper in
      if value - lower <=? atol + rtol * least then Pass
      else if exceeds (value - upper) atol rtol most then Reject
      else Undecided
  | _, _, _ => Undecided
  end.

End Gate.
