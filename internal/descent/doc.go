// Package descent takes solutions to a local optimum in rounds of many moves, in Go or on an OpenCL
// device, with the same result.
//
// A round prices rows, one for each cut, against a plan that nobody writes, and keeps each row's best
// improving move. It then commits those in order of gain: a move whose two cuts no earlier one has
// broken is judged again against the routes as they now are, and applied if it still gains. So a route
// takes several moves in a round.
//
// Most rounds only skim the rows beside new legs. When few of those are left, a round takes every row,
// and the descent ends when such a round finds nothing. Two things spare those rounds most of their work.
// A cell of two cuts that had no improving move has none until one of its routes changes. A cell in
// which no move shortens the routes stays so until a node near one of its cuts changes, whatever the
// loads, times and penalty weights: the static move descriptor of Zachariadis and Kiranoudis, in one bit.
//
// Both, like the bounds, only pass over moves that are not wanted. A descent therefore depends on its
// start alone, and not on the device, the threads or earlier descents. The .cl files take the same steps.
package descent
