package device

import (
	"math"
	"math/rand/v2"
	"sync/atomic"
)

var (
	stamps atomic.Uint64
	// Fresh device memory may hold the stamps of an earlier process.
	firstStamp = uint64(rand.Uint32())
)

// Stamp returns a positive number that the process has not used for two thousand million calls.
func Stamp() int32 { return int32((firstStamp+stamps.Add(1))%math.MaxInt32) + 1 }
