// Package descent takes solutions to a local optimum, in Go or on an OpenCL device, with the same result.
//
// A round prices rows, one for each cut, against a plan that nobody writes, and finds each row's best
// improving move. A descent by best moves applies the best of them all. One by many moves commits them in
// order of gain: a move whose two cuts no earlier one has broken is judged against the routes as they now
// are, and applied if it still gains. So a route takes several moves in a round. Most of its rounds only
// skim the rows beside new legs. When few of those are left, a round takes every row, and the descent ends
// when such a round finds nothing.
//
// A row's cells, each a pair of cuts, pass three filters before the judge: a cell that had no improving
// move has none until one of its routes changes; [intervals] of load and time leave it few variants; and
// of those, few shorten the routes. Filters only pass over moves that are not wanted. A descent therefore
// depends on its start alone, and not on the device, the threads or earlier descents. The .cl files take
// the same steps.
package descent
