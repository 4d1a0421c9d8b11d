(* With prefixes, the phrases at a end just at the positions up to reach a. *)
From Coq Require Import Arith List Lia.
From Flexz Require Import Statements.
Import ListNotations.

Lemma filter_seq_initial (f : nat -> bool) a len :
  (forall b c, a < b < c -> c <= a + len -> f c = true -> f b = true) ->
  exists k, k <= len /\ filter f (seq (S a) len) = seq (S a) k.
Proof.
  induction len as [|len IH]; intros closed; [now exists 0|].
  destruct IH as (k & Hk & E); [intros b c ? ?; apply closed; lia|].
  rewrite seq_S, filter_app, E. cbn [filter].
  destruct (f (S a + len)) eqn:F.
  - assert (k = len) as ->; [|exists (S len); now rewrite seq_S].
    destruct (Nat.eq_dec k len); [assumption|].
    enough (H : In (a + len) (seq (S a) k)) by (apply in_seq in H; lia).
    rewrite <- E, filter_In, in_seq. split; [lia|].
    apply (closed _ (S a + len)); auto; lia.
  - exists k. rewrite app_nil_r. auto.
Qed.

Lemma last_seq a k : last (seq (S a) k) a = a + k.
Proof. destruct k; [simpl|rewrite seq_S, last_last]; lia. Qed.

Section Reach.
  Context {n usable} (single : has_single_bytes n usable) (prefix : prefix_closed n usable).
  Notation reach := (reach n usable).

  Lemma ends_interval a : a <= n ->
    a <= reach a <= n /\ ends n usable a = seq (S a) (reach a - a).
  Proof using prefix.
    intros Ha. unfold Statements.reach, ends.
    destruct (filter_seq_initial (usable a) a (n - a)) as (k & Hk & ->).
    - intros b c ? ?. apply prefix; lia.
    - rewrite last_seq. split; [|f_equal]; lia.
  Qed.

  Lemma reach_bounds a : a <= n -> a <= reach a <= n.
  Proof using prefix. apply ends_interval. Qed.

  Lemma usable_iff_in_reach a b : a < b <= n -> usable a b = true <-> b <= reach a.
  Proof using prefix.
    intros H. destruct (ends_interval a) as [_ E]; [lia|].
    transitivity (In b (ends n usable a)).
    - unfold ends. rewrite filter_In, in_seq. intuition lia.
    - rewrite E, in_seq. lia.
  Qed.

  Lemma reach_advances a : a < n -> a < reach a.
  Proof using single prefix. intros H. apply usable_iff_in_reach; auto. Qed.
End Reach.
