(* The format's rules for a floating component: one with no mass and no bound, where a shift of x
   leaves P as it is. No theorem needs these rules, and they can only refuse. *)

let components (p : Proved.problem) =
  let n = Z.to_int p.vertex_count in
  let parent = Array.init n Fun.id in
  let rec root v =
    parent.(v) <- parent.(parent.(v));
    if parent.(v) = v then v else root parent.(v)
  in
  let join u v =
    let a, b = (root (Z.to_int u), root (Z.to_int v)) in
    parent.(max a b) <- min a b
  in
  let join_pins e = List.iter (List.iter (join (List.hd (p.tail e)))) [ p.tail e; p.head e ] in
  List.iter join_pins (Proved.edges p);
  let members = Array.make n [] in
  for v = n - 1 downto 0 do
    members.(root v) <- Z.of_int v :: members.(root v)
  done;
  let masses = Proved.masses p in
  let free v = Z.sign (masses v).qnum = 0 && p.at_least v = None && p.at_most v = None in
  List.filter (fun part -> part <> [] && List.for_all free part) (Array.to_list members)

let sums_to_zero part term = Z.sign (Proved.total part term).qnum = 0

let require_balance (p : Proved.problem) components =
  let require part =
    if not (sums_to_zero part p.demand) then
      Json.fail "no optimum: the demand does not sum to 0 on the component of vertex %s"
        (Z.to_string (List.hd part))
  in
  List.iter require components

let conditions p components x =
  let degree = Proved.degrees p in
  let isolated part = sums_to_zero part degree in
  let centred part = sums_to_zero part (fun v -> Proved.qmult (degree v) (x v)) in
  let lone_is_zero part = (not (isolated part)) || sums_to_zero part x in
  [
    ("x_isolated", List.for_all lone_is_zero components);
    ("x_centred", List.for_all centred components);
  ]

(* The anchor of each vertex, unless one is listed twice in a component or outside them all. A
   vertex in no edge is its own anchor. *)
let anchoring (p : Proved.problem) components listed =
  let anchor = Array.make (Z.to_int p.vertex_count) None in
  let degree = Proved.degrees p and is_listed = Proved.member listed in
  let place used part =
    let hold a = List.iter (fun v -> anchor.(Z.to_int v) <- Some a) part in
    match List.find_opt is_listed part with
    | Some a ->
        hold a;
        used + 1
    | None ->
        if sums_to_zero part degree then hold (List.hd part);
        used
  in
  if List.fold_left place 0 components = List.length listed then Some (fun v -> anchor.(Z.to_int v))
  else None
