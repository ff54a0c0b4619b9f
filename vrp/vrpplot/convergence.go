package vrpplot

import (
	"cmp"
	"fmt"
	"image/color"
	"io"
	"math"
	"strconv"
	"time"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// Sample is the best cost known at one moment of a search.
type Sample struct {
	Elapsed time.Duration
	Cost    float64
}

// largestCost keeps the span of an axis finite.
const largestCost = 1e300

// Convergence draws cost against time, as steps. There must be at least one
// sample, with finite costs and in order of time, or the error wraps [ErrInvalidArgument].
func Convergence(w io.Writer, samples []Sample, opts Options) error {
	if len(samples) == 0 {
		return fmt.Errorf("%w: there are no samples to draw", ErrInvalidArgument)
	}
	points := make(plotter.XYs, len(samples))
	for i, sample := range samples {
		if !(math.Abs(sample.Cost) <= largestCost) {
			return fmt.Errorf("%w: the cost of sample %d is %g", ErrInvalidArgument, i, sample.Cost)
		}
		if sample.Elapsed < 0 || i > 0 && sample.Elapsed < samples[i-1].Elapsed {
			return fmt.Errorf("%w: sample %d goes back in time", ErrInvalidArgument, i)
		}
		points[i] = plotter.XY{X: sample.Elapsed.Seconds(), Y: sample.Cost}
	}
	line := &plotter.Line{XYs: points, StepStyle: plotter.PostStep, LineStyle: draw.LineStyle{Color: colour(0), Width: 1.5}}
	last := points[len(points)-1]
	p := newPlot(cmp.Or(opts.Title, fmt.Sprintf("cost %s after %.3g s", shortCost(last.Y), last.X)))
	p.X.Label.Text, p.Y.Label.Text = "seconds", "best cost"
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 0xe0}, color.Gray{Y: 0xe0}
	end := &plotter.Scatter{XYs: plotter.XYs{last}, GlyphStyle: draw.GlyphStyle{Color: colour(0), Radius: 3, Shape: draw.CircleGlyph{}}}
	p.Add(grid, line, end)
	p.X.Min = 0
	centre(&p.Y, (p.Y.Min+p.Y.Max)/2, cmp.Or(max(1.1*(p.Y.Max-p.Y.Min), math.Abs(last.Y)/1000), 1))
	return render(w, opts, pageWidth*0.55, p.Draw)
}

func shortCost(cost float64) string {
	return strconv.FormatFloat(math.Round(cost*100)/100, 'f', -1, 64)
}
