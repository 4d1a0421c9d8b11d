package store

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"flexz/internal/budget"
)

func TestATightLimitSharesOnlySmallCoders(t *testing.T) {
	roomy, tight := Store{Limit: budget.Reading(0)}, Store{Limit: budget.Reading(64 << 20)}
	assert.True(t, roomy.Tables(Need{Text: 100, Encoding: 32 << 20}).shared)
	assert.False(t, roomy.Tables(Need{Text: shortBlock + 1}).shared)
	assert.False(t, tight.Tables(Need{Text: 100, Encoding: 32 << 20}).shared)
	assert.True(t, tight.Tables(Need{Text: 100}).shared)
}

func TestALoanWaitsForRoomAndReusesWhatComesBack(t *testing.T) {
	s, need := Store{Limit: budget.Limit{Bytes: 5000}}, Need{Text: 3000, Payload: 1000}
	first, ok := s.Lend(need)
	require.True(t, ok)
	_, ok = s.Lend(need)
	require.False(t, ok)

	text := &first.Text[0]
	s.Return(&first)
	second, ok := s.Lend(need)
	require.True(t, ok)
	assert.Same(t, text, &second.Text[0])
	assert.Equal(t, need.Bytes(), s.Held)
}
