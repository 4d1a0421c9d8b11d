(* The two losses, found by running the parsers. *)
From Coq Require Import Arith Lia.
From Flexz Require Import Statements.

Theorem greedy_lzw_loses_proof : greedy_lzw_loses.
Proof. vm_compute. repeat split; lia. Qed.

Theorem flexible_loses_without_prefixes_proof : flexible_loses_without_prefixes.
Proof.
  split; [|split].
  - intros a _. unfold word_list. now rewrite Nat.eqb_refl.
  - intros closed. discriminate (closed 0 2 3); reflexivity || lia.
  - vm_compute. repeat split; lia.
Qed.
