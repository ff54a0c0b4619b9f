package draft

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

func BenchmarkRuinAndRecreate(b *testing.B) {
	for name, problem := range map[string]vrpgen.Problem{"CVRP": vrpgen.CVRP, "VRPTW": vrpgen.VRPTW} {
		b.Run(name, func(b *testing.B) {
			inst, err := vrpgen.Generate(vrpgen.Options{Problem: problem, Customers: 1000, Seed: 1})
			require.NoError(b, err)
			d := load(b, inst, vrp.Solution{})
			d.Construct(b.Context())
			for b.Loop() {
				if d.RemoveStrings(0, 10, 10); d.Recreate(0.01, 0) {
					d.Commit()
				}
				d.Rollback()
			}
			b.ReportMetric(float64(d.Cost)/d.p.Scale.Cost, "cost")
		})
	}
}
