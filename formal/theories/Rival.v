(** Why a better point can prove that x fails the tolerance. *)

From Hypercert Require Export Duality.

Lemma is_beaten_sound p c rival atol rtol y : is_beaten p c rival atol rtol = true ->
  minimizer p y -> atol + rtol * Qabs (P p y - constant p) < P p (point c) - P p y.
Proof.
  unfold is_beaten. destruct (upper_bound p (point c)) as [upper|] eqn:Upper; [|easy].
  destruct (upper_bound p rival) as [better|] eqn:Better; [|easy].
  apply upper_bound_sound in Upper as (W & _ & ->), Better as (_ & Hr & Better).
  set (ceiling := if forallb _ _ then _ else _). intros Tests [Hy Least]. facts.
  assert (Ceiling : P p y <= ceiling <= better).
  { pose proof (Least rival Hr). unfold ceiling. destruct forallb eqn:Free; [|lra].
    enough (P p y <= 0) by (by_cases; lra).
    rewrite <- (P_at_zero p (fun _ => 0)) by easy. apply Least. intros v Hv. facts_at Hv.
    now destruct (at_least p v), (at_most p v). }
  clearbody ceiling. rewrite fixed_part_constant in *. set (k := constant p) in *.
  pose proof (proj1 (Qabs_Qle_condition (ceiling - k) _) (Qle_refl _)).
  apply Qabs_case; intros Sign; [nra|].
  match goal with H : _ || _ = true |- _ => apply orb_prop in H as [Small|Bounded] end.
  - facts. nra.
  - destruct (lower_bound p (eta c)) as [lower|] eqn:Lower; [|easy]. facts.
    pose proof (lower_bound_sound _ _ _ Lower y Hy). rewrite fixed_part_constant in Bounded.
    fold k in Bounded. rewrite Qabs_neg in Bounded by lra. destruct (Qlt_le_dec 1 rtol); nra.
Qed.
