(** Under the linear cost, with no mass, P at a set is its cut less its demand. *)

From Hypercert Require Export Duality.

Lemma P_of_a_set p S : cost p = Linear -> (forall v, In v (vertices p) -> M p v == 0) ->
  P p (indicator S) == cut p S - supply p S.
Proof.
  intros Cost Massless. unfold P, edge_cost, price. rewrite Cost. fold (cut p S).
  rewrite (sum_zero (vertices p)) by (intros v Hv; rewrite (Massless v Hv); ring).
  enough (work p (indicator S) == supply p S) by lra.
  apply sum_eq; intros v _. unfold indicator. destruct (S v); ring.
Qed.

Lemma check_cut_sound p S currents value : check_cut p S currents = Some value ->
  feasible p (indicator S) /\ cut p S - supply p S == value /\
  forall T, feasible p (indicator T) -> value <= cut p T - supply p T.
Proof.
  unfold check_cut. destruct check as [[lower upper]|] eqn:Check; [|easy].
  apply check_sound in Check as (W & Feasible & Upper & Lower). cbn [point] in *.
  destruct (_ && _) eqn:Tests; [intros <-%Some_injective; facts | easy].
  assert (Value : forall T, P p (indicator T) == cut p T - supply p T).
  { intros T. apply P_of_a_set; [now destruct (is_linear_spec p)|].
    intros v Hv. facts_at Hv. now rewrite <- masses_M. }
  split; [easy|]. split; [now rewrite <- Value|]. intros T HT%Lower. rewrite <- Value. lra.
Qed.

Lemma a_part_has_less_cut p kept (part T : vertex -> bool) : well_formed p ->
  (forall e v, In e (edges p) -> kept e = true -> In v (tail p e ++ head p e) -> part v = true) ->
  cut_among p kept (fun v => T v && part v) <= cut p T.
Proof.
  intros W Pins. apply sum_le; intros e He. destruct (kept e) eqn:Kept.
  - rewrite (spread_shifted p e W He 0 (indicator T)); [lra|].
    intros v Hv. unfold indicator. rewrite (Pins e v He Kept Hv), andb_true_r. lra.
  - auto using Qmult_le_0_compat, Qlt_le_weak, weight_positive, spread_not_negative.
Qed.
