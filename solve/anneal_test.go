package solve

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// constructedSearch returns a search on one thread that has its first plan.
func constructedSearch(t *testing.T, customers, iterations int) *search {
	t.Helper()
	inst, err := vrpgen.Generate(vrpgen.Options{Customers: customers, Seed: 1})
	require.NoError(t, err)
	s, err := newSearch(inst, Options{Iterations: iterations, Threads: 1, Device: tga.Go}, time.Now())
	require.NoError(t, err)
	t.Cleanup(s.close)
	d, err := s.ev.NewDraft(t.Context())
	require.NoError(t, err)
	s.drafts = []*tga.Draft{d}
	require.NoError(t, s.construct(t.Context()))
	return s
}

func TestAnAmpleBudgetIsCooledMoreThanOnce(t *testing.T) {
	const customers = 40
	for effort, coolings := range map[int]int{2500: 1, 9500: 3} {
		s := constructedSearch(t, customers, effort*customers)
		chains := []chain{{plan: s.best, weights: s.natural.times(steep)}}
		// A chain is far above the best when it is hot, and close to it when it is cold.
		cooled, hot := 0, false
		s.opts.Progress = func(Progress) {
			switch s.reported = (time.Time{}); {
			case chains[0].cost > 1.1*s.best.cost:
				hot = true
			case hot && chains[0].cost < 1.001*s.best.cost:
				hot = false
				cooled++
			}
		}
		require.NoError(t, s.coolRepeatedly(t.Context(), chains, climate{temperature: 50, effort: 20}, 0.01, 1))
		require.Equal(t, coolings, cooled)
		require.Equal(t, effort*customers, s.iterations)
	}
}
