// Package autobackend decides whether work runs in Go or on a device.
//
// A [Dispatcher] opens a device in the background once the work has earned one, compares its first
// results with Go's, gives each size of work to whichever has been faster, and carries on in Go if the
// device fails. [Backend] does so for the evaluator's plans.
//
// Both sides give the same results, so choosing by the clock changes none.
package autobackend
