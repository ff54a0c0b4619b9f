package tga

import "github.com/tensorvrp/tensorvrp/internal/autobackend"

// Policy lets a test change, before any work, how the evaluator and its clones and batches choose a device.
func (ev *Evaluator) Policy() *autobackend.Policy { return ev.batch.model.policy }
