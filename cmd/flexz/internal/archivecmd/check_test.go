package archivecmd

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"flexz/internal/budget"
)

func TestMemoryLimits(t *testing.T) {
	const physical = 8 << 30
	for text, want := range map[string]int64{
		"50%": 4 << 30, "12.5%": 1 << 30, "100%": physical, "0": 0, "max": budget.Unlimited, "512MiB": 512 << 20, "512M": 512e6,
	} {
		got, err := memoryFlag{"memory", text}.bytes(physical)
		assert.NoError(t, err)
		assert.Equal(t, want, got, text)
	}
	_, err := memoryFlag{"memory", "50%"}.bytes(budget.Unlimited)
	assert.ErrorContains(t, err, "not known")
}
