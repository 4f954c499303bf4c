(** The check of a support flow, which is extracted and run. *)

From Hypercert Require Export Check.

Record support_flow := {
  budget : edge -> Q; (* r *)
  pi : vertex -> Q;
  pi_plus : edge -> Q;
  pi_minus : edge -> Q;
  flow_mass : edge -> Q;
  flow_plus : pin_vector;
  flow_minus : pin_vector;
}.

Section Support.
Variables (p : problem) (x : vertex -> Q) (f : support_flow).

Definition is_undirected : bool :=
  all e in edges p,
    forallb (member (head p e)) (tail p e) && forallb (member (tail p e)) (head p e).

Definition on_pins (test : edge -> vertex -> bool) : bool :=
  all e in edges p, all v in tail p e, test e v.

Definition where_flowing (flow : pin_vector) (test : edge -> vertex -> bool) : bool :=
  all e in edges p,
    let is_pin := member (tail p e) in
    all entry in flow e, implb (not_zero (snd entry) && is_pin (fst entry)) (test e (fst entry)).

Definition not_negative (flow : pin_vector) : bool :=
  all e in edges p, all entry in flow e, 0 <=? snd entry.

(** x - π is the same on a component exactly when it is the same on the pins of each edge. *)
Definition offset (e : edge) : Q := let v := hd 0%Z (tail p e) in x v - pi f v.

Definition support_conditions :=
  let leaving := B p (flow_minus f) in
  let arriving := B p (flow_plus f) in
  let spread e := pi_plus f e - pi_minus f e in
  [(Flow_sign_mass, all e in edges p, 0 <=? flow_mass f e);
   (Flow_sign_plus, not_negative (flow_plus f));
   (Flow_sign_minus, not_negative (flow_minus f));
   (Flow_support_plus, only_on p (pins p) not_zero (flow_plus f));
   (Flow_support_minus, only_on p (pins p) not_zero (flow_minus f));
   (Conservation_plus, all e in edges p, total (flow_plus f e) snd =? flow_mass f e);
   (Conservation_minus, all e in edges p, total (flow_minus f e) snd =? flow_mass f e);
   (Conservation_vertex, all v in vertices p, arriving v - leaving v =? demand p v);
   (Potential_budget, all e in edges p, spread e <=? budget f e);
   (Potential_plus, on_pins (fun e v => pi f v <=? pi_plus f e));
   (Potential_minus, on_pins (fun e v => pi_minus f e <=? pi f v));
   (Slackness_mass, all e in edges p, (flow_mass f e =? 0) || (spread e =? budget f e));
   (Slackness_plus, where_flowing (flow_plus f) (fun e v => pi f v =? pi_plus f e));
   (Slackness_minus, where_flowing (flow_minus f) (fun e v => pi f v =? pi_minus f e));
   (X_potential, on_pins (fun e v => x v - pi f v =? offset e))].

(** The support value, if the flow proves it. *)
Definition check_support : option Q :=
  if is_well_formed p && is_undirected && hold support_conditions
  then Some (total (edges p) (fun e => budget f e * flow_mass f e))
  else None.

End Support.

(** * The graph of a support block

    If λ > 0, a block is about the grounded hypergraph (Proposition 6.1). Vertex n is the ground,
    and edge m + v joins v to it. Weights play no part in the support problem. *)

Definition grounded (p : problem) : problem :=
  let (n, m) := (vertex_count p, edge_count p) in
  let ground_demand := - total (vertices p) (demand p) in
  let with_ground side e := if (e <? m)%Z then side e else [e - m; n]%Z in
  {| cost := Quadratic; vertex_count := n + 1; edge_count := m + n; split _ := None;
     tail := with_ground (tail p); head := with_ground (head p); weight _ := 1;
     demand v := if (v <? n)%Z then demand p v else ground_demand;
     lambda := 0; mass _ := 0; at_least _ := None; at_most _ := None |}.
