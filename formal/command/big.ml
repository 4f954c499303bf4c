(* Zarith's integers, under a name that Coq's own module Z does not hide in the extracted code. *)
include Z
