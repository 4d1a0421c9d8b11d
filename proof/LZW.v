(* LZW is closed under prefixes: a phrase less its last byte was added at least
   one byte sooner, which makes up for its ending one byte sooner. *)
From Coq Require Import Arith NArith Bool List Lia.
From Flexz Require Import Statements Flexible.
Import ListNotations.

Lemma same_spec p : forall q, reflect (p = q) (same p q).
Proof.
  induction p as [|c p IH]; intros [|d q]; simpl; try now constructor.
  destruct (N.eqb_spec c d), (IH q); constructor; congruence.
Qed.

Definition known_before (added : list N -> option nat) p j :=
  length p <= 1 \/ exists i, added p = Some i /\ i < j.

Definition prefixes_come_first added :=
  forall p c j, added (p ++ [c]) = Some j -> known_before added p j.

Lemma lzw_read_keeps_order unread : forall added current j,
  prefixes_come_first added -> known_before added current j ->
  (forall p i, added p = Some i -> i < j) ->
  prefixes_come_first (lzw_read added current j unread).
Proof.
  induction unread as [|c unread IH]; intros added current j order known past; [assumption|].
  assert (past' : forall p i, added p = Some i -> i < S j) by (intros p i ?%past; lia).
  cbn [lzw_read]. destruct current as [|first rest]; [apply IH; auto; now left|].
  set (current := first :: rest) in *. destruct (added (current ++ [c])) as [i|] eqn:found.
  { apply IH; auto. right. eauto. }
  set (grown := fun p => if same p _ then _ else _).
  assert (kept : forall p i, known_before added p i -> known_before grown p i).
  { intros p i [short|(h & E & ?)]; [now left|right]. exists h. unfold grown.
    destruct (same_spec p (current ++ [c])); [congruence|auto]. }
  apply IH; [|now left|].
  - intros p d i E. apply kept. unfold grown in E.
    destruct (same_spec (p ++ [d]) (current ++ [c])) as [new|]; [|eauto].
    apply app_inj_tail in new as [-> _]. now injection E as <-.
  - intros p i. unfold grown. destruct (same _ _); [intros [= <-]; lia|apply past'].
Qed.

Lemma firstn_snoc {A} k : forall l : list A, k < length l ->
  exists c, firstn (S k) l = firstn k l ++ [c].
Proof.
  induction k as [|k IH]; intros [|x l] H; simpl in H; try lia; [now exists x|].
  destruct (IH l) as [c E]; [lia|]. exists c. now rewrite firstn_cons, E.
Qed.

Lemma slice_snoc text a b : a <= b < length text ->
  exists c, slice text a (S b) = slice text a b ++ [c].
Proof.
  intros H. unfold slice. rewrite Nat.sub_succ_l by lia. apply firstn_snoc. rewrite skipn_length. lia.
Qed.

Lemma lzw_drop_last text a b : a < b < length text ->
  lzw text a (S b) = true -> lzw text a b = true.
Proof.
  intros H. unfold lzw. set (added := lzw_read _ _ _ _).
  assert (order : prefixes_come_first added) by (apply lzw_read_keeps_order; [easy|left; auto|easy]).
  rewrite !orb_true_iff, !Nat.eqb_eq. intros [|U]; [lia|].
  destruct (slice_snoc text a b) as [c E]; [lia|]. rewrite E in U.
  destruct (added (_ ++ _)) as [j|] eqn:found; [apply Nat.ltb_lt in U|discriminate].
  destruct (order _ _ _ found) as [short|(i & -> & ?)].
  - left. unfold slice in short. rewrite firstn_length, skipn_length in short. lia.
  - right. apply Nat.ltb_lt. lia.
Qed.

Theorem lzw_meets_the_conditions_proof : lzw_meets_the_conditions.
Proof.
  intros text. split.
  - intros a _. unfold lzw. now rewrite Nat.eqb_refl.
  - intros a b c [Hab Hbc]. induction Hbc as [|c Hbc IH]; intros Hc U.
    + apply lzw_drop_last; [lia|assumption].
    + apply IH; [lia|]. apply lzw_drop_last; [lia|assumption].
Qed.

Theorem flexible_lzw_is_minimal_proof : flexible_lzw_is_minimal.
Proof. intros text. apply flexible_is_minimal_proof; apply lzw_meets_the_conditions_proof. Qed.
