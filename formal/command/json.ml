(* Strict JSON. Yojson.Raw keeps each number as it was written, but takes more than JSON allows. *)

exception Bad_input of string

let fail format = Printf.ksprintf (fun message -> raise (Bad_input message)) format
let brief text = if String.length text > 40 then String.sub text 0 40 ^ "..." else text
let max_nesting = 200

(* Encodings *)

let require_utf8 text =
  let length = String.length text in
  let byte i = if i < length then Char.code text.[i] else 0 in
  let rec from i =
    if i < length then begin
      let lead = byte i in
      let more, least =
        if lead < 0x80 then (0, 0)
        else if lead < 0xE0 then (1, 0x80)
        else if lead < 0xF0 then (2, 0x800)
        else (3, 0x10000)
      in
      let valid = ref (lead < 0x80 || (0xC0 <= lead && lead < 0xF8)) in
      let code = ref (lead land (0x3F lsr more)) in
      for k = 1 to more do
        valid := !valid && byte (i + k) land 0xC0 = 0x80;
        code := (!code lsl 6) lor (byte (i + k) land 0x3F)
      done;
      if not (!valid && !code >= least && Uchar.is_valid !code) then
        fail "byte %d: not UTF-8, UTF-16 or UTF-32" i;
      from (i + more + 1)
    end
  in
  from 0;
  text

let of_wide_units width read text =
  let length = String.length text in
  let result = Buffer.create length in
  let unit i = if i + width <= length then read text i else -1 in
  let rec from i =
    if i < length then begin
      let first, second = (unit i, unit (i + width)) in
      let paired = width = 2 && first lsr 10 = 0x36 && second lsr 10 = 0x37 in
      let code =
        if paired then 0x10000 + ((first land 0x3FF) lsl 10) + (second land 0x3FF) else first
      in
      if not (Uchar.is_valid code) then fail "byte %d: not UTF-%d" i (8 * width);
      Buffer.add_utf_8_uchar result (Uchar.of_int code);
      from (i + if paired then 4 else width)
    end
  in
  from 0;
  Buffer.contents result

(* A file starts with a byte-order mark or an ASCII character, so its zeros show its encoding. *)
let to_utf8 bytes =
  let zero i = i < String.length bytes && bytes.[i] = '\000' in
  let starts prefix = String.starts_with ~prefix bytes in
  let of_utf32 get = of_wide_units 4 (fun text i -> Int32.to_int (get text i)) in
  let text =
    if zero 0 && zero 1 then of_utf32 String.get_int32_be bytes
    else if zero 2 && zero 3 then of_utf32 String.get_int32_le bytes
    else if zero 0 || starts "\xFE\xFF" then of_wide_units 2 String.get_uint16_be bytes
    else if zero 1 || starts "\xFF\xFE" then of_wide_units 2 String.get_uint16_le bytes
    else require_utf8 bytes
  in
  if String.starts_with ~prefix:"\xEF\xBB\xBF" text then String.sub text 3 (String.length text - 3)
  else text

(* Syntax *)

(* Comments, tuples, variants, keys without quotes, and control characters in strings. *)
let refuse_extensions text =
  let line = ref 1 and depth = ref 0 and last = ref ' ' in
  let in_string = ref false and escaped = ref false in
  let refuse () = fail "line %d: not valid JSON" !line in
  let visit c =
    if !in_string then begin
      if c < ' ' then refuse ();
      in_string := !escaped || c <> '"';
      escaped := (not !escaped) && c = '\\'
    end
    else begin
      (match c with
      | '"' -> in_string := true
      | '\n' -> incr line
      | '[' | '{' -> incr depth
      | ']' | '}' -> decr depth
      | ':' -> if !last <> '"' then refuse ()
      | '/' | '(' | '<' -> refuse ()
      | _ -> ());
      if !depth > max_nesting then fail "line %d: nested more than %d deep" !line max_nesting;
      if c > ' ' then last := c
    end
  in
  String.iter visit text

(* A value, and the path to it for messages. *)
type t = { value : Yojson.Raw.t; path : string Lazy.t }

let refuse json format =
  let place = match Lazy.force json.path with "" -> "" | path -> path ^ ": " in
  Printf.ksprintf (fun message -> fail "%s%s" place message) format

let parse bytes =
  let text = to_utf8 bytes in
  refuse_extensions text;
  try { value = Yojson.Raw.from_string text; path = lazy "" }
  with Yojson.Json_error message ->
    fail "not valid JSON: %s" (String.map (function '\n' -> ' ' | c -> c) message)

(* Values *)

let text json =
  match json.value with
  | `Stringlit literal -> (
      try Yojson.Safe.(Util.to_string (from_string literal))
      with Yojson.Json_error _ -> refuse json "holds half of a surrogate pair")
  | _ -> refuse json "expected text"

let integer json =
  match json.value with
  | `Intlit digits -> Z.of_string digits
  | _ -> refuse json "expected an integer"

let items json =
  let item i value = { value; path = lazy (Printf.sprintf "%s[%d]" (Lazy.force json.path) i) } in
  match json.value with
  | `List values -> Array.mapi item (Array.of_list values)
  | _ -> refuse json "expected a list"

let pairs json = match json.value with `Assoc pairs -> pairs | _ -> refuse json "expected an object"

let optional json key =
  let path = lazy (match Lazy.force json.path with "" -> key | path -> path ^ "." ^ key) in
  Option.map (fun value -> { value; path }) (List.assoc_opt key (pairs json))

let field json key =
  match optional json key with Some value -> value | None -> refuse json "missing key '%s'" key

let allow_keys json allowed =
  let see seen (key, _) =
    if not (List.mem key allowed) then refuse json "unknown key '%s'" (brief key);
    if List.mem key seen then refuse json "the key '%s' is repeated" key;
    key :: seen
  in
  ignore (List.fold_left see [] (pairs json))
