(* Flexible parsing is minimal: each of its cuts reaches at least as far as any
   position that another parse can get to with as many phrases. *)
From Coq Require Import Arith List Lia.
From Flexz Require Import Statements Reach.
Import ListNotations.

(* c is the last position from low to high at which f is greatest. *)
Definition last_maximum (f : nat -> nat) low high c :=
  low <= c <= high /\ forall x, low <= x <= high -> f x <= f c /\ (c < x -> f x < f c).

Lemma last_maximum_unique f low high c d :
  last_maximum f low high c -> last_maximum f low high d -> c = d.
Proof. intros [Hc C] [Hd D]. specialize (C d Hd). specialize (D c Hc). lia. Qed.

Lemma last_maximum_alone f a : last_maximum f a a a.
Proof. split; [lia|]. intros x ?. replace x with a; lia. Qed.

Lemma fold_finds_last_maximum f a k : last_maximum f a (a + k)
  (fold_left (fun best b => if f best <=? f b then b else best) (seq (S a) k) a).
Proof.
  induction k as [|k IH]; [rewrite Nat.add_0_r; apply last_maximum_alone|].
  rewrite seq_S, fold_left_app. set (c := fold_left _ (seq _ _) _) in *.
  destruct IH as [Hc C]. cbn [fold_left].
  destruct (Nat.leb_spec (f c) (f (S a + k))); (split; [lia|]); intros x Hx;
    specialize (C x); destruct (Nat.eq_dec x (S a + k)) as [->|]; lia.
Qed.

Section Flexible.
  Context {n usable} (single : has_single_bytes n usable) (prefix : prefix_closed n usable).
  Notation reach := (reach n usable).
  Notation cut := (flexible_cut n usable).

  Lemma cut_is_last_maximum a : a <= n -> last_maximum reach a (reach a) (cut a).
  Proof using prefix.
    intros Ha. unfold flexible_cut. destruct (ends_interval prefix a Ha) as [? ->].
    replace (reach a) with (a + (reach a - a)) at 1 by lia. apply fold_finds_last_maximum.
  Qed.

  Lemma cut_bounds a : a < n -> a < cut a <= reach a /\ reach a <= n.
  Proof using single prefix.
    intros Ha. destruct (cut_is_last_maximum a) as [Hc C]; [lia|].
    pose proof (reach_advances single prefix a Ha).
    pose proof (reach_bounds prefix a). pose proof (reach_bounds prefix (reach a)).
    specialize (C (reach a)). destruct (Nat.eq_dec (cut a) a) as [E|]; [rewrite E in *|]; lia.
  Qed.

  (* The invariant: a cut is the best of all positions up to some limit. *)
  Lemma cut_stays_farthest limit a : a < n ->
    last_maximum reach 0 limit a -> last_maximum reach 0 (reach a) (cut a).
  Proof using prefix.
    intros Ha [Hl A]. destruct (cut_is_last_maximum a) as [Hc C]; [lia|].
    split; [lia|]. intros x Hx. pose proof (A x). pose proof (C x). pose proof (C a). lia.
  Qed.

  Lemma farthest_at_end a : last_maximum reach 0 n a -> a = n.
  Proof using prefix.
    intros [Ha A]. specialize (A n).
    pose proof (reach_bounds prefix a). pose proof (reach_bounds prefix n). lia.
  Qed.

  Lemma cuts_from_end next fuel : cuts_from n next fuel n = [].
  Proof using. destruct fuel; simpl; now rewrite ?Nat.ltb_irrefl. Qed.

  Lemma flexible_valid fuel : forall a, a <= n <= a + fuel ->
    valid_from n usable a (cuts_from n cut fuel a).
  Proof using single prefix.
    induction fuel as [|fuel IH]; intros a Ha; simpl; [lia|].
    destruct (Nat.ltb_spec a n) as [H|]; simpl; [|lia].
    pose proof (cut_bounds a H).
    split; [lia|]. split; [apply (usable_iff_in_reach prefix)|apply IH]; lia.
  Qed.

  Lemma flexible_never_behind other : forall x limit a fuel,
    valid_from n usable x other -> x <= limit <= n -> last_maximum reach 0 limit a ->
    length (cuts_from n cut fuel a) <= length other.
  Proof using prefix.
    induction other as [|y other IH]; simpl; intros x limit a fuel V Hx A.
    - replace limit with n in A by lia. now rewrite (farthest_at_end a A), cuts_from_end.
    - destruct V as (Hy & U & V). apply (usable_iff_in_reach prefix) in U; [|lia].
      destruct fuel; simpl; [lia|]. destruct (Nat.ltb_spec a n); simpl; [|lia].
      apply le_n_S, (IH y (reach a)); [assumption| |now apply (cut_stays_farthest limit)].
      pose proof (proj2 A x). pose proof (reach_bounds prefix a). lia.
  Qed.
End Flexible.

Theorem flexible_is_minimal_proof : flexible_is_minimal.
Proof.
  intros n usable single prefix. split.
  - apply (flexible_valid single prefix). lia.
  - intros other V. apply (flexible_never_behind prefix other 0 0); [assumption|lia|].
    apply last_maximum_alone.
Qed.
