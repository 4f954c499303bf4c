(* hypercert-verified: options in, exit code out. *)

let usage =
  {|usage: hypercert-verified PROBLEM CERT [--rtol R] [--atol A] [--xtol T] [--rival Y] [--json]
       hypercert-verified PROBLEM CERT --gate X [--rtol R] [--atol A] [--json]
       hypercert-verified PROBLEM CERT --cut V,V,... [--json]
       hypercert-verified PROBLEM --unbounded V,V,... [--json]
       hypercert-verified --batch

Check a certificate against a problem file, with a checker that is proved in Coq.

  --rtol R, --atol A   the tolerance (default: rtol 1e-9, or 0 with --atol alone)
  --xtol T             the certificate's bars must also put x within T of every minimizer
  --rival Y            reject x if the vector in the JSON file Y beats it by enough
  --gate X             judge the vector in the JSON file X by the gate's yardstick
  --cut V,V,...        check that the vertices at these positions are a least cut
  --unbounded V,V,...  check that the vertices at these positions can rise or fall for ever
  --json               print one JSON object, with the bounds as exact fractions
  --details            add the shares, the error bars and the bounds at each vertex to the JSON
  --batch              read a JSON list of arguments from each line of standard input,
                       and answer each with a line of JSON

exit: 0 certified, 1 rejected, 2 bad input, 3 loose, 4 a fault of ours
|}

(* Read to the end, not by length, so that a pipe will do. *)
let contents path =
  let channel = open_in_bin path and buffer = Buffer.create 1024 in
  Fun.protect ~finally:(fun () -> close_in channel) @@ fun () ->
  (try
     while true do
       Buffer.add_channel buffer channel 1024
     done
   with
  | End_of_file -> ()
  | Sys_error message -> Json.fail "%s" message);
  Buffer.contents buffer

let at place read input =
  try read input with Json.Bad_input message -> Json.fail "%s: %s" place message

let load path read = at path (fun () -> read (Json.parse (contents path))) ()

let load_problem path =
  load path @@ fun json ->
  let p = Formats.problem json in
  let floating = Floating.components p in
  Floating.require_balance p floating;
  (p, floating)

let with_a_value = [ "--rtol"; "--atol"; "--xtol"; "--rival"; "--gate"; "--cut"; "--unbounded" ]

let rec split_arguments files options = function
  | [] -> (List.rev files, options)
  | "--json" :: rest -> split_arguments files options rest
  | "--details" :: rest -> split_arguments files (("--details", "") :: options) rest
  | flag :: value :: rest when List.mem flag with_a_value ->
      split_arguments files ((flag, value) :: options) rest
  | word :: rest when String.starts_with ~prefix:"--" word -> (
      match Number.split_at '=' word with
      | flag, Some value -> split_arguments files options (flag :: value :: rest)
      | _ -> Json.fail "%s: no such option, or it lacks a value; see --help" word)
  | file :: rest -> split_arguments (file :: files) options rest

let tolerance flag text =
  let q = at flag Number.of_text text in
  if Q.sign q < 0 then Json.fail "%s: must not be negative" flag;
  Number.to_proved q

let vertex_set (p : Proved.problem) flag =
  at flag (fun text -> Formats.set p.vertex_count (Json.parse ("[" ^ text ^ "]")))

let judge arguments =
  let files, options = split_arguments [] [] arguments in
  let given flag = List.assoc_opt flag options in
  let allow_only flags =
    let refuse (flag, _) =
      if not (List.mem flag flags) then Json.fail "%s does not apply here; see --help" flag
    in
    List.iter refuse options
  in
  let read flag ~default = tolerance flag (Option.value (given flag) ~default) in
  let atol = read "--atol" ~default:"0" in
  let rtol = read "--rtol" ~default:(if given "--atol" = None then "1e-9" else "0") in
  match (files, given "--unbounded") with
  | [ problem; certificate ], None -> (
      let p, floating = load_problem problem in
      let c = load certificate (Formats.certificate p) in
      let point path = load path (Formats.feasible_point p) in
      match (given "--cut", given "--gate") with
      | Some positions, _ ->
          allow_only [ "--cut" ];
          Verdict.of_cut p c (vertex_set p "--cut" positions)
      | None, Some path ->
          allow_only [ "--gate"; "--rtol"; "--atol" ];
          Verdict.of_gate p floating c (point path) ~atol ~rtol
      | None, None ->
          let xtol = Option.map (tolerance "--xtol") (given "--xtol") in
          let rival = Option.map point (given "--rival") in
          let details = given "--details" <> None in
          Verdict.of_certificate p floating c ~atol ~rtol ~xtol ~rival ~details)
  | [ problem ], Some positions ->
      allow_only [ "--unbounded" ];
      let p, _ = load_problem problem in
      Verdict.of_free_set p (vertex_set p "--unbounded" positions)
  | _ -> Json.fail "expected PROBLEM CERT; see --help"

(* A message may quote a file, so nothing in it may reach a terminal as a control code. *)
let printable = String.map (fun c -> if ' ' <= c && c <= '~' then c else '?')

let answer ~json arguments =
  let print_json value = print_endline (Yojson.Safe.to_string value) in
  let error code message =
    let message = printable message in
    if json then print_json (`Assoc [ ("status", `String "error"); ("error", `String message) ]);
    (code, Some message)
  in
  match judge (Lazy.force arguments) with
  | verdict ->
      if json then print_json (Printing.to_json verdict) else Printing.print verdict;
      (Printing.exit_code verdict.status, None)
  | exception (Json.Bad_input message | Sys_error message) -> error 2 message
  | exception Out_of_memory -> error 2 "out of memory"
  | exception fault -> error 4 ("a fault in hypercert-verified: " ^ Printexc.to_string fault)

let rec batch () =
  match read_line () with
  | exception End_of_file -> ()
  | line ->
      let arguments = lazy (Array.to_list (Array.map Json.text (Json.items (Json.parse line)))) in
      ignore (answer ~json:true arguments);
      batch ()

let () =
  (* The tables are built of many short-lived nodes. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 22; space_overhead = 200 };
  match List.tl (Array.to_list Sys.argv) with
  | [ "--batch" ] -> batch ()
  | arguments when List.mem "--help" arguments || List.mem "-h" arguments -> print_string usage
  | arguments ->
      let code, message = answer ~json:(List.mem "--json" arguments) (lazy arguments) in
      Option.iter (Printf.eprintf "error: %s\n") message;
      exit code
