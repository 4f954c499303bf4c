(* The problem and certificate files of docs/certificates.md, as Coq's values. *)

open Json

let zero = Number.to_proved Q.zero
let at values position = values.(Z.to_int position)
let constant value _ = value

let require_format json name versions =
  if text (field json "format") <> name then refuse (field json "format") "expected '%s'" name;
  let version = field json "version" in
  match List.find_opt (fun known -> Z.equal (Z.of_int known) (integer version)) versions with
  | Some known -> known
  | None -> refuse version "this is not a version that can be read"

let position count json =
  let i = integer json in
  if Z.sign i < 0 || Z.geq i count then
    refuse json "position %s is out of range" (brief (Z.to_string i));
  i

let require_length count json values =
  if not (Z.equal (Z.of_int (Array.length values)) count) then
    refuse json "has %d values, not %s" (Array.length values) (brief (Z.to_string count));
  values

let require_distinct json values =
  let seen = Hashtbl.create (Array.length values) in
  let see i value =
    if Hashtbl.mem seen value then refuse json "entry %d repeats an earlier one" i;
    Hashtbl.add seen value ()
  in
  Array.iteri see values

let any_sign = (constant true, "")
let positive = ((fun sign -> sign > 0), "must be positive")
let not_negative = ((fun sign -> sign >= 0), "must not be negative")

let number (allowed, rule) json =
  let q = Number.of_json json in
  if allowed (Q.sign q) then q else refuse json "%s" rule

let any_numbers ~sign json =
  let over, values =
    match json.value with
    | `Assoc _ ->
        allow_keys json [ "over"; "values" ];
        (number positive (field json "over"), field json "values")
    | _ -> (Q.one, json)
  in
  Array.map (fun item -> Number.to_proved (Q.div (number sign item) over)) (items values)

let numbers ?(sign = any_sign) count json = require_length count json (any_numbers ~sign json)

let vector ?sign count json = at (numbers ?sign count json)

(* The problem *)

let vertex_count json =
  let name item =
    match item.value with `Intlit _ -> Either.Left (integer item) | _ -> Either.Right (text item)
  in
  match json.value with
  | `List _ ->
      let names = Array.map name (items json) in
      require_distinct json names;
      Z.of_int (Array.length names)
  | _ -> integer json

let set n json =
  let vertices = Array.map (position n) (items json) in
  require_distinct json vertices;
  Array.to_list vertices

let side n json = match set n json with [] -> refuse json "needs at least one pin" | pins -> pins

let splitting json =
  let g = Array.to_list (any_numbers ~sign:positive json) in
  if Proved.is_concave g then g else refuse json "must be concave"

type edge = { tail : Z.t list; head : Z.t list; split : Proved.q list option }

let edge version n splits json =
  match json.value with
  | `Assoc _ when version >= 3 && Option.is_some (optional json "pins") ->
      allow_keys json [ "pins"; "split" ];
      let pins = side n (field json "pins") in
      let g = at splits (position (Z.of_int (Array.length splits)) (field json "split")) in
      if List.length pins <> List.length g + 1 then refuse json "its split has another size";
      { tail = pins; head = pins; split = Some g }
  | `Assoc _ when version >= 2 ->
      allow_keys json [ "tail"; "head" ];
      { tail = side n (field json "tail"); head = side n (field json "head"); split = None }
  | _ ->
      let pins = side n json in
      { tail = pins; head = pins; split = None }

let cost json : Proved.cost_kind =
  match text json with
  | "quadratic" -> Quadratic
  | "linear" -> Linear
  | _ -> refuse json "expected 'quadratic' or 'linear'"

let bound n json =
  allow_keys json [ "vertex"; "value" ];
  let vertices = Array.map (position n) (items (field json "vertex")) in
  require_distinct (field json "vertex") vertices;
  let values = numbers (Z.of_int (Array.length vertices)) (field json "value") in
  let by_vertex = Array.make (Z.to_int n) None in
  Array.iter2 (fun v value -> by_vertex.(Z.to_int v) <- Some value) vertices values;
  at by_vertex

let problem json : Proved.problem =
  let version = require_format json "hypercert-problem" [ 1; 2; 3 ] in
  allow_keys json
    ([ "format"; "version"; "meta"; "vertices"; "edges"; "weights"; "demand"; "lambda" ]
    @ (if version >= 2 then [ "mass"; "at_least"; "at_most" ] else [])
    @ if version >= 3 then [ "cost"; "splits" ] else []);
  let read key some ~default = Option.fold (optional json key) ~some ~none:default in
  let n = vertex_count (field json "vertices") in
  (* The demand comes first: its length shows that n is no more than the file can hold. *)
  let demand = vector n (field json "demand") in
  let splits = read "splits" (fun json -> Array.map splitting (items json)) ~default:[||] in
  let edges = Array.map (edge version n splits) (items (field json "edges")) in
  let m = Z.of_int (Array.length edges) in
  let at_least = read "at_least" (bound n) ~default:(constant None) in
  let at_most = read "at_most" (bound n) ~default:(constant None) in
  let require_order v =
    if not (Proved.in_order (at_least v) (at_most v)) then
      fail "vertex %s: at_least is above at_most" (Z.to_string v)
  in
  List.iter require_order (Proved.positions n);
  {
    cost = read "cost" cost ~default:Proved.Quadratic;
    vertex_count = n;
    edge_count = m;
    tail = (fun e -> (at edges e).tail);
    head = (fun e -> (at edges e).head);
    split = (fun e -> (at edges e).split);
    weight = read "weights" (vector ~sign:positive m) ~default:(constant (Number.to_proved Q.one));
    demand;
    lambda = Number.to_proved (read "lambda" (number not_negative) ~default:Q.zero);
    mass = read "mass" (vector ~sign:not_negative n) ~default:(constant zero);
    at_least;
    at_most;
  }

(* The certificate *)

let pin_vector (graph : Proved.problem) json =
  allow_keys json [ "edge"; "vertex"; "value" ];
  let edges = Array.map (position graph.edge_count) (items (field json "edge")) in
  let count = Z.of_int (Array.length edges) in
  let vertices = Array.map (position graph.vertex_count) (items (field json "vertex")) in
  let places = Array.combine edges (require_length count (field json "vertex") vertices) in
  require_distinct json places;
  let by_edge = Array.make (Z.to_int graph.edge_count) [] in
  let add (e, v) value = by_edge.(Z.to_int e) <- (v, value) :: at by_edge e in
  Array.iter2 add places (numbers count (field json "value"));
  at by_edge

let support_flow (graph : Proved.problem) json : Proved.support_flow =
  allow_keys json [ "budget"; "potential"; "flow" ];
  let potential, flow = (field json "potential", field json "flow") in
  allow_keys potential [ "vertex"; "plus"; "minus" ];
  allow_keys flow [ "mass"; "plus"; "minus" ];
  let by_edge = vector graph.edge_count in
  {
    budget = by_edge (field json "budget");
    pi = vector graph.vertex_count (field potential "vertex");
    pi_plus = by_edge (field potential "plus");
    pi_minus = by_edge (field potential "minus");
    flow_mass = by_edge (field flow "mass");
    flow_plus = pin_vector graph (field flow "plus");
    flow_minus = pin_vector graph (field flow "minus");
  }

(* A support block, with the hypergraph that it is about. *)
let support (p : Proved.problem) json =
  let plain v = Z.sign (p.mass v).qnum = 0 && p.at_least v = None && p.at_most v = None in
  if not (Proved.is_undirected p && List.for_all plain (Proved.vertices p)) then
    refuse json "a problem with directed edges, masses or bounds has no support flow";
  if p.cost = Linear || List.exists (fun e -> p.split e <> None) (Proved.edges p) then
    refuse json "a problem with the linear cost or counted edges has no support flow";
  let graph = if Z.sign p.lambda.qnum > 0 then Proved.grounded p else p in
  (graph, support_flow graph json)

(* On a graph, a barrier may leave out its currents. *)
type barrier = { u : Z.t -> Proved.q; currents : Proved.pin_vector option }

let barrier (p : Proved.problem) json =
  allow_keys json [ "u"; "eta" ];
  let currents = Option.map (pin_vector p) (optional json "eta") in
  let is_large e = List.length (Proved.pins p e) > 2 in
  if Option.is_none currents && (p.cost = Linear || List.exists is_large (Proved.edges p)) then
    refuse json "only a graph under the quadratic cost needs no eta";
  { u = vector p.vertex_count (field json "u"); currents }

type bars = { below : barrier; above : barrier; anchors : Z.t list }

let bars (p : Proved.problem) json =
  allow_keys json [ "below"; "above"; "anchors" ];
  if not (Proved.is_submodular p) then
    refuse json "counted edges have no bars under the quadratic cost";
  let anchors = Option.fold (optional json "anchors") ~none:[||] ~some:items in
  {
    below = barrier p (field json "below");
    above = barrier p (field json "above");
    anchors = Array.to_list (Array.map (position p.vertex_count) anchors);
  }

type certificate = {
  pair : Proved.certificate;
  support : (Proved.problem * Proved.support_flow) option;
  bars : bars option;
}

let certificate (p : Proved.problem) json =
  let version = require_format json "hypercert-certificate" [ 1; 2 ] in
  allow_keys json
    ([ "format"; "version"; "meta"; "x"; "eta"; "support" ]
    @ if version >= 2 then [ "bars" ] else []);
  let x = vector p.vertex_count (field json "x") in
  let point v = if Z.equal v p.vertex_count then zero (* the ground *) else x v in
  {
    pair = { point; eta = pin_vector p (field json "eta") };
    support = Option.map (support p) (optional json "support");
    bars = Option.map (bars p) (optional json "bars");
  }

(* A file that holds one vector: a rival, or the x that the gate judges. *)
let feasible_point (p : Proved.problem) json =
  let x = vector p.vertex_count json in
  if Proved.hold (Proved.x_conditions p x) then x else refuse json "it is outside the bounds"
