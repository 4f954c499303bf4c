(** Extraction to OCaml. Each directive here is trusted, and there are no others. [Big] is Zarith's
    module of integers. Rationals stay Coq's pairs of integers, with Coq's own arithmetic. *)

From Coq Require Extraction.
From Hypercert Require Import CheckSupport CheckBars CheckGate.

Extract Inductive bool => "bool" [ "true" "false" ].
Extract Inductive option => "option" [ "Some" "None" ].
Extract Inductive list => "list" [ "[]" "( :: )" ].
Extract Inductive prod => "( * )" [ "" ].

(** The constructors (2i + 1, 2i and 1; then 0, +i and -i), and how to tell them apart. *)
Extract Inductive positive => "Big.t"
  [ "(fun i -> Big.succ (Big.shift_left i 1))" "(fun i -> Big.shift_left i 1)" "Big.one" ]
  "(fun odd even one i ->
      if Big.equal i Big.one then one ()
      else if Big.is_odd i then odd (Big.shift_right i 1) else even (Big.shift_right i 1))".
Extract Inductive Z => "Big.t" [ "Big.zero" "" "Big.neg" ]
  "(fun zero plus minus z ->
      if Big.sign z = 0 then zero () else if Big.sign z > 0 then plus z else minus (Big.neg z))".

Extract Constant Z.add => "Big.add".
Extract Constant Z.mul => "Big.mul".
Extract Constant Pos.mul => "Big.mul".
Extract Constant Z.compare =>
  "(fun a b -> if Big.equal a b then Eq else if Big.lt a b then Lt else Gt)".
Extract Constant Qred =>
  "(fun { qnum; qden } ->
      let g = Big.gcd qnum qden in { qnum = Big.divexact qnum g; qden = Big.divexact qden g })".

Extraction "proved.ml"
  check upper_bound lower_bound within_tolerance is_beaten edge_share vertex_share
  check_unbounded check_cut check_support grounded gate yardstick
  check_bars error_bar error_at_most error_at_least
  x_conditions eta_conditions support_conditions is_undirected degrees masses.
