(* The sliding window finds the flexible cuts. Every step but the last moves the
   window's start, its end or the limit forward, and none of the three passes n. *)
From Coq Require Import Arith Bool List Lia.
From Flexz Require Import Statements Reach Flexible.
Import ListNotations.

Lemma first_in_seq (f : nat -> bool) len : forall low,
  let x := hd (low + len) (filter f (seq low len)) in
  low <= x <= low + len /\ (x < low + len -> f x = true) /\ forall y, low <= y < x -> f y = false.
Proof.
  induction len as [|len IH]; intros low; simpl; [repeat split; intros; lia|].
  destruct (f low) eqn:F; simpl; [repeat split; intros; auto; lia|].
  rewrite <- Nat.add_succ_comm. destruct (IH (S low)) as (Hx & found & skipped).
  split; [lia|]. split; [assumption|].
  intros y Hy. destruct (Nat.eq_dec y low) as [->|]; [assumption|]. apply skipped. lia.
Qed.

Section Window.
  Context {n usable} (single : has_single_bytes n usable) (prefix : prefix_closed n usable).
  Notation reach := (reach n usable).

  Lemma contract_skips_shorter a b : a < b <= n ->
    let x := contract usable a b in
    a < x <= b /\ b <= reach x /\ forall y, a < y < x -> reach y < b.
  Proof using prefix.
    intros H x. pose proof (first_in_seq (fun x => usable x b) (b - S a) (S a)) as F.
    replace (S a + (b - S a)) with b in F by lia. fold (contract usable a b) in F. fold x in F.
    destruct F as (Hx & found & skipped). split; [lia|]. split.
    - destruct (le_lt_dec b x); [pose proof (reach_bounds prefix x); lia|].
      apply (usable_iff_in_reach prefix); auto; lia.
    - intros y Hy. apply Nat.nle_gt. rewrite <- (usable_iff_in_reach prefix), skipped by lia. easy.
  Qed.

  Lemma extends_iff_in_reach a b : a <= b <= n ->
    reflect (b < reach a) ((b <? n) && usable a (S b)).
  Proof using prefix.
    intros H. apply iff_reflect. rewrite andb_true_iff, Nat.ltb_lt.
    pose proof (reach_bounds prefix a). destruct (le_lt_dec n b); [lia|].
    rewrite (usable_iff_in_reach prefix); lia.
  Qed.

  (* The window is a phrase, and no start that it has passed reaches beyond it. *)
  Definition invariant limit a b :=
    a <= limit <= b /\ b <= n /\ b <= reach a /\ forall x, x < a -> reach x <= b.

  Definition steps_left limit a b := (n - limit) + (n - a) + (n - b) + 1.

  Lemma slide_follows_flexible fuel : forall limit a b c cut_fuel,
    invariant limit a b -> steps_left limit a b <= fuel ->
    last_maximum reach 0 limit c -> n <= c + cut_fuel ->
    let steps := slide n usable fuel limit a b in
    cuts_of steps = c :: cuts_from n (flexible_cut n usable) cut_fuel c /\
    length steps <= steps_left limit a b.
  Proof using single prefix.
    unfold invariant, steps_left.
    induction fuel as [|fuel IH]; intros limit a b c cut_fuel (Ha & Hb & Hr & passed) Hf C Hc; [lia|].
    cbn [slide]. destruct (Nat.eqb_spec limit n) as [->|Hl].
    { rewrite (farthest_at_end prefix c C), cuts_from_end. simpl. split; [reflexivity|lia]. }
    pose proof (reach_bounds prefix a). pose proof (reach_advances single prefix a).
    destruct (extends_iff_in_reach a b); [lia| |].
    { destruct (IH limit a (S b) c cut_fuel) as [E L]; try assumption; try lia.
      - repeat split; try lia. intros x Hx. specialize (passed x). lia.
      - split; [exact E|simpl; lia]. }
    destruct (contract_skips_shorter a b) as (Hx & Rx & skipped); [lia|].
    assert (behind : forall y, y < contract usable a b -> reach y <= b).
    { intros y Hy. specialize (passed y). specialize (skipped y).
      destruct (Nat.eq_dec y a) as [->|]; lia. }
    destruct (Nat.leb_spec (contract usable a b) limit).
    { destruct (IH limit (contract usable a b) b c cut_fuel) as [E L]; try assumption; try lia.
      - repeat split; assumption || lia.
      - split; [exact E|simpl; lia]. }
    assert (c = a) as ->.
    { apply (last_maximum_unique _ _ _ _ _ C). split; [lia|].
      intros y Hy. specialize (behind y). specialize (skipped y). lia. }
    destruct cut_fuel as [|cut_fuel]; [lia|]. pose proof (cut_bounds single prefix a).
    destruct (IH b a b (flexible_cut n usable a) cut_fuel) as [E L]; try lia.
    - repeat split; assumption || lia.
    - replace b with (reach a) by lia. apply (cut_stays_farthest prefix limit); [lia|assumption].
    - simpl. destruct (Nat.ltb_spec a n); [|lia]. split; [now rewrite E|lia].
  Qed.
End Window.

Theorem window_is_flexible_and_linear_proof : window_is_flexible_and_linear.
Proof.
  intros n usable fuel single prefix ample.
  replace (3 * n + 1) with (@steps_left n 0 0 0) by (unfold steps_left; lia).
  apply (slide_follows_flexible single prefix).
  - repeat split; intros; lia.
  - unfold steps_left. lia.
  - apply last_maximum_alone.
  - lia.
Qed.
