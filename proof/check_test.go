//go:build unix

package proof

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/testenv"
)

func TestCheckAcceptsOnlyACompleteProof(t *testing.T) {
	testenv.Slow(t) // Coq starts several times for each case
	testenv.Need(t, "bash", "coqc", "coqdep", "coqchk")
	const (
		claim   = "Definition claim : Prop := 1 = 1.\n"
		theorem = "Theorem claim_proof : claim. "
		proved  = theorem + "Proof. reflexivity. Qed. "
	)
	for _, c := range []struct {
		name, statements, proof, says string
		passes                        bool
	}{
		{"proved", claim, proved, "claim: Closed under the global context", true},
		{"admitted", claim, theorem + "Admitted.", "rests on an assumption", false},
		{"axiom", claim, "Axiom given : claim. " + theorem + "Proof. exact given. Qed.", "rests on an assumption", false},
		{"unused admitted lemma", claim, proved + "Lemma spare : False. Admitted.", "Flexz.Proofs.spare", false},
		{"unused axiom", claim, proved + "Axiom spare : False.", "Flexz.Proofs.spare", false},
		{"another theorem", claim, "Definition claim := True. " + theorem + "Proof. exact I. Qed.", "has no proof", false},
		{"no theorem", claim, "", "has no proof", false},
		{"wrong step", claim, theorem + "Proof. exact I. Qed.", "Error", false},
		{"no claim", "", "", "makes no claim", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			files := map[string]string{
				"check":        string(testenv.Read(t, "check")),
				"Statements.v": c.statements,
				"Proofs.v":     "From Flexz Require Import Statements. " + c.proof + "\n",
			}
			for name, contents := range files {
				require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(contents), 0o644))
			}
			output, err := exec.Command("bash", filepath.Join(dir, "check")).CombinedOutput()
			assert.Equal(t, c.passes, err == nil, "%v: %s", err, output)
			assert.Contains(t, string(output), c.says)
			left, err := os.ReadDir(dir)
			require.NoError(t, err)
			assert.Len(t, left, len(files), "build products are left behind")
		})
	}
}
