package memetic

import (
	"math"

	"github.com/tensorvrp/tensorvrp/internal/search"
)

// bandit chooses among arms by UCB1. Several pulls may wait for their rewards at once.
type bandit struct {
	pulls, wins []float64
	total, won  float64
}

func newBandit(arms int) bandit {
	return bandit{pulls: make([]float64, arms), wins: make([]float64, arms)}
}

// pull returns, among the first so many arms, one not yet tried or else the one with the highest upper confidence bound.
func (b *bandit) pull(arms int) (chosen int) {
	b.total++
	// Wins are rare, and so vary less than UCB1 allows for.
	spread, highest := 2*max(search.Log(b.total), 0)*(b.won+1)/b.total, math.Inf(-1)
	for arm, pulls := range b.pulls[:arms] {
		bound := math.Inf(1)
		if pulls > 0 {
			bound = b.wins[arm]/pulls + math.Sqrt(spread/pulls)
		}
		if bound > highest {
			chosen, highest = arm, bound
		}
	}
	b.pulls[chosen]++
	return chosen
}

// reward credits an arm with a win.
func (b *bandit) reward(arm int) {
	b.wins[arm]++
	b.won++
}
