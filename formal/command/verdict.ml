(* The verdict. Every bound, and every pass, comes from a function of Theorems.v. *)

type status = Certified | Rejected | Loose

type t = {
  status : status;
  lower : Proved.q option;
  upper : Proved.q option;
  support_value : Proved.q option;
  violated : string list;
}

let name : Proved.condition -> string = function
  | X_bounds -> "x_bounds"
  | Eta_support -> "eta_support"
  | Eta_sign -> "eta_sign"
  | Eta_sum -> "eta_sum"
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

let of_certificate p floating ((c : Proved.certificate), support) ~atol ~rtol =
  let uncentred = failing Fun.id (Floating.conditions p floating c.point) in
  let check_support (graph, f) = Proved.check_support graph c.point f in
  let support_value = Option.bind support check_support in
  let support_holds = Option.is_none support || Option.is_some support_value in
  match Proved.check p c with
  | Some (lower, upper) when uncentred = [] && support_holds ->
      let status = if Proved.within_tolerance p atol rtol lower upper then Certified else Loose in
      { status; lower = Some lower; upper = Some upper; support_value; violated = [] }
  | _ ->
      let of_support (graph, f) = Proved.support_conditions graph c.point f in
      let conditions =
        Proved.x_conditions p c.point @ Proved.eta_conditions p c.eta
        @ Option.fold support ~none:[] ~some:of_support
      in
      {
        status = Rejected;
        lower = Proved.lower_bound p c.eta;
        upper = (if uncentred = [] then Proved.upper_bound p c.point else None);
        support_value;
        violated = uncentred @ failing name conditions;
      }

let of_free_set p vertices =
  let status = if Proved.check_unbounded p (Proved.member vertices) then Certified else Rejected in
  { status; lower = None; upper = None; support_value = None; violated = [] }

(* Printing *)

let word = function Certified -> "certified" | Rejected -> "rejected" | Loose -> "loose"
let exit_code = function Certified -> 0 | Rejected -> 1 | Loose -> 3

let to_json verdict : Yojson.Safe.t =
  let fraction = function None -> `Null | Some q -> `String (Q.to_string (Number.of_proved q)) in
  `Assoc
    [
      ("status", `String (word verdict.status));
      ("lower", fraction verdict.lower);
      ("upper", fraction verdict.upper);
      ("support_value", fraction verdict.support_value);
      ("violated", `List (List.map (fun name -> `String name) verdict.violated));
    ]

let print verdict =
  let line = Printf.printf "%-9s %s\n" in
  let rounded round = function
    | None -> "unproved"
    | Some q -> Number.decimal round (Number.of_proved q)
  in
  let interval low high = Printf.sprintf "in [%s, %s]" (rounded Z.fdiv low) (rounded Z.cdiv high) in
  line "status" (word verdict.status);
  if verdict.lower <> None || verdict.upper <> None then
    line "optimum" (interval verdict.lower verdict.upper);
  if verdict.support_value <> None then
    line "support" (interval verdict.support_value verdict.support_value);
  List.iter (line "violated") verdict.violated
