(* What the proved functions are told and do not trust. A mistake here can only weaken a verdict. *)

let root_bits = 256

(* The square root if it is a fraction, and otherwise a little more. *)
let root q =
  let q = Q.abs (Number.of_proved q) in
  let whole, rest = Z.sqrt_rem (Z.shift_left (Z.mul q.num q.den) (2 * root_bits)) in
  let above = if Z.sign rest = 0 then whole else Z.succ whole in
  Number.to_proved (Q.make above (Z.shift_left q.den root_bits))

(* The currents that u drives in a graph: w R, from the high pin to the low one. *)
let driven (p : Proved.problem) u e =
  let amount = Proved.qred (Proved.qmult (p.weight e) (Proved.r p e u)) in
  match Proved.pins p e with
  | [ a; b ] ->
      let high, low = if Proved.qle_bool (u a) (u b) then (b, a) else (a, b) in
      [ (high, amount); (low, Proved.qopp amount) ]
  | _ -> []

let barrier (p : Proved.problem) ({ u; currents } : Formats.barrier) : Proved.certificate =
  match currents with
  | Some eta -> { point = u; eta }
  | None ->
      let by_edge = Array.init (Z.to_int p.edge_count) (fun e -> driven p u (Z.of_int e)) in
      { point = u; eta = Formats.at by_edge }

(* For each anchor, the constant that brings x nearest to the bars on its component. And for each
   vertex, the one of its component at which x is furthest above them. *)
let evening (p : Proved.problem) anchor (bars : Proved.enclosure) x =
  let largest side sign =
    let best = Hashtbl.create 16 in
    let see v =
      match (anchor v, side v) with
      | Some a, Some bar -> (
          let q = sign (Q.sub (Number.of_proved (x v)) (Number.of_proved bar)) in
          match Hashtbl.find_opt best a with
          | Some (most, _) when Q.geq most q -> ()
          | _ -> Hashtbl.replace best a (q, v))
      | _ -> ()
    in
    List.iter see (Proved.vertices p);
    fun a -> Option.value (Hashtbl.find_opt best a) ~default:(Q.zero, a)
  in
  let may_be_high, may_be_low = (largest bars.low Fun.id, largest bars.high Q.neg) in
  let is_high = largest bars.high Fun.id in
  let constant a =
    Number.to_proved (Q.div_2exp (Q.sub (fst (may_be_high a)) (fst (may_be_low a))) 1)
  in
  (constant, fun v -> Option.fold (anchor v) ~none:v ~some:(fun a -> snd (is_high a)))
