(** What the checker's tests mean, and that its fast functions compute the plain definitions. *)

From Hypercert Require Export Check Spread.

(** * From tests to facts *)

Lemma less_iff a b : (a <? b) = true <-> a < b.
Proof. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff. lra. Qed.

Lemma less_spec a b : BoolSpec (a < b) (b <= a) (a <? b).
Proof.
  pose proof (less_iff a b) as H. destruct (a <? b); constructor; [tauto|].
  apply Qnot_lt_le. now rewrite <- H.
Qed.

Lemma not_zero_iff q : not_zero q = true <-> ~ q == 0.
Proof. unfold not_zero. now rewrite negb_true_iff, <- not_true_iff_false, Qeq_bool_iff. Qed.

Lemma Some_injective {A} (a b : A) : Some a = Some b -> a = b.
Proof. congruence. Qed.

Lemma all_true {A} (test : A -> bool) l a : forallb test l = true -> In a l -> test a = true.
Proof. rewrite forallb_forall; auto. Qed.

(** Turns hypotheses that say that tests passed into what those tests mean. *)
Ltac facts := repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
  | H : (_ <? _) = true |- _ => apply less_iff in H
  | H : (_ <=? _) = true |- _ => apply Qle_bool_iff in H
  | H : (_ =? _) = true |- _ => apply Qeq_bool_iff in H
  | H : hold _ = true |- _ => unfold hold in H; cbn [forallb snd] in H
  end.

(** Applies to [a] every test that passed on all of a list that holds [a]. *)
Ltac facts_at Ha := repeat match goal with
  | H : forallb _ _ = true |- _ => apply (fun H => all_true _ _ _ H Ha) in H; cbv beta in H
  end; facts.

Lemma pins_In p e v : In v (pins p e) <-> In v (tail p e ++ head p e).
Proof. unfold pins. now rewrite distinct_In, rev_append_rev, !in_app_iff, <- in_rev. Qed.

Lemma nth_combine {A B} (a : A) (b : B) l : forall k t,
  (t < length l)%nat -> (t < length k)%nat -> nth t (combine l k) (a, b) = (nth t l a, nth t k b).
Proof. induction l as [|? l IH]; intros [|? k] [|t]; simpl; intros; try apply IH; easy || lia. Qed.

Lemma In_combine {A B} (a : A) (b : B) l k t :
  (t < length l)%nat -> (t < length k)%nat -> In (nth t l a, nth t k b) (combine l k).
Proof. intros. rewrite <- nth_combine by easy. apply nth_In. rewrite combine_length. lia. Qed.

Lemma is_concave_sound g : is_concave g = true -> is_splitting g.
Proof.
  intros Concave [|t] Ht%in_seq; [lia|]. destruct g as [|first rest]; cbn [length] in Ht; [lia|].
  eapply all_true in Concave; [|apply (In_combine 0 (0, 0) _ _ t)].
  1: rewrite nth_combine in Concave.
  2-5: rewrite ?combine_length, ?app_length; cbn [tl length]; lia.
  assert (After : nth t (rest ++ [0]) 0 = nth t rest 0).
  { clear. revert t. induction rest; intros [|t]; simpl; auto. now destruct t. }
  cbn [tl] in Concave. rewrite After in Concave. facts.
  rewrite Nat.add_1_r. now replace (S t - 1)%nat with t by lia.
Qed.

Lemma fits_sound tail head g : fits tail head g = true ->
  head = tail /\ NoDup tail /\ length tail = S (length g) /\ is_splitting g.
Proof.
  unfold fits. rewrite !andb_true_iff, !Nat.eqb_eq. intros [[[Same Once] Fits] Concave].
  destruct list_eq_dec; [|easy]. repeat apply conj; auto using is_concave_sound.
  apply (@NoDup_incl_NoDup _ (distinct tail)); [apply visit_all_spec | lia |].
  intros v. apply distinct_In.
Qed.

Lemma is_well_formed_sound p : is_well_formed p = true -> well_formed p.
Proof.
  unfold is_well_formed; intros; facts. split.
  - intros e He. now facts_at He.
  - intros e He. facts_at He. now destruct (tail p e), (head p e).
  - intros e v He [Hv|Hv]%in_app_or; facts_at He; facts_at Hv; apply positions_spec;
      unfold is_vertex in *; lia.
  - intros e g He G. facts_at He. rewrite G in *. now apply fits_sound.
  - easy.
  - intros v Hv. now facts_at Hv.
  - intros v a b Hv Ha Hb. facts_at Hv. rewrite Ha, Hb in *. simpl in *. now facts.
Qed.

Lemma only_on_sound p side property f e entry : only_on p side property f = true ->
  In e (edges p) -> In entry (f e) -> property (snd entry) = true -> In (fst entry) (side e).
Proof.
  unfold only_on; intros H He Hentry Hq. facts_at He. facts_at Hentry.
  rewrite Hq in H. now apply member_In.
Qed.

Lemma masses_M p v : masses p v == M p v.
Proof.
  unfold masses, M. destruct (lambda p =? 0) eqn:Lambda; [facts; rewrite Lambda; lra|].
  enough (E : degrees p v == degree p v) by now rewrite E.
  unfold degrees. rewrite collect_sum. apply sum_eq; intros e _.
  rewrite (sum_at _ _ (fun _ => weight p e)) by apply visit_all_spec.
  pose proof (pins_In p e v). now do 2 destruct in_dec; tauto || reflexivity.
Qed.

Lemma is_linear_spec p : BoolSpec (cost p = Linear) (cost p = Quadratic) (is_linear p).
Proof. unfold is_linear. now destruct (cost p); constructor. Qed.

Lemma root_above_spec guess q : 0 <= root_above guess q /\ q <= root_above guess q ^ 2.
Proof.
  unfold root_above. destruct (_ && _) eqn:Good; [now facts|].
  pose proof (Qabs_nonneg q). pose proof (Qle_Qabs q). cbn [Qpower Qpower_positive pow_pos]. nra.
Qed.

(** * Spreads and loads *)

Lemma weighted_drops_counted pins g x : length pins = S (length g) ->
  weighted_drops g (Sorting.sort (map x pins)) == counted pins g x.
Proof.
  unfold counted, ranked. rewrite <- (map_length x), <- sort_length.
  destruct (Sorting.sort (map x pins)) as [|first rest]; [easy|]. intros [= Fits].
  unfold weighted_drops. rewrite total_sum, (sum_by_position (0, (0, 0))), !combine_length.
  cbn [tl length]. replace (Nat.min _ _) with (length g) by lia.
  apply up_to_eq; intros [|t] Ht; [lia|]. replace (S t - 1)%nat with t by lia.
  rewrite !nth_combine, Nat.add_1_r by (rewrite ?combine_length; cbn [length]; lia). reflexivity.
Qed.

Lemma spread_value_spread p e x :
  well_formed p -> In e (edges p) -> spread_value p e x == spread p e x.
Proof.
  intros W He. unfold spread_value, spread. destruct (split p e) as [g|] eqn:G; [|easy].
  apply weighted_drops_counted. now apply (splits_fit p W e).
Qed.

Lemma edge_value_cost p e x :
  well_formed p -> In e (edges p) -> edge_value p e x == edge_cost p e x.
Proof.
  intros W He. unfold edge_value, edge_cost, price.
  destruct (cost p); now rewrite spread_value_spread.
Qed.

Lemma cut_value_cut p S : well_formed p -> cut_value p S == cut p S.
Proof.
  intros W. unfold cut_value. rewrite total_sum. apply sum_eq; intros e He.
  now rewrite spread_value_spread.
Qed.

Lemma running_sums_length values :
  forall so_far, length (running_sums so_far values) = length values.
Proof. induction values; simpl; auto. Qed.

Lemma running_sums_spec values : forall so_far t, (t < length values)%nat ->
  nth t (running_sums so_far values) 0 == so_far + up_to t (item values) + nth t values 0.
Proof.
  induction values as [|a rest IH]; intros so_far [|t] Ht; cbn [length running_sums nth] in *;
    try lia; rewrite ?IH, Qred_correct by lia; [cbn; lra|].
  enough (up_to (S t) (item (a :: rest)) == a + up_to t (item rest)) by lra.
  clear. induction t as [|t IH]; [cbn; lra|]. rewrite up_to_S, IH, up_to_S. cbn [item nth]. lra.
Qed.

Lemma top_le_steepest pins g eta t : length pins = S (length g) -> is_splitting g ->
  (1 <= t <= length g)%nat -> top pins eta t <= steepest g (Sorting.sort (map eta pins)) * item g t.
Proof.
  unfold top, ranked. rewrite <- (map_length eta), <- sort_length.
  set (sorted := Sorting.sort _). intros Fits Splitting Ht.
  destruct (Splitting t) as [Positive _]; [apply in_seq; lia|]. destruct t as [|t]; [lia|].
  assert (Pair : In (nth t (running_sums 0 sorted) 0, nth t g 0)
                    (combine (running_sums 0 sorted) g))
    by (apply In_combine; rewrite ?running_sums_length; lia).
  apply (le_largest (fun '(top, factor) => top / factor)) in Pair.
  eapply Qle_trans; [|apply Qmult_le_compat_r; [apply (Qle_trans _ _ _ Pair), Q.le_max_r | lra]].
  change (nth t g 0) with (item g (S t)).
  rewrite Qmult_comm, Qmult_div_r, running_sums_spec, up_to_S by (lia || lra). cbn [item nth]. lra.
Qed.
