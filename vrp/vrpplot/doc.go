// Package vrpplot draws route maps and convergence curves, as PNG or SVG.
//
//	err := vrpplot.Routes(w, inst, sol, vrpplot.Options{Format: vrpplot.SVG})
//
// It is a package of its own so that programs which only solve do not link a
// plotting library and its fonts. Its functions keep no argument and may be
// called concurrently.
package vrpplot
