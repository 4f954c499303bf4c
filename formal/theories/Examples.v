(** The theorems' hypotheses can be met: Coq itself runs the checks on these examples. *)

From Hypercert Require Import Theorems.

Definition listed {A} (default : A) (values : list A) (i : Z) : A :=
  nth (Z.to_nat i) values default.
Definition vector := listed 0.

(** * One unit edge {0, 1, 2} with s = (1, 1, -2), whose optimum is -2 *)

Definition one_edge : problem := {|
  cost := Quadratic; split _ := None;
  vertex_count := 3; edge_count := 1; tail _ := [0; 1; 2]%Z; head _ := [0; 1; 2]%Z; weight _ := 1;
  demand := vector [1; 1; -2]; lambda := 0; mass _ := 0; at_least _ := None; at_most _ := None |}.

Definition currents : pin_vector := fun _ => [(0%Z, 1); (1%Z, 1); (2%Z, -2)].
Definition optimal := {| point := vector [2#3; 2#3; -4#3]; eta := currents |}.
Definition loose := {| point := vector [1#3; 1#3; -2#3]; eta := currents |}.

Example an_optimal_pair_has_gap_zero : check one_edge optimal = Some (-2, -2).
Proof. now vm_compute. Qed.

Example a_loose_pair_has_a_gap :
  check one_edge loose = Some (-2, -3#2) /\
  within_tolerance one_edge 0 (1#3) (-2) (-3#2) = true /\
  within_tolerance one_edge 0 (1#4) (-2) (-3#2) = false.
Proof. now vm_compute. Qed.

Example an_unbalanced_eta_is_refused : lower_bound one_edge (fun _ => []) = None.
Proof. now vm_compute. Qed.

Example a_support_flow_is_accepted :
  check_support one_edge (point optimal) {|
    budget _ := 2; pi := vector [2; 2; 0]; pi_plus _ := 2; pi_minus _ := 0; flow_mass _ := 2;
    flow_plus _ := [(0%Z, 1); (1%Z, 1)]; flow_minus _ := [(2%Z, 2)] |} = Some 4.
Proof. now vm_compute. Qed.

(** * A directed edge from vertex 0, which is fixed at 1, to vertex 1

    With no demand and mass 1 at vertex 1, P = (1 - x₁)² / 2 + x₁² / 2 is least at x₁ = 1/2. *)

Definition arrow (s m : Q) : problem := {|
  cost := Quadratic; split _ := None;
  vertex_count := 2; edge_count := 1; tail _ := [0%Z]; head _ := [1%Z]; weight _ := 1;
  demand := vector [0; s]; lambda := 0; mass := vector [0; m];
  at_least := listed None [Some 1]; at_most := listed None [Some 1] |}.

Definition halfway := {| point := vector [1; 1#2]; eta _ := [(0%Z, 1#2); (1%Z, -1#2)] |}.

Example a_general_pair_is_accepted : check (arrow 0 1) halfway = Some (1#4, 1#4).
Proof. now vm_compute. Qed.

Example a_minimizer_exists : minimizer (arrow 0 1) (point halfway).
Proof.
  destruct (bounds_enclose_the_optimum _ _ _ _ a_general_pair_is_accepted) as (_ & Hx & E & Lower).
  split; [easy|]. intros y Hy. rewrite E. auto.
Qed.

(** With a demand and no mass, vertex 1 rises for free. It cannot fall: the edge pulls it back. *)
Example a_free_set_is_accepted :
  check_unbounded (arrow 1 0) (Z.eqb 1) = true /\ check_unbounded (arrow (-1) 0) (Z.eqb 1) = false.
Proof. now vm_compute. Qed.

(** The error of x₁ = 0.9 is 0.16, and both |OPT - c| and E at the optimum are 1/4. *)
Definition too_high := {| point := vector [1; 9#10]; eta := eta halfway |}.

Example a_rival_decides_at_the_threshold :
  is_beaten (arrow 0 1) too_high (point halfway) 0 (63#100) = true /\
  is_beaten (arrow 0 1) too_high (point halfway) 0 (64#100) = false.
Proof. now vm_compute. Qed.

Definition no_guess (_ : Q) : Q := 0.

Example the_gate_decides_at_the_threshold :
  gate no_guess (arrow 0 1) halfway (point too_high) 0 (63#100) = Reject /\
  gate no_guess (arrow 0 1) halfway (point too_high) 0 (64#100) = Pass.
Proof. now vm_compute. Qed.

(** * Bars on the one edge, with vertex 2 as the anchor *)

Definition barrier (u : Q) := {|
  point := vector [u - (4#3); u - (4#3); -4#3];
  eta _ := [(0%Z, (1#2) * u); (1%Z, (1#2) * u); (2%Z, - u)] |}.

Definition bars_at_vertex_0 (low_u high_u : Q) :=
  option_map (fun bars => (low bars 0%Z, high bars 0%Z))
    (check_bars no_guess one_edge (fun _ => Some 2%Z) (point optimal)
       {| below := barrier low_u; above := barrier high_u |}).

Example barriers_must_lie_on_either_side :
  bars_at_vertex_0 1 3 = Some (Some (-1#3), Some (5#3)) /\ bars_at_vertex_0 1 (3#2) = None.
Proof. now vm_compute. Qed.

(** * One edge of four pins with g = (1, 2, 1), a source 0 and a sink 3 *)

Definition star (kind : cost_kind) : problem := {|
  cost := kind; split _ := Some [1; 2; 1]; vertex_count := 4; edge_count := 1;
  tail _ := [0; 1; 2; 3]%Z; head _ := [0; 1; 2; 3]%Z; weight _ := 1;
  demand _ := 0; lambda := 0; mass _ := 0;
  at_least := listed (Some 0) [Some 1]; at_most := listed (Some 0) [Some 1; Some 1; Some 1] |}.

Example a_spread_by_hand : spread (star Linear) 0%Z (vector [3; 10; 0; 7]) == 1 * 3 + 2 * 4 + 1 * 3.
Proof. now vm_compute. Qed.

Example a_least_cut_is_accepted :
  let flow _ := [(0%Z, 1); (3%Z, -1)] in
  check_cut (star Linear) (member [0%Z]) flow = Some 1 /\
  check_cut (star Linear) (member [0; 1]%Z) flow = None.
Proof. now vm_compute. Qed.

(** So bars are refused for counted edges under the quadratic cost. *)
Example a_squared_count_is_not_submodular :
  let '(x, y) := (vector [1; 0; 0; 0], vector [0; 1; 0; 0]) in
  let cost_at := edge_cost (star Quadratic) 0%Z in
  cost_at x + cost_at y < cost_at (join x y) + cost_at (meet x y).
Proof. now vm_compute. Qed.
