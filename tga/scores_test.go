package tga_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/tensorvrp/tensorvrp/tga"
)

func requireBruteForce(t tester, f family, options tga.Options, seed, customers int) {
	rng := seeded(seed)
	options.Extraction = tga.NodeBased + tga.Extraction(seed%3)
	if options.Extraction == tga.EdgeBased {
		options.Neighbors = customers
	}
	tr := newTrial(t, f, options, rng, customers)
	tr.requireTensors(allOperators(tr.ev))
	tr.requireInsertions(rng)
}

func TestScoresEqualBruteForce(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		t.Parallel()
		rapid.Check(t, func(t *rapid.T) {
			requireBruteForce(t, f, inGo, rapid.IntRange(0, 1<<30).Draw(t, "seed"), rapid.IntRange(1, 15).Draw(t, "customers"))
		})
	})
}

func TestParityScoresEqualBruteForce(t *testing.T) {
	eachDevice(t, func(t *testing.T, options tga.Options) {
		eachFamily(t, func(t *testing.T, f family) {
			for seed, customers := range []int{19, 13, 22} {
				requireBruteForce(t, f, options, seed, customers)
			}
		})
	})
}
