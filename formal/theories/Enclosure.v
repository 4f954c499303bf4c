(** From two barriers to bounds on both sides, and to how far a point is from the minimizers. *)

From Hypercert Require Export Barriers Convexity.

Lemma same_anchor_eq a b : same_anchor a b = true <-> a = b.
Proof. destruct a, b; simpl; rewrite ?Z.eqb_eq; intuition congruence. Qed.

Lemma absent_None q : absent q = true -> q = None.
Proof. now destruct q. Qed.

Lemma is_anchoring_sound p anchor : is_anchoring p anchor = true -> anchoring p anchor.
Proof.
  unfold is_anchoring. intros [Vertices Edges]%andb_prop. split.
  - intros v a Hv Ha. facts_at Hv. rewrite Ha in Vertices. facts. rewrite <- masses_M.
    repeat split; auto using absent_None. now apply same_anchor_eq.
  - intros e He. facts_at He. exists (anchor (hd 0%Z (tail p e))).
    intros v [Hv|Hv]%in_app_or; facts_at Hv; now apply same_anchor_eq.
Qed.

Section Anchors.
Variables (p : problem) (anchor : vertex -> option vertex).
Hypotheses (W : well_formed p) (Anchoring : anchoring p anchor).

Lemma lifted_feasible k y : feasible p y -> feasible p (lifted anchor k y).
Proof.
  intros Hy v Hv. unfold lifted. destruct (anchor v) as [a|] eqn:Ha.
  - now destruct (proj1 Anchoring v a Hv Ha) as (_ & _ & -> & ->).
  - destruct (Hy v Hv) as [A B]. split; intros c Hc; rewrite Qplus_0_r; auto.
Qed.

Lemma lifted_value k y : P p (lifted anchor k y) == P p y - work p (lifted anchor k (fun _ => 0)).
Proof.
  rewrite !P_by_terms. etransitivity; [|apply Qplus_assoc]. apply Qplus_comp.
  - apply sum_eq; intros e He. destruct (proj2 Anchoring e He) as [same Same].
    assert (Spread : spread p e (lifted anchor k y) == spread p e y).
    { apply (spread_shifted p e W He (match same with Some a => k a | None => 0 end)).
      intros v Hv. unfold lifted. now rewrite Same. }
    unfold edge_cost, price. destruct (cost p); now rewrite Spread.
  - unfold work. etransitivity; [|symmetry; apply sum_minus]. apply sum_eq; intros v Hv.
    unfold lifted. destruct (anchor v) as [a|] eqn:Ha; [|ring].
    destruct (proj1 Anchoring v a Hv Ha) as (_ & -> & _). ring.
Qed.

(** If lifting cost anything, lifting the other way would gain as much. *)
Lemma lifted_minimizer k y : minimizer p y -> minimizer p (lifted anchor k y).
Proof.
  intros [Hy Least]. split; [now apply lifted_feasible|]. intros z Hz%Least.
  pose proof (Least _ (lifted_feasible (fun a => - k a) y Hy)) as Opposite.
  rewrite lifted_value in *.
  enough (work p (lifted anchor k (fun _ => 0))
          + work p (lifted anchor (fun a => - k a) (fun _ => 0)) == 0) by lra.
  unfold work, lifted. merge_sums. apply sum_zero; intros v _. destruct (anchor v); ring.
Qed.

Lemma held_well_formed x : well_formed (held p anchor x).
Proof.
  split; try apply W. cbn [held at_least at_most]. intros v a b Hv.
  destruct same_anchor; [intros [= <-] [= <-]; lra | now apply (bounds_in_order p W)].
Qed.

Lemma held_feasible x y : feasible (held p anchor x) y <->
  feasible p y /\ forall v, In v (vertices p) -> anchor v = Some v -> y v == x v.
Proof.
  unfold feasible. cbn [held at_least at_most]. split.
  - intros Hy. split; intros v Hv; specialize (Hy v Hv).
    + destruct same_anchor eqn:Own; [apply same_anchor_eq in Own | easy].
      now destruct (proj1 Anchoring v v Hv Own) as (_ & _ & -> & ->).
    + intros Own%same_anchor_eq. rewrite Own in Hy. apply Qle_antisym; now apply Hy.
  - intros [Hy Agrees] v Hv. destruct same_anchor eqn:Own; [apply same_anchor_eq in Own | auto].
    split; intros ? [= <-]; rewrite Agrees by easy; lra.
Qed.

Lemma aligned_minimizer x y : minimizer p y -> minimizer (held p anchor x) (aligned anchor x y).
Proof.
  intros [Feasible Least]%(lifted_minimizer (fun a => x a - y a)). split.
  - apply held_feasible. split; [easy|]. intros v _ Own. unfold aligned, lifted. rewrite Own. ring.
  - intros z [Hz _]%held_feasible. exact (Least z Hz).
Qed.

End Anchors.

(** Every minimizer, once it is aligned with x, lies within the bars. *)
Definition encloses p anchor x (bars : enclosure) : Prop :=
  forall y v, minimizer p y -> In v (vertices p) ->
    between (low bars v) (high bars v) (aligned anchor x y v).

Lemma check_bars_sound guess p anchor x proof bars :
  check_bars guess p anchor x proof = Some bars ->
  well_formed p /\ anchoring p anchor /\ encloses p anchor x bars.
Proof.
  unfold check_bars. destruct (_ && _) eqn:Tests; [intros <-%Some_injective | easy].
  rewrite !andb_true_iff in Tests.
  destruct Tests as [[[[W%is_well_formed_sound Anchoring%is_anchoring_sound] Submodular] Low] High].
  split; [easy | split; [easy|]]. intros y v Hy%(aligned_minimizer p anchor W Anchoring x) Hv.
  pose proof (limit_sound _ (held_well_formed p anchor W x) Submodular) as Limit.
  split; cbn [low high]; intros c Hc; eapply Limit in Hc; eauto; cbn [sign] in Hc; lra.
Qed.

Section Errors.
Variables (p : problem) (anchor : vertex -> option vertex) (x : vertex -> Q) (bars : enclosure).
Hypothesis Encloses : encloses p anchor x bars.
Variable y : vertex -> Q.
Hypothesis Hy : minimizer p y.

Lemma reach_sound z v r :
  In v (vertices p) -> reach bars z v = Some r -> Qabs (z v - aligned anchor x y v) <= r.
Proof.
  intros Hv. destruct (Encloses y v Hy Hv) as [A B]. unfold reach.
  destruct (low bars v) as [a|], (high bars v) as [b|]; try easy. intros <-%Some_injective.
  specialize (A a eq_refl). specialize (B b eq_refl). apply Qabs_Qle_condition. by_cases; lra.
Qed.

Lemma error_at_most_sound k z r v : error_at_most p anchor bars k z = Some r -> In v (vertices p) ->
  Qabs (z v - lifted anchor k (aligned anchor x y) v) <= r.
Proof.
  unfold error_at_most. destruct forallb eqn:Known; [intros <-%Some_injective Hv | easy].
  facts_at Hv. eapply Qle_trans; [|apply le_largest, Hv]. cbv beta.
  destruct reach as [r|] eqn:Reach; [apply reach_sound in Reach; [|easy] | easy].
  eapply Qle_trans, Reach. apply Qle_lteq; right. apply Qabs_wd. unfold lifted at 1 2.
  destruct (anchor v); ring.
Qed.

Lemma miss_sound partner z t v : 0 <= t -> In v (vertices p) ->
  (forall v, In v (vertices p) -> Qabs (z v - y v) <= t) -> miss p anchor bars partner z v <= t.
Proof.
  intros Ht Hv Near. unfold miss. destruct (Encloses y v Hy Hv) as [A B].
  pose proof (Near v Hv) as Here%Qabs_Qle_condition. unfold aligned, lifted in A, B.
  destruct (anchor v) as [first|].
  - destruct (low bars v) as [a|], (high bars (partner v)) as [b|] eqn:High; try easy.
    cbn [option_map]. destruct (_ && _) eqn:Same; [|easy].
    apply andb_prop in Same as [Range Same%same_anchor_eq]. unfold is_vertex in Range.
    assert (Hw : In (partner v) (vertices p)) by (apply positions_spec; lia).
    apply (Encloses y _ Hy Hw) in High. unfold aligned, lifted in High. rewrite Same in High.
    pose proof (Near _ Hw) as There%Qabs_Qle_condition. specialize (A a eq_refl). lra.
  - apply Q.max_lub; [destruct (low bars v) as [c|] | destruct (high bars v) as [c|]]; try easy;
      [specialize (A c eq_refl) | specialize (B c eq_refl)]; cbn [option_map or_zero]; lra.
Qed.

Lemma error_at_least_sound partner z t : 0 <= t ->
  (forall v, In v (vertices p) -> Qabs (z v - y v) <= t) ->
  error_at_least p anchor bars partner z <= t.
Proof.
  intros Ht Near. apply Q.max_lub; [easy|].
  destruct (list_eq_dec Z.eq_dec (vertices p) []) as [->|Some_vertex]; [easy|].
  destruct (largest_spec (miss p anchor bars partner z) _ Some_vertex) as (v & Hv & -> & _).
  now apply miss_sound.
Qed.

End Errors.

Lemma error_bar_sound guess p anchor x gap bars y v r :
  well_formed p -> anchoring p anchor -> (forall b, bars = Some b -> encloses p anchor x b) ->
  feasible p x -> minimizer p y -> P p x - P p y <= gap -> In v (vertices p) ->
  error_bar guess p anchor x gap bars v = Some r -> Qabs (x v - aligned anchor x y v) <= r.
Proof.
  intros W Anchoring Encloses Hx Hy Gap Hv. revert r. apply lesser_bounds; intros r.
  { destruct bars as [b|]; [eauto using reach_sound | easy]. }
  unfold is_fixed. destruct fixed_value eqn:Fixed; [|destruct (less_spec 0 (masses p v)); [|easy]];
    intros <-%Some_injective; apply Qabs_Qle_condition.
  - enough (x v == aligned anchor x y v) by lra.
    apply (fixed_vertices_agree (held p anchor x)); [| | easy | congruence].
    + now apply held_feasible.
    + now apply aligned_minimizer.
  - pose proof (lifted_minimizer p anchor W Anchoring (fun a => x a - y a) y Hy) as Hz.
    fold (aligned anchor x y) in Hz. set (z := aligned anchor x y) in *.
    pose proof (distance_to_a_minimizer p W x z Hx Hz). pose proof (proj2 Hy z (proj1 Hz)).
    pose proof (vertex_share_of_distance p W x z v Hv) as Share. rewrite <- masses_M in Share.
    destruct (root_above_spec guess (2 * gap / masses p v)) as [Hr Root].
    apply within_root; [easy|]. eapply Qle_trans, Root. apply Qle_shift_div_l; lra.
Qed.
