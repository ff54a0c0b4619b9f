package vrpplot

import (
	"cmp"
	"errors"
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

// Convergence draws cost against time, as steps. There must be at least one
// sample, and they must be in order of time.
func Convergence(w io.Writer, samples []Sample, opts Options) error {
	if len(samples) == 0 {
		return errors.New("there are no samples to draw")
	}
	points := make(plotter.XYs, len(samples))
	for i, sample := range samples {
		points[i] = plotter.XY{X: sample.Elapsed.Seconds(), Y: sample.Cost}
	}
	line, err := plotter.NewLine(points)
	if err != nil {
		return fmt.Errorf("drawing the samples: %w", err)
	}
	line.StepStyle, line.Color, line.Width = plotter.PostStep, colour(0), 1.5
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
