// Package compat holds the tests that later versions keep what a release promised. What each release
// exported, accepted and wrote is in testdata/releases, where scripts/record-release.sh puts it.
package compat

import (
	"fmt"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Verdicts is the file that has a line for each stored pair of instance and solution: their names and
// the [Verdict] of the release, with tabs between.
const Verdicts = "verdicts.tsv"

// Verdict is the checker's account of a solution. Through a plan that breaks limits, it shows that they were read.
func Verdict(inst *vrp.Instance, sol vrp.Solution) (string, error) {
	r, err := vrp.Check(inst, sol)
	verdict := fmt.Sprintf("cost %.10g, distance %.10g, vehicles %d", r.Cost, r.Distance, r.Vehicles)
	excess := map[vrp.Rule]float64{}
	var broken []vrp.Rule
	for _, v := range r.Violations {
		excess[v.Rule] += v.Amount
		broken = append(broken, v.Rule)
	}
	slices.Sort(broken)
	for _, rule := range slices.Compact(broken) {
		verdict += fmt.Sprintf(", %v broken by %.10g", rule, excess[rule])
	}
	return verdict, err
}
