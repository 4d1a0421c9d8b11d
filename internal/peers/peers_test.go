package peers

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"flexz/internal/testenv"
)

func TestAFailedRoundTripIsAnError(t *testing.T) {
	testenv.Run(t, nil, "tr", "a", "b")
	_, err := Race("peers.go", []Entrant{{"lossy", "tr", []string{"a", "b"}, []string{"b", "a"}}}, 1)
	assert.ErrorContains(t, err, "lossy: the round trip gave other bytes")
}
