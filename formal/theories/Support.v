(** Why a support flow makes x a maximizer. *)

From Hypercert Require Export Duality CheckSupport.

Section Support.
Variables (p : problem) (x : vertex -> Q) (f : support_flow).
Hypotheses (W : well_formed p) (Undirected : is_undirected p = true).

Lemma same_sides e v : In e (edges p) -> In v (tail p e) <-> In v (head p e).
Proof.
  intros He. apply (all_true _ _ _ Undirected), andb_prop in He as [Tail Head].
  split; intros Hv; apply member_In; eauto using all_true.
Qed.

Lemma flows_on_pins flow e entry : only_on p (pins p) not_zero flow = true -> In e (edges p) ->
  In entry (flow e) -> snd entry == 0 \/ not_zero (snd entry) = true /\ In (fst entry) (tail p e).
Proof.
  intros Support He Hentry. destruct (Qeq_dec (snd entry) 0) as [|Hq%not_zero_iff]; [auto|right].
  pose proof (only_on_sound _ _ _ _ _ _ Support He Hentry Hq) as Pin.
  rewrite pins_In, in_app_iff, <- same_sides in Pin by easy. tauto.
Qed.

Lemma pairing_between flow e y : only_on p (pins p) not_zero flow = true ->
  not_negative p flow = true -> In e (edges p) ->
  smallest y (head p e) * sum (flow e) snd <= pairing (flow e) y
  <= largest y (tail p e) * sum (flow e) snd.
Proof.
  unfold not_negative; intros Support Sign He. merge_sums.
  split; apply sum_le; intros entry Hentry; facts_at He; facts_at Hentry;
    (destruct (flows_on_pins flow e entry) as [->|[_ Pin]]; [easy.. | lra |]).
  - apply same_sides, (smallest_le y) in Pin; [nra | easy].
  - apply (le_largest y) in Pin. nra.
Qed.

Lemma pairing_where_tight flow level e : only_on p (pins p) not_zero flow = true ->
  where_flowing p flow (fun e v => pi f v =? level e) = true ->
  on_pins p (fun e v => x v - pi f v =? offset p x f e) = true -> In e (edges p) ->
  pairing (flow e) x == (level e + offset p x f e) * sum (flow e) snd.
Proof.
  unfold where_flowing, on_pins; intros Support Tight Offset He. merge_sums.
  apply sum_eq; intros entry Hentry.
  destruct (flows_on_pins flow e entry) as [->|[Hq Pin]]; [easy.. | lra |].
  facts_at He. facts_at Hentry. facts_at Pin.
  rewrite Hq, (proj2 (member_In _ _) Pin) in Tight. cbn [andb implb] in Tight. facts. nra.
Qed.

Hypothesis Conditions : hold (support_conditions p x f) = true.

Lemma work_by_edges y :
  work p y == Σ e in edges p, (pairing (flow_plus f e) y - pairing (flow_minus f e) y).
Proof.
  unfold support_conditions in Conditions; facts. rewrite <- sum_minus, <- !B_adjoint by easy.
  merge_sums. apply sum_eq; intros v Hv. facts_at Hv. nra.
Qed.

Lemma flows_carry_the_mass e : In e (edges p) ->
  sum (flow_plus f e) snd == flow_mass f e /\ sum (flow_minus f e) snd == flow_mass f e.
Proof.
  unfold support_conditions in Conditions; facts. intros He. facts_at He. now rewrite <- !total_sum.
Qed.

(** Proposition 4.3: no point within the budgets is worth more than a feasible flow costs. *)
Lemma a_flow_bounds_the_support_value y :
  within_budgets p (budget f) y -> work p y <= Σ e in edges p, budget f e * flow_mass f e.
Proof.
  intros Hy. rewrite work_by_edges. apply sum_le; intros e He.
  destruct (flows_carry_the_mass e He) as [Out Back].
  unfold support_conditions in Conditions; facts.
  destruct (pairing_between (flow_plus f) e y) as [_ Plus]; [easy..|].
  destruct (pairing_between (flow_minus f) e y) as [Minus _]; [easy..|].
  rewrite Out in Plus. rewrite Back in Minus.
  facts_at He. pose proof (Hy e He). pose proof (extremes_le_R p e y). nra.
Qed.

(** Lemma 4.5: feasible potentials keep x within the budgets. *)
Lemma potentials_are_within_the_budgets : within_budgets p (budget f) x.
Proof.
  unfold support_conditions, on_pins in Conditions; facts. intros e He. facts_at He.
  assert (Pins : forall v, In v (tail p e) ->
            pi_minus f e <= x v - offset p x f e <= pi_plus f e)
    by (intros v Hv; facts_at Hv; lra).
  apply R_le; auto.
  - destruct (sides_not_empty p W e He) as [Some_pin _]. destruct (tail p e) as [|v]; [easy|].
    specialize (Pins v (or_introl eq_refl)). lra.
  - intros u v Hu%Pins Hv. apply same_sides, Pins in Hv; [lra | easy].
Qed.

(** Corollary 4.6. *)
Lemma slackness_gives_equal_values : work p x == Σ e in edges p, budget f e * flow_mass f e.
Proof.
  rewrite work_by_edges. apply sum_eq; intros e He.
  destruct (flows_carry_the_mass e He) as [Out Back].
  unfold support_conditions in Conditions; facts.
  rewrite (pairing_where_tight (flow_plus f) (pi_plus f)),
    (pairing_where_tight (flow_minus f) (pi_minus f)), Out, Back by easy.
  facts_at He.
  match goal with H : _ || _ = true |- _ => apply orb_prop in H as [H|H] end; facts; nra.
Qed.

End Support.
