(* The manual's grammar of numbers, read exactly; and decimals for people, rounded outward. *)

let max_exponent = 100_000

let is_digit c = '0' <= c && c <= '9'
let is_hex_digit c = is_digit c || ('a' <= c && c <= 'f')
let after i text = String.sub text i (String.length text - i)

let split_at separator text =
  match String.index_opt text separator with
  | Some i -> (String.sub text 0 i, Some (after (i + 1) text))
  | None -> (text, None)

let signed negate read text =
  if String.starts_with ~prefix:"-" text then negate (read (after 1 text))
  else if String.starts_with ~prefix:"+" text then read (after 1 text)
  else read text

let power base n =
  let size = Q.of_bigint (Z.pow (Z.of_int base) (abs n)) in
  if n < 0 then Q.inv size else size

let of_text written =
  let refuse why = Json.fail "'%s' %s" (Json.brief written) why in
  let digits base text =
    let allowed = if base = 16 then is_hex_digit else is_digit in
    if text <> "" && String.for_all allowed text then Z.of_string_base base text
    else refuse "is not a number"
  in
  let positional ~base ~marker ~exponent_base text =
    let mantissa, exponent = split_at marker text in
    let whole, fraction = split_at '.' mantissa in
    let fraction = Option.value fraction ~default:"" in
    let exponent = Option.fold exponent ~none:Z.zero ~some:(signed Z.neg (digits 10)) in
    if Z.gt (Z.abs exponent) (Z.of_int max_exponent) then
      refuse (Printf.sprintf "has an exponent past %d" max_exponent);
    let all_digits = Q.of_bigint (digits base (whole ^ fraction)) in
    let mantissa = Q.div all_digits (power base (String.length fraction)) in
    Q.mul mantissa (power exponent_base (Z.to_int exponent))
  in
  let unsigned text =
    match split_at '/' text with
    | top, Some bottom ->
        let bottom = digits 10 bottom in
        if Z.sign bottom = 0 then refuse "is over 0" else Q.make (digits 10 top) bottom
    | _ when String.starts_with ~prefix:"0x" text ->
        positional ~base:16 ~marker:'p' ~exponent_base:2 (after 2 text)
    | _ -> positional ~base:10 ~marker:'e' ~exponent_base:10 text
  in
  signed Q.neg unsigned (String.lowercase_ascii written)

let of_json (json : Json.t) =
  let written =
    match json.value with
    | `Intlit text | `Floatlit text -> text
    | `Stringlit _ -> Json.text json
    | _ -> Json.refuse json "expected a number"
  in
  try of_text written with Json.Bad_input message -> Json.refuse json "%s" message

let to_proved (q : Q.t) : Proved.q = { qnum = q.num; qden = q.den }
let of_proved (q : Proved.q) : Q.t = Q.make q.qnum q.qden

(* About 13 significant digits. [round] is Z.fdiv for down, or Z.cdiv for up. *)
let decimal round (q : Q.t) =
  let length z = String.length (Z.to_string (Z.abs z)) in
  (* The text of whole / 10^places. *)
  let rec show whole places =
    if places > 0 && Z.divisible whole (Z.of_int 10) then
      show (Z.div whole (Z.of_int 10)) (places - 1)
    else if places = 0 then Z.to_string whole
    else if places < 0 || places > 18 then
      let exponent = length whole - 1 - places in
      Printf.sprintf "%se%d" (show whole (length whole - 1)) exponent
    else
      let zeros = String.make (max 0 (places + 1 - length whole)) '0' in
      let digits = zeros ^ Z.to_string (Z.abs whole) in
      let point = String.length digits - places in
      (if Z.sign whole < 0 then "-" else "") ^ String.sub digits 0 point ^ "." ^ after point digits
  in
  let places = 13 - length q.num + length q.den in
  let scaled = Q.mul q (power 10 places) in
  show (round scaled.num scaled.den) places
