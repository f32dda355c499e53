package interp_test

import (
	"context"
	"errors"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/interp"
)

const countDown = "(def down (n) (if (= n 0) 0 (down (- n 1)))) (down 1)"

func TestMeterCountsExactlyWhatItsBudgetBounds(t *testing.T) {
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		in := interp.New(config)
		eval(t, in, countDown)
		call := func(meter *interp.Meter, n int) error {
			_, err := in.Call(interp.WithMeter(guarded(t), meter), "down", n)
			return err
		}
		for _, n := range []int{10, 10_000} {
			var free interp.Meter
			require.NoError(t, call(&free, n))
			assert.Greater(t, free.Steps(), int64(n))

			enough := interp.Meter{MaxSteps: free.Steps()}
			require.NoError(t, call(&enough, n))
			require.NoError(t, call(&enough, n), "the budget is for each call")
			assert.Equal(t, 2*free.Steps(), enough.Steps())

			short := interp.Meter{MaxSteps: free.Steps() - 1}
			assert.ErrorIs(t, call(&short, n), interp.ErrSteps)
			assert.InDelta(t, free.Steps(), short.Steps(), 2, "a call that fails is counted too")
		}
		eval(t, in, "(down 20000)")
	})
}

func TestMeterStopsAnyProgram(t *testing.T) {
	in := interp.New(interp.Config{})
	eval(t, in, shapes)
	for _, text := range endless {
		_, err := in.Eval(interp.WithMeter(guarded(t), &interp.Meter{MaxSteps: 20_000}), text)
		assert.ErrorIs(t, err, interp.ErrSteps, text)
		assertUsable(t, in, text)
	}
}

func TestMeterBoundsAllocation(t *testing.T) {
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		in := interp.New(config)
		eval(t, in, "(setq kept (range 0 100000)) 0")
		for _, text := range []string{
			"(range 0 1000000000000)", "(while T (range 0 10))", "(vec:make 100000000 0)", "(def f () (+ 1 (f))) (catch nil? (f))",
			`(def double (s) (double (append s s))) (double "ab")`,
		} {
			_, err := in.Eval(interp.WithMeter(guarded(t), &interp.Meter{MaxAllocated: smallBudget}), text)
			assert.ErrorIs(t, err, interp.ErrMemory, text)
		}
		meter := interp.Meter{MaxAllocated: smallBudget}
		_, err := in.Eval(interp.WithMeter(guarded(t), &meter), "(range 0 10000)")
		require.NoError(t, err, "what was allocated before does not count")
		assert.InEpsilon(t, 10_000*32, meter.Allocated(), 0.02)
	})
}

func TestMeterOnlyTightens(t *testing.T) {
	loose, tight := interp.Meter{MaxSteps: 1_000_000}, interp.Meter{MaxSteps: 1000}
	_, err := interp.New(interp.Config{MaxSteps: 1000}).Eval(interp.WithMeter(guarded(t), &loose), "(while T)")
	require.ErrorIs(t, err, interp.ErrSteps)
	_, err = interp.New(interp.Config{}).Eval(interp.WithMeter(interp.WithMeter(guarded(t), &tight), &loose), "(while T)")
	require.ErrorIs(t, err, interp.ErrSteps)
	assert.InDelta(t, 1000, tight.Steps(), 5)
	assert.InDelta(t, 2000, loose.Steps(), 10)
}

func TestMeterInNestedCalls(t *testing.T) {
	in := withGlobals(t, interp.Config{}, map[string]any{
		"call": func(ctx context.Context, f interp.Value) (interp.Value, error) { return f.Call(ctx) },
		"too-long": func(ctx context.Context, f interp.Value) bool {
			_, err := f.Call(interp.WithMeter(ctx, &interp.Meter{MaxSteps: 100}))
			return errors.Is(err, interp.ErrSteps)
		},
	})
	eval(t, in, countDown)
	var meter interp.Meter
	v, err := in.Eval(interp.WithMeter(guarded(t), &meter), `(list (too-long (\ () (while T))) (too-long (\ () 1)) (call (\ () (down 10000))))`)
	require.NoError(t, err)
	assert.Equal(t, "(T NIL 0)", v.String())
	assert.InDelta(t, 10_250, meter.Steps(), 250, "the inner calls are counted once")

	_, err = in.Eval(interp.WithMeter(guarded(t), &interp.Meter{MaxSteps: 10_000}), `(while T (too-long (\ () 1)))`)
	assert.ErrorIs(t, err, interp.ErrSteps)
}

func TestMeterIsSharedByGoroutines(t *testing.T) {
	var one, all interp.Meter
	use := func(meter *interp.Meter) {
		_, err := interp.New(interp.Config{}).Eval(interp.WithMeter(t.Context(), meter), countDown)
		assert.NoError(t, err)
	}
	use(&one)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() { use(&all) })
	}
	group.Wait()
	assert.Equal(t, 8*one.Steps(), all.Steps())
}
