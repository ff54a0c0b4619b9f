package bench

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/tensorvrp/tensorvrp/vrp/vrpplot"
)

const (
	panelWidth, panelHeight = 3.3 * vg.Inch, 2.6 * vg.Inch
	legendWidth             = 2 * vg.Inch
	headingHeight           = 0.6 * vg.Inch
	gap                     = vg.Length(12)
)

// curveColors is Okabe and Ito's palette, which colour-blind readers can tell apart.
var curveColors = []color.RGBA{
	{0, 114, 178, 255}, {230, 159, 0, 255}, {0, 158, 115, 255}, {213, 94, 0, 255},
	{204, 121, 167, 255}, {0, 0, 0, 255}, {86, 180, 233, 255},
}

// chart sorts measurements into curves, in panels with a column for each problem and a row for each
// unit and extraction.
type chart struct {
	study                 Study
	shown                 []Measurement
	rows, columns, curves []string
}

// HasPicture reports whether there is a curve to draw.
func (r Report) HasPicture() bool { return len(newChart(r).shown) > 0 }

// WritePicture draws the study's curves, with bars for the quartiles. The axes are logarithmic, but for a gap.
func (r Report) WritePicture(w io.Writer, format vrpplot.Format) error {
	c := newChart(r)
	if len(c.shown) == 0 {
		return errors.New("the report has no figure to draw")
	}
	width := vg.Length(len(c.columns))*panelWidth + legendWidth
	height := vg.Length(len(c.rows))*panelHeight + headingHeight
	var canvas vg.CanvasWriterTo
	switch format {
	case vrpplot.SVG:
		canvas = vgsvg.New(width, height)
	case vrpplot.PNG, "":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(120))}
	default:
		return fmt.Errorf("the picture format %q is neither png nor svg", format)
	}
	page := draw.NewCanvas(canvas, width, height)
	page.SetColor(color.White)
	page.Fill(page.Path())
	page.FillText(lettering(13), vg.Point{X: gap, Y: height - 20}, plans[r.Study].title)
	page.FillText(lettering(8), vg.Point{X: gap, Y: height - 34}, r.conditions())
	if err := c.draw(draw.Crop(page, gap, 0, gap/2, -headingHeight)); err != nil {
		return err
	}
	_, err := canvas.WriteTo(w)
	return err
}

func lettering(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Handler: plot.DefaultTextHandler, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}}
}

func newChart(r Report) *chart {
	c := &chart{study: r.Study}
	for _, m := range r.Measurements {
		if slices.Contains(plans[r.Study].units, m.Unit) && (m.Low > 0 || r.Study == Solver) && !math.IsInf(m.High, 0) && c.x(m) > 0 {
			c.shown = append(c.shown, m)
			addName(&c.rows, c.row(m))
			addName(&c.columns, c.column(m))
			addName(&c.curves, c.curve(m))
		}
	}
	slices.SortStableFunc(c.shown, func(a, b Measurement) int { return cmp.Compare(c.x(a), c.x(b)) })
	return c
}

func (c *chart) x(m Measurement) float64 {
	switch c.study {
	case Batches:
		return float64(m.Solutions)
	case Solver:
		return m.Seconds
	default:
		return float64(m.Customers)
	}
}

// column is the problem, or the instance where there is a curve for each.
func (c *chart) column(m Measurement) string {
	if c.study == Solver {
		return m.Instance
	}
	return strings.ToUpper(string(m.Problem))
}

func (c *chart) row(m Measurement) string {
	switch {
	case c.study == Scale:
		return m.Quantity
	case c.study == Solver:
		return ""
	case c.study == EdgeSweep:
		return fmt.Sprint("θ = ", m.Neighbors)
	case m.Neighbors == 0:
		return "node-based"
	}
	return "edge-based"
}

func (c *chart) curve(m Measurement) string {
	backend := m.Backend
	if backend == goName {
		backend = fmt.Sprint("go, threads: ", m.Threads)
	}
	switch c.study {
	case Size, Scale, Solver:
		return backend
	case FullSweep, EdgeSweep:
		return backend + ", " + m.Start
	case Cache, ManyMoves:
		return m.Quantity + ", " + m.Start
	case Descent:
		return backend + ", " + m.Quantity
	case Batches:
		return fmt.Sprint(m.Customers, " customers")
	default:
		return m.Quantity
	}
}

func (c *chart) draw(page draw.Canvas) error {
	panels := make([][]*plot.Plot, len(c.rows))
	for i, row := range c.rows {
		for _, column := range c.columns {
			p, err := c.panel(row, column)
			if err != nil {
				return err
			}
			panels[i] = append(panels[i], p)
		}
	}
	tiles := draw.Tiles{Rows: len(c.rows), Cols: len(c.columns), PadX: gap, PadY: gap}
	for i, row := range plot.Align(panels, tiles, draw.Crop(page, 0, -legendWidth, 0, 0)) {
		for j, place := range row {
			if panels[i][j] != nil {
				panels[i][j].Draw(place)
			}
		}
	}
	legend := plot.NewLegend()
	legend.TextStyle, legend.Top, legend.Left, legend.Padding = lettering(9), true, true, 4
	for i, name := range c.curves {
		line, dots := &plotter.Line{}, &plotter.Scatter{}
		style(i, line, dots)
		legend.Add(name, line, dots)
	}
	legend.Draw(draw.Crop(page, page.Size().X-legendWidth+gap, 0, 0, -gap))
	return nil
}

func style(curve int, line *plotter.Line, dots *plotter.Scatter) {
	ink := curveColors[curve%len(curveColors)]
	line.LineStyle = draw.LineStyle{Color: ink, Width: 1.3}
	dots.GlyphStyle = draw.GlyphStyle{Color: ink, Radius: 2.5, Shape: plotutil.Shape(curve)}
}

// panel returns nil if it would be empty.
func (c *chart) panel(row, column string) (*plot.Plot, error) {
	p := plot.New()
	p.Title.Text, p.X.Label.Text = strings.TrimSuffix(column+", "+row, ", "), "customers"
	switch c.study {
	case Batches:
		p.X.Label.Text = "solutions in the batch"
	case Solver:
		p.X.Label.Text = "seconds"
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 0xe0}, color.Gray{Y: 0xe0}
	p.Add(grid)
	for i, name := range c.curves {
		var points plotutil.ErrorPoints
		for _, m := range c.shown {
			if c.row(m) == row && c.column(m) == column && c.curve(m) == name {
				points.XYs = append(points.XYs, plotter.XY{X: c.x(m), Y: m.Value})
				points.YErrors = append(points.YErrors, struct{ Low, High float64 }{m.Value - m.Low, m.High - m.Value})
				p.Y.Label.Text = strings.Replace(m.Unit, times, "times", 1)
			}
		}
		if err := addCurve(p, i, points); err != nil {
			return nil, err
		}
	}
	if p.Y.Label.Text == "" {
		return nil, nil
	}
	p.Title.TextStyle.Font = lettering(10).Font
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		if axis == &p.Y && c.study == Solver {
			axis.Min, axis.Label.Text = min(axis.Min, 0), "gap, %"
		} else {
			axis.Min, axis.Max = axis.Min/1.25, axis.Max*1.25
			axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(roundTicks)
		}
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = lettering(9).Font, lettering(8).Font
	}
	return p, nil
}

func addCurve(p *plot.Plot, curve int, points plotutil.ErrorPoints) error {
	if len(points.XYs) == 0 {
		return nil
	}
	line, dots, err := plotter.NewLinePoints(points)
	if err != nil {
		return err
	}
	bars, err := plotter.NewYErrorBars(points)
	if err != nil {
		return err
	}
	style(curve, line, dots)
	bars.Color, bars.CapWidth = line.Color, 3
	p.Add(line, dots, bars)
	return nil
}

// roundTicks marks a logarithmic axis at 1, 2 and 5 times each power of ten, or more finely if it is short.
func roundTicks(low, high float64) []plot.Tick {
	steps := []float64{1, 2, 5}
	if high < 5*low {
		steps = []float64{1, 1.5, 2, 3, 4, 5, 7}
	}
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for _, step := range steps {
			if value := step * math.Pow10(power); value >= low && value <= high {
				ticks = append(ticks, plot.Tick{Value: value, Label: significant(value, 2)})
			}
		}
	}
	return ticks
}
