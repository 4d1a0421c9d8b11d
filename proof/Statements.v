(* Every definition and every claim. The other files only prove the claims.

   A text has n bytes, and a..b means those from a up to but not including b.
   [usable a b] says that one code may stand for a..b. It is given no cuts, so
   the dictionary may change along the text, but not with the output parse. *)
From Coq Require Import Arith NArith Bool String List.
Import ListNotations.

Section Parsing.
  Variables (n : nat) (usable : nat -> nat -> bool).

  Definition has_single_bytes := forall a, a < n -> usable a (S a) = true.
  Definition prefix_closed := forall a b c,
    a < b < c -> c <= n -> usable a c = true -> usable a b = true.
  Definition suffix_closed := forall a b c,
    a < b < c -> c <= n -> usable a c = true -> usable b c = true.

  (* A parse is the list of its cuts: the end of each phrase. *)
  Fixpoint valid_from a cuts :=
    match cuts with
    | [] => a = n
    | b :: rest => a < b <= n /\ usable a b = true /\ valid_from b rest
    end.
  Definition valid := valid_from 0.
  Definition minimal cuts :=
    valid cuts /\ forall other, valid other -> length cuts <= length other.

  (* The ends of the phrases at a, rising, and the last of them. reach n = n. *)
  Definition ends a := filter (usable a) (seq (S a) (n - a)).
  Definition reach a := last (ends a) a.

  (* The end with the farthest reach. A tie goes to the longer phrase. *)
  Definition flexible_cut a :=
    fold_left (fun best b => if reach best <=? reach b then b else best) (ends a) a.

  (* Coq wants a bound on every loop: here and below, that is the fuel. *)
  Fixpoint cuts_from (next : nat -> nat) fuel a :=
    match fuel with
    | 0 => []
    | S fuel => if a <? n then let b := next a in b :: cuts_from next fuel b else []
    end.
  Definition greedy := cuts_from reach n 0.
  Definition flexible := cuts_from flexible_cut n 0.

  (* The start of the longest usable proper suffix of a..b, or b if it has none. *)
  Definition contract a b := hd b (filter (fun x => usable x b) (seq (S a) (b - S a))).

  (* The window is a..b. The next cut is at limit or before, which is the reach
     of the last cut. It is 0 at first, so the first step that cuts does so at 0.
     Each turn tries at most one extend and one contract, and records one step. *)
  Inductive step := Extend (a b : nat) | Contract (a b : nat) | Cut (a : nat).
  Fixpoint slide fuel limit a b :=
    match fuel with
    | 0 => []
    | S fuel =>
      if limit =? n then [Cut n]
      else if (b <? n) && usable a (S b) then Extend a (S b) :: slide fuel limit a (S b)
      else let x := contract a b in
        if x <=? limit then Contract x b :: slide fuel limit x b
        else Cut a :: slide fuel b a b
    end.
  Definition cuts_of := flat_map (fun s => match s with Cut a => [a] | _ => [] end).
End Parsing.

(* A byte is any number, so the alphabet may have any size. *)
Definition bytes s := map Byte.to_N (list_byte_of_string s).
Definition slice (text : list N) a b := firstn (b - a) (skipn a text).
Fixpoint same p q :=
  match p, q with
  | [], [] => true
  | c :: p, d :: q => if N.eqb c d then same p q else false
  | _, _ => false
  end.

(* LZW's dictionary parser, about to read byte j. Single bytes are phrases from
   the start; [added] maps each longer one to the byte at which it was added. *)
Fixpoint lzw_read (added : list N -> option nat) current j unread :=
  match unread with
  | [] => added
  | c :: unread =>
    let longer := current ++ [c] in
    match current, added longer with
    | [], _ | _, Some _ => lzw_read added longer (S j) unread
    | _, None => lzw_read (fun p => if same p longer then Some j else added p) [c] (S j) unread
    end
  end.

(* A phrase must have been added before byte b - 1, the last that it stands for. *)
Definition lzw text :=
  let added := lzw_read (fun _ => None) [] 0 text in
  fun a b => (b =? S a) || match added (slice text a b) with Some j => j <? b - 1 | None => false end.

(* The single bytes and some words, without their prefixes. *)
Definition word_list words text a b :=
  (b =? S a) || existsb (same (slice text a b)) words.

(* The claims. The check demands a theorem NAME_proof for each "NAME : Prop". *)

Definition flexible_is_minimal : Prop := forall n usable,
  has_single_bytes n usable -> prefix_closed n usable -> minimal n usable (flexible n usable).

Definition lzw_meets_the_conditions : Prop := forall text,
  has_single_bytes (length text) (lzw text) /\ prefix_closed (length text) (lzw text).

Definition flexible_lzw_is_minimal : Prop := forall text,
  minimal (length text) (lzw text) (flexible (length text) (lzw text)).

(* For any ample fuel, so that it is not the fuel that bounds the steps. *)
Definition window_is_flexible_and_linear : Prop := forall n usable fuel,
  has_single_bytes n usable -> prefix_closed n usable -> 3 * n < fuel ->
  let steps := slide n usable fuel 0 0 0 in
  cuts_of steps = 0 :: flexible n usable /\ length steps <= 3 * n + 1.

Definition greedy_is_minimal_with_suffixes : Prop := forall n usable,
  has_single_bytes n usable -> prefix_closed n usable -> suffix_closed n usable ->
  minimal n usable (greedy n usable).

(* a|aa|b|aa|a|b against a|aa|b|a|aab *)
Definition greedy_lzw_loses : Prop :=
  let usable := lzw (bytes "aaabaaab") in
  greedy 8 usable = [1; 3; 4; 6; 7; 8] /\ valid 8 usable [1; 3; 4; 5; 8].

(* abc|d|e|f against a|b|cdef *)
Definition flexible_loses_without_prefixes : Prop :=
  let usable := word_list [bytes "abc"; bytes "cdef"] (bytes "abcdef") in
  has_single_bytes 6 usable /\ ~ prefix_closed 6 usable /\
  flexible 6 usable = [3; 4; 5; 6] /\ valid 6 usable [1; 2; 6].
