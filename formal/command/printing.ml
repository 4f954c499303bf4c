(* A verdict as JSON, with exact fractions; and for people, with decimals rounded outward. *)

open Verdict

let word = function Certified -> "certified" | Rejected -> "rejected" | Loose -> "loose"
let exit_code = function Certified -> 0 | Rejected -> 1 | Loose -> 3

let to_json verdict : Yojson.Safe.t =
  let fraction = function None -> `Null | Some q -> `String (Q.to_string (Number.of_proved q)) in
  `Assoc
    ((("status", `String (word verdict.status))
     :: List.map (fun (key, q) -> (key, fraction q)) verdict.figures)
    @ [ ("violated", `List (List.map (fun name -> `String name) verdict.violated)) ]
    @ List.map (fun (key, values) -> (key, `List (each values fraction))) verdict.lists)

let print verdict =
  let line = Printf.printf "%-9s %s\n" in
  let figure key = Option.join (List.assoc_opt key verdict.figures) in
  let rounded round = function
    | None -> "unproved"
    | Some q -> Number.decimal round (Number.of_proved q)
  in
  let interval label low high =
    let low, high = (figure low, figure high) in
    if low <> None || high <> None then
      line label (Printf.sprintf "in [%s, %s]" (rounded Z.fdiv low) (rounded Z.cdiv high))
  in
  line "status" (word verdict.status);
  interval "optimum" "lower" "upper";
  interval "support" "support_value" "support_value";
  interval "cut" "cut_value" "cut_value";
  interval "energy" "energy_at_least" "energy_at_most";
  interval "x error" "x_error_at_least" "x_error_at_most";
  List.iter (line "violated") verdict.violated
