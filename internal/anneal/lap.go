package anneal

import (
	"time"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
)

// runLaps queues rounds and waits for them, until the jobs that were sent are finished or the batch must stop.
func (a *accelerator) runLaps(b *batch, stamp int32) error {
	for idle := 0; ; {
		began, rounds := time.Now(), a.roundsMade()
		amount, cut := a.nextLap()
		if err := a.runLap(amount, stamp, len(a.packs) <= a.Device.ComputeUnits); err != nil {
			return err
		}
		finished := 0
		for i := range a.packs {
			finished += int(count(a.packs[i].finished()))
		}
		if finished == len(a.packs) || finished > 0 && b.race || b.stop() {
			return nil
		}
		if a.roundsMade() == rounds {
			// A lost launch does no harm, unless the driver loses them all.
			if idle++; idle > 1 {
				return a.Wrap(device.ErrLost)
			}
		} else if !cut {
			a.pace = int32(min(float64(amount)*min(float64(lapTime)/float64(time.Since(began)+1), 4), 1<<24))
		}
	}
}

func (a *accelerator) roundsMade() (rounds int64) {
	for i := range a.packs {
		rounds += int64(a.packs[i].field(roundField))
	}
	return rounds
}

// nextLap returns how much to queue, and whether that is cut to what the jobs have left.
func (a *accelerator) nextLap() (amount int32, cut bool) {
	const fewestIterations = 1024
	if a.resident {
		return max(a.pace, fewestIterations), false
	}
	var left int64
	for i := range a.packs {
		k := &a.packs[i]
		// Lanes that meet a claimed route make no iteration, so go by the rounds so far.
		made, rounds := int64(k.field(madeField))+int64(k.part.width), int64(k.field(roundField))+1
		left = max(left, int64(k.part.iterations-k.field(madeField))*rounds/made+1)
	}
	return max(int32(min(int64(a.pace), left)), fewestRounds), left < int64(a.pace)
}

// runLap queues rounds, reads the jobs back, and waits.
func (a *accelerator) runLap(amount, stamp int32, yield bool) error {
	width := int32(1)
	for i := range a.packs {
		width = max(width, a.packs[i].part.width)
	}
	err := a.launchRounds(len(a.packs), width, amount, yield)
	for i := 0; i < len(a.packs) && err == nil; i++ {
		k := &a.packs[i]
		// The driver may still be reading the job, so the results go elsewhere first.
		k.echo = resize(k.echo, int32(len(k.results())))
		k.echo[tabulatedField] = 0
		err = cl.Read(a.Queue, a.jobs.Memory, 4*(i*int(a.spacing)+int(k.progress)), k.echo)
	}
	if err := a.Finish(err); err != nil {
		return err
	}
	for i := range a.packs {
		k := &a.packs[i]
		if k.echo[stampField] != stamp || k.echo[tabulatedField] != stamp {
			return a.Wrap(device.ErrLost)
		}
		copy(k.results(), k.echo)
	}
	return nil
}
