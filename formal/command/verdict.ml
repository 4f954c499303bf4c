(* The verdict. Every bound, and every pass, comes from a function of Theorems.v. *)

type status = Certified | Rejected | Loose

type t = {
  status : status;
  figures : (string * Proved.q option) list; (* None is "not proved". *)
  lists : (string * Proved.q option list) list;
  violated : string list;
}

let name : Proved.condition -> string = function
  | X_bounds -> "x_bounds"
  | Eta_support -> "eta_support"
  | Eta_sign -> "eta_sign"
  | Eta_sum -> "eta_sum"
  | Eta_capacity -> "eta_capacity"
  | Barrier_bounds -> "bounds"
  | Barrier_slope -> "slope"
  | Balance -> "balance"
  | Flow_sign_mass -> "flow_sign_mass"
  | Flow_sign_plus -> "flow_sign_plus"
  | Flow_sign_minus -> "flow_sign_minus"
  | Flow_support_plus -> "flow_support_plus"
  | Flow_support_minus -> "flow_support_minus"
  | Conservation_plus -> "conservation_plus"
  | Conservation_minus -> "conservation_minus"
  | Conservation_vertex -> "conservation_vertex"
  | Potential_budget -> "potential_budget"
  | Potential_plus -> "potential_plus"
  | Potential_minus -> "potential_minus"
  | Slackness_mass -> "slackness_mass"
  | Slackness_plus -> "slackness_plus"
  | Slackness_minus -> "slackness_minus"
  | X_potential -> "x_potential"

let failing name = List.filter_map (fun (c, holds) -> if holds then None else Some (name c))

let each items f = List.rev (List.rev_map f items)

(* Bounds at every vertex *)

type bars = { anchor : Z.t -> Z.t option; enclosure : Proved.enclosure option; wrong : string list }

let check_bars p floating (c : Formats.certificate) =
  let unproved wrong =
    let anchor = Option.get (Floating.anchoring p floating []) in
    if not (Proved.is_anchoring p anchor) then failwith "the components are wrong";
    { anchor; enclosure = None; wrong }
  in
  let check (bars : Formats.bars) anchor =
    let below, above = (Advice.barrier p bars.below, Advice.barrier p bars.above) in
    match Proved.check_bars Advice.root p anchor c.pair.point { below; above } with
    | Some _ as enclosure -> { anchor; enclosure; wrong = [] }
    | None ->
        let held = Proved.held p anchor c.pair.point in
        let wrong word side barrier =
          failing (fun c -> word ^ name c) (Proved.barrier_conditions held side barrier)
        in
        unproved (wrong "below_" Below below @ wrong "above_" Above above)
  in
  match c.bars with
  | None -> unproved []
  | Some bars -> (
      match Floating.anchoring p floating bars.anchors with
      | Some anchor -> check bars anchor
      | None -> unproved [ "anchor" ])

(* A certificate *)

let details_of p (c : Proved.certificate) bars (lower, upper) =
  let by_vertex = each (Proved.vertices p) and gap = Proved.qminus upper lower in
  let vertex_share = Proved.vertex_share p c in
  [
    ("edge_shares", each (Proved.edges p) (fun e -> Some (Proved.edge_share p c e)));
    ("vertex_shares", by_vertex (fun v -> Some (vertex_share v)));
    ("error_bars",
     by_vertex (Proved.error_bar Advice.root p bars.anchor c.point gap bars.enclosure));
  ]
  @
  match bars.enclosure with
  | Some found -> [ ("x_lower", by_vertex found.low); ("x_upper", by_vertex found.high) ]
  | None -> []

let of_certificate p floating (file : Formats.certificate) ~atol ~rtol ~xtol ~rival ~details =
  let c = file.pair in
  let uncentred = failing Fun.id (Floating.conditions p floating c.point) in
  let check_support (graph, f) = Proved.check_support graph c.point f in
  let support_value = Option.bind file.support check_support in
  let bars = check_bars p floating file in
  let x_error =
    Option.bind bars.enclosure (fun found ->
        Proved.error_at_most p bars.anchor found (fun _ -> Formats.zero) c.point)
  in
  let is_near xtol = Option.fold x_error ~none:false ~some:(fun e -> Proved.qle_bool e xtol) in
  let beaten =
    uncentred = []
    && Option.fold rival ~none:false ~some:(fun y -> Proved.is_beaten p c y atol rtol)
  in
  let parts_hold =
    Option.is_some file.support = Option.is_some support_value
    && Option.is_some file.bars = Option.is_some bars.enclosure
  in
  let bounds = if uncentred = [] then Proved.check p c else None in
  let lists = match bounds with Some it when details -> details_of p c bars it | _ -> [] in
  let figures lower upper =
    [ ("lower", lower); ("upper", upper); ("support_value", support_value) ]
    @ if Option.is_some file.bars then [ ("x_error_at_most", x_error) ] else []
  in
  match bounds with
  | Some (lower, upper) when parts_hold && not beaten ->
      let passes =
        Proved.within_tolerance p atol rtol lower upper && Option.fold xtol ~none:true ~some:is_near
      in
      let figures = figures (Some lower) (Some upper) in
      { status = (if passes then Certified else Loose); figures; lists; violated = [] }
  | _ ->
      let of_support (graph, f) = Proved.support_conditions graph c.point f in
      let conditions =
        Proved.x_conditions p c.point @ Proved.eta_conditions p c.eta
        @ Option.fold file.support ~none:[] ~some:of_support
      in
      let upper = if uncentred = [] then Proved.upper_bound p c.point else None in
      let violated =
        uncentred @ failing name conditions @ bars.wrong @ if beaten then [ "suboptimal" ] else []
      in
      { status = Rejected; figures = figures (Proved.lower_bound p c.eta) upper; lists; violated }

(* The gate *)

let of_gate p floating (file : Formats.certificate) x ~atol ~rtol =
  let c = file.pair in
  let lower, upper =
    match Proved.check p c with
    | Some bounds when failing Fun.id (Floating.conditions p floating c.point) = [] -> bounds
    | _ -> Json.fail "the certificate proves no gap, so it is no evidence"
  in
  let status =
    match Proved.gate Advice.root p c x atol rtol with
    | Pass -> Certified
    | Reject -> Rejected
    | Undecided -> Loose
  in
  let least, most = Proved.yardstick Advice.root p c.point lower upper in
  let { anchor; enclosure; _ } = check_bars p floating file in
  let errors found =
    let constant, partner = Advice.evening p anchor found x in
    [
      ("x_error_at_least", Some (Proved.error_at_least p anchor found partner x));
      ("x_error_at_most", Proved.error_at_most p anchor found constant x);
    ]
  in
  let figures =
    [ ("lower", Some lower); ("upper", Some upper) ]
    @ [ ("energy_at_least", Some least); ("energy_at_most", most) ]
    @ Option.fold enclosure ~none:[] ~some:errors
  in
  { status; figures; lists = []; violated = [] }

(* Sets *)

let of_test holds figures =
  { status = (if holds then Certified else Rejected); figures; lists = []; violated = [] }

let of_free_set p vertices =
  let none = [ ("lower", None); ("upper", None); ("support_value", None) ] in
  of_test (Proved.check_unbounded p (Proved.member vertices)) none

let of_cut p (file : Formats.certificate) vertices =
  let value = Proved.check_cut p (Proved.member vertices) file.pair.eta in
  of_test (Option.is_some value) [ ("cut_value", value) ]
