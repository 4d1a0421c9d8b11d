package budget

import (
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"
)

const gib = int64(1 << 30)

func on(t *testing.T, m Machine) {
	before := Host
	t.Cleanup(func() { Host = before })
	Host = m
}

func TestAWindowComesOnTopOfTheDefaultOnly(t *testing.T) {
	if bits.UintSize < 64 {
		t.Skip("there are no addresses for it")
	}
	assert.Equal(t, 3*gib, Reading(0).With(gib))
	assert.Equal(t, 4*gib, Reading(0).With(8*gib))
	assert.Equal(t, 2*gib, Reading(2*gib).With(gib))
	on(t, Machine{3 * gib, Unlimited})
	assert.Equal(t, 3*gib, Reading(0).With(2*gib))
	assert.Equal(t, 3*gib, Reading(8*gib).With(0))
}

func TestThreadsLeaveHalfOfALargeMachineUnlessAskedFor(t *testing.T) {
	assert.Equal(t, 9*gib/2, Writing(0, 0, gib))
	assert.Equal(t, int64(Unlimited), Writing(0, 8, gib))
	on(t, Machine{Unlimited, 64 * gib})
	assert.Equal(t, 32*gib, Writing(0, 0, 0))
	assert.Equal(t, 64*gib, Writing(0, 8, 0))
	assert.Equal(t, gib, Writing(gib, 8, 0))
	on(t, Machine{gib, 64 * gib})
	assert.Equal(t, gib, Writing(0, 0, 0))
}

func TestFitKeepsOneThread(t *testing.T) {
	need := func(threads int) int64 { return 10 * int64(threads) }
	assert.Equal(t, []int{1, 3, 8}, []int{Fit(8, 5, need), Fit(8, 39, need), Fit(8, 500, need)})
}
