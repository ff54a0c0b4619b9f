package autobackend

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// Package tga tests faults and the fallback.

func TestTheFasterBackEndGetsNearlyAllTheWork(t *testing.T) {
	for _, deviceTime := range []time.Duration{time.Millisecond, 4 * time.Millisecond} {
		var r race
		r.onDevice.add(time.Second, leastCells) // the first launch compiles
		for range 1000 {
			if r.favoursDevice() {
				r.onDevice.add(deviceTime, leastCells)
			} else {
				r.inGo.add(2*time.Millisecond, leastCells)
			}
		}
		winner, loser := r.onDevice, r.inGo
		if deviceTime > 2*time.Millisecond {
			winner, loser = loser, winner
		}
		require.Greater(t, winner.runs, 990)
		require.Greater(t, loser.runs, 3, "the loser is tried again now and then")
	}
}

func TestADeviceIsStartedOnlyIfThatPays(t *testing.T) {
	const huge = 1 << 40
	b := Backend{Threads: 2}
	require.False(t, b.worthStarting(t.Context(), leastCells))
	require.True(t, b.worthStarting(t.Context(), huge))
	b.spent = startCost
	require.True(t, b.worthStarting(t.Context(), leastCells))

	soon, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	require.False(t, b.worthStarting(soon, huge))
	b.Deadline = time.Now().Add(time.Second)
	require.False(t, b.worthStarting(t.Context(), huge))
}
