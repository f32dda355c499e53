package measure

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestFiguresAreComparedRoundByRound(t *testing.T) {
	ratios := Figure{2, 30, 400, 5, 12}.Over(Figure{2, 10, 100, 1, 6})
	assert.Equal(t, Figure{1, 3, 4, 5, 2}, ratios)
	assert.Equal(t, "3.00 ±1.00", ratios.String())
	assert.InDeltaSlice(t, Figure{4, 3}, GeometricMean([]Figure{{2, 1}, {8, 9}}), 1e-9)
	assert.Equal(t, "unknown", Figure{0}.Over(Figure{0}).String())
}

func TestAWrongAnswerOrAFailureIsReported(t *testing.T) {
	series := InTurns(2, Job{Command: []string{"go", "env", "GO111MODULE", "GOEXE"}}, Job{Command: []string{"go", "no-such-verb"}})
	assert.Len(t, series[0].Samples, 2)
	assert.NoError(t, series[0].Check(series[0].Samples[0].Output))
	assert.ErrorContains(t, series[0].Check("42"), `not "42"`)
	assert.ErrorContains(t, series[1].Check(""), "no-such-verb")
}

func TestAJobIsEndedAtItsLimit(t *testing.T) {
	_, err := Job{Command: []string{"go", "version"}, Limit: time.Nanosecond}.Run()
	assert.ErrorIs(t, err, ErrTooSlow)
}
