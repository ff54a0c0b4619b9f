package bench

import (
	"context"
	"math/rand/v2"

	"github.com/tensorvrp/tensorvrp/internal/descent"
	"github.com/tensorvrp/tensorvrp/internal/draft"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/gobackend"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// start is a solution to measure from. The back ends skip moves by bounds, so their speed depends on it.
type start struct {
	name string
	vrp.Solution
}

// good returns the case's solution, or else the local optimum below a constructed one.
func (l *lab) good(ctx context.Context) (start, error) {
	if l.Solution != nil {
		return start{"good", *l.Solution}, nil
	}
	r, byMany := l.goRunner(l.Threads, 1), wholeInGo(descent.NewModel(l.problem, nil), l.Threads)
	_, err := r.timeDescent(ctx, constructed(ctx, l.problem, l.Threads), neighborhood{operators: l.standard}, byMany)
	return startOf("good", r.states[0]), err
}

// constructed returns what the default solver starts from.
func constructed(ctx context.Context, p *exact.Problem, threads int) start {
	var customers, vehicles []int
	for customer := p.First; customer < p.Nodes; customer++ {
		customers = append(customers, int(customer))
	}
	for i := range p.Vehicles {
		vehicles = append(vehicles, p.Vehicles[i].Count)
	}
	d := draft.New(draft.NewTables(ctx, p, threads), 1)
	d.Load(nil, customers, vehicles)
	d.Construct(ctx)
	return start{"constructed", d.Solution()}
}

// poor puts the customers, in random order, each at its cheapest place, as the paper's algorithm starts.
// It breaks a limit only when the fleet leaves no choice.
func (l *lab) poor(ctx context.Context, seed int) (start, error) {
	state, engine := tensor.NewState(l.problem, 0, l.weights), tensor.NewEngine(l.problem, 1, gobackend.New(1))
	for _, customer := range l.shuffledCustomers(seed) {
		for _, weights := range []exact.Weights{{Strict: true}, l.weights} {
			state.SetWeights(weights)
			best, err := engine.BestInsertions(ctx, state, []int32{int32(customer)})
			if err != nil {
				return start{}, err
			}
			if best[0] != tensor.None {
				state.Apply(best[0].Key)
				break
			}
		}
	}
	return startOf("poor", state), nil
}

func startOf(name string, state *tensor.State) start {
	s := start{name: name}
	for i := range state.Routes {
		route := vrp.Route{Type: int(state.Routes[i].Type)}
		for _, customer := range state.Routes[i].Visits {
			route.Visits = append(route.Visits, int(customer))
		}
		s.Routes = append(s.Routes, route)
	}
	return s
}

// random deals the customers into routes as long as those of like. It breaks most limits, which leaves
// bounds the least to skip.
func (l *lab) random(like start) start {
	s, customers := start{"random", like.Clone()}, l.shuffledCustomers(0)
	for _, route := range s.Routes {
		customers = customers[copy(route.Visits, customers):]
	}
	return s
}

func (l *lab) shuffledCustomers(seed int) []int {
	customers := rand.New(rand.NewPCG(uint64(seed), 1)).Perm(l.Instance.Customers())
	for i := range customers {
		customers[i] += l.Instance.FirstCustomer()
	}
	return customers
}
