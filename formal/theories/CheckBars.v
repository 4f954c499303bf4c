(** The check of bounds at every vertex, which is extracted and run. A barrier is a point u with
    currents η, so it has the type of a certificate. *)

From Hypercert Require Export Check.

Inductive side := Below | Above.

Definition sign (s : side) : Q := match s with Below => -1 | Above => 1 end.

Definition lesser (a b : option Q) : option Q :=
  match a, b with Some a, Some b => Some (Qmin a b) | None, c | c, None => c end.

Section Barrier.
Variables (guess : Q -> Q) (p : problem).

Definition ahead (s : side) := match s with Below => at_least p | Above => at_most p end.
Definition behind (s : side) := match s with Below => at_most p | Above => at_least p end.

Definition is_submodular : bool :=
  is_linear p || (all e in edges p, if split p e then false else true).

(** g_v, with the sign that makes it positive on either side. *)
Definition slope (s : side) (b : certificate) : vertex -> Q :=
  let '(M, r) := (masses p, unmet p (eta b)) in fun v => sign s * (M v * point b v - r v).

(** ε *)
Definition slack (b : certificate) : Q := total (edges p) (edge_share p b).

(** Whether the bounds leave room past the barrier. *)
Definition is_open (s : side) (b : certificate) (v : vertex) : bool :=
  match ahead s v with Some c => 0 <? sign s * (c - point b v) | None => true end.

Definition barrier_conditions (s : side) (b : certificate) :=
  let g := slope s b in
  (Barrier_bounds, all v in vertices p,
     match behind s v with Some c => 0 <=? sign s * (point b v - c) | None => true end)
  :: (Barrier_slope, all v in vertices p, implb (is_open s b v) (0 <=? g v))
  :: edge_conditions p (eta b).

(** The bound on one side: the nearest of the problem's own, u ± ε / g and u ± √(2 ε / M). *)
Definition limit (s : side) (b : certificate) : vertex -> option Q :=
  let '(M, g, epsilon) := (masses p, slope s b, slack b) in
  fun v =>
    let by_bound := option_map (fun c => sign s * (c - point b v)) (ahead s v) in
    let by_slope := if 0 <? g v then Some (epsilon / g v) else None in
    let by_mass := if 0 <? M v then Some (root_above guess (2 * epsilon / M v)) else None in
    option_map (fun t => Qred (point b v + sign s * t)) (lesser by_bound (lesser by_slope by_mass)).

End Barrier.

(** * Both sides, with anchors *)

Record vertex_proof := { below : certificate; above : certificate }.

Record enclosure := { low : vertex -> option Q; high : vertex -> option Q }.

Definition same_anchor (a b : option vertex) : bool :=
  match a, b with Some a, Some b => (a =? b)%Z | None, None => true | _, _ => false end.

Section Bars.
Variables (guess : Q -> Q) (p : problem) (anchor : vertex -> option vertex).

Definition is_anchoring : bool :=
  let M := masses p in
  (all v in vertices p,
     match anchor v with
     | Some a => same_anchor (anchor a) (Some a)
                 && (M v =? 0) && absent (at_least p v) && absent (at_most p v)
     | None => true
     end)
  && (all e in edges p,
        let as_first v := same_anchor (anchor v) (anchor (hd 0%Z (tail p e))) in
        forallb as_first (tail p e) && forallb as_first (head p e)).

(** The problem with each anchor fixed at x. *)
Definition held (x : vertex -> Q) : problem :=
  let hold bound v := if same_anchor (anchor v) (Some v) then Some (x v) else bound v in
  {| cost := cost p; vertex_count := vertex_count p; edge_count := edge_count p;
     tail := tail p; head := head p; split := split p; weight := weight p;
     demand := demand p; lambda := lambda p; mass := mass p;
     at_least := hold (at_least p); at_most := hold (at_most p) |}.

Definition check_bars (x : vertex -> Q) (proof : vertex_proof) : option enclosure :=
  let q := held x in
  if is_well_formed p && is_anchoring && is_submodular p
     && hold (barrier_conditions q Below (below proof))
     && hold (barrier_conditions q Above (above proof))
  then Some {| low := limit guess q Below (below proof);
               high := limit guess q Above (above proof) |}
  else None.

(** * How far a point is from the minimizers *)

Definition reach (bars : enclosure) (x : vertex -> Q) (v : vertex) : option Q :=
  match low bars v, high bars v with
  | Some a, Some b => Some (Qmax (b - x v) (x v - a))
  | _, _ => None
  end.

(** The lesser of what the gap proves and what the bars do. *)
Definition error_bar (x : vertex -> Q) (gap : Q) (bars : option enclosure) : vertex -> option Q :=
  let M := masses p in
  fun v => lesser (match bars with Some bars => reach bars x v | None => None end)
    (if is_fixed (held x) v then Some 0
     else if 0 <? M v then Some (root_above guess (2 * gap / M v))
     else None).

(** The largest reach, after the constant k(a) is taken from x on each anchor's component. *)
Definition error_at_most (bars : enclosure) (k x : vertex -> Q) : option Q :=
  let bar := reach bars (lifted anchor (fun a => - k a) x) in
  if all v in vertices p, negb (absent (bar v))
  then Some (largest (fun v => or_zero (bar v)) (vertices p))
  else None.

(** What x surely misses by at v. On a floating component, no constant can mend both v, where x is
    too low, and its partner, where x is too high. *)
Definition miss (bars : enclosure) (partner : vertex -> vertex) (x : vertex -> Q) (v : vertex) :=
  let too_low v := option_map (fun a => a - x v) (low bars v) in
  let too_high v := option_map (fun b => x v - b) (high bars v) in
  if anchor v then
    let w := partner v in
    match too_low v, too_high w, is_vertex p w && same_anchor (anchor w) (anchor v) with
    | Some under, Some over, true => (1#2) * (under + over)
    | _, _, _ => 0
    end
  else Qmax (or_zero (too_low v)) (or_zero (too_high v)).

Definition error_at_least bars partner x : Q := Qmax 0 (largest (miss bars partner x) (vertices p)).

End Bars.
