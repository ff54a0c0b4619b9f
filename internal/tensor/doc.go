// Package tensor is the evaluator's host layer: all that its back ends share.
//
// A [State] holds one solution as the paper's solution tensor, cut down to the
// entries that moves read. Its unit is the [Cut], the gap after a route's start
// or after a customer. Every move is an operator applied at two cuts.
//
// An [Engine] decides what has to be evaluated, writes that down as a [Plan],
// and hands it to a [Backend], which answers with candidates. Choosing among
// candidates, caching them and applying them all happen here, so back ends can
// differ only in the scores they find, and those are integers.
package tensor
