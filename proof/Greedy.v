(* With suffixes, reach never falls, so the flexible cut is the greedy one. *)
From Coq Require Import Arith List Lia.
From Flexz Require Import Statements Reach Flexible.

Section Greedy.
  Context {n usable} (prefix : prefix_closed n usable) (suffix : suffix_closed n usable).
  Notation reach := (reach n usable).

  Lemma reach_monotone a b : a < b <= n -> reach a <= reach b.
  Proof using prefix suffix.
    intros H. pose proof (reach_bounds prefix a). pose proof (reach_bounds prefix b).
    destruct (le_lt_dec (reach a) b); [lia|].
    apply (usable_iff_in_reach prefix); [lia|]. apply (suffix a); [lia..|].
    apply (usable_iff_in_reach prefix); lia.
  Qed.

  Lemma flexible_cut_is_reach a : a <= n -> flexible_cut n usable a = reach a.
  Proof using prefix suffix.
    intros Ha. destruct (cut_is_last_maximum prefix a Ha) as [Hc C].
    specialize (C (reach a)). pose proof (reach_bounds prefix a).
    pose proof (reach_monotone (flexible_cut n usable a) (reach a)). lia.
  Qed.

  Lemma greedy_is_flexible fuel : forall a,
    cuts_from n reach fuel a = cuts_from n (flexible_cut n usable) fuel a.
  Proof using prefix suffix.
    induction fuel as [|fuel IH]; intros a; simpl; [reflexivity|].
    destruct (Nat.ltb_spec a n); [|reflexivity]. now rewrite flexible_cut_is_reach, IH by lia.
  Qed.
End Greedy.

Theorem greedy_is_minimal_with_suffixes_proof : greedy_is_minimal_with_suffixes.
Proof.
  intros n usable single prefix suffix. unfold greedy.
  rewrite (greedy_is_flexible prefix suffix). now apply flexible_is_minimal_proof.
Qed.
