package vrpplot

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// ErrNoCoordinates marks an instance that has a matrix but no places to draw.
var ErrNoCoordinates = errors.New("the instance has no coordinates to draw")

// mostNamed is the number of customers up to which names and arrows stay legible.
const mostNamed = 60

// Drawable returns [ErrNoCoordinates] if [Routes] would, so that a program can
// find out before it solves.
func Drawable(inst *vrp.Instance) error {
	if inst == nil {
		return inst.Validate()
	}
	if inst.Distances != nil && !slices.ContainsFunc(inst.Nodes, func(n vrp.Node) bool { return n.X != 0 || n.Y != 0 }) {
		return ErrNoCoordinates
	}
	return nil
}

// Routes draws a map of sol, to scale. Each route has a colour, legs to and from
// depots are faint, what has started lies on a grey band, and a customer in no
// route is a cross. An empty solution gives a map of the instance. A name that
// the font cannot show is replaced by the node's number; an SVG has both.
func Routes(w io.Writer, inst *vrp.Instance, sol vrp.Solution, opts Options) error {
	report, err := vrp.Check(inst, sol)
	if err != nil {
		return err
	}
	if err := Drawable(inst); err != nil {
		return err
	}
	m := newRouteMap(inst, sol, report)
	m.viewerHasFonts = opts.Format == SVG
	p := newPlot(cmp.Or(opts.Title, m.title()))
	m.addLegend(p)
	if onGlobe(inst) {
		p.X.Label.Text, p.Y.Label.Text = "longitude", "latitude"
	}
	p.Add(m)
	west, east, south, north := plotter.XYRange(m.places)
	across, up := (east-west)/m.stretch, north-south
	span := cmp.Or(max(across, up), 1)
	across, up = max(across, span/100)+span/8, max(up, span/100)+span/8
	height := pageWidth * vg.Length(min(max(up/across, 0.4), 1.2))
	return render(w, opts, height, func(c draw.Canvas) {
		// The room for the map depends on the axes' labels, and they on the ranges:
		// a few passes settle both.
		size := c.Size()
		for range 3 {
			scale := max(across/float64(size.X), up/float64(size.Y))
			centre(&p.X, (west+east)/2, scale*float64(size.X)*m.stretch)
			centre(&p.Y, (south+north)/2, scale*float64(size.Y))
			area := p.DataCanvas(c)
			size = area.Size()
		}
		p.Draw(c)
	})
}

func onGlobe(inst *vrp.Instance) bool {
	return inst.Metric == vrp.GreatCircle || inst.Metric == vrp.Geographical
}

func centre(axis *plot.Axis, middle, span float64) {
	span = max(span, 1e-9*math.Abs(middle), 1e-9) // ticks need room between floats
	axis.Min, axis.Max = middle-span/2, middle+span/2
}

func (m routeMap) title() string {
	inst, report := m.inst, m.report
	title := counted(inst.Customers(), "customer")
	if inst.Name != "" && (m.viewerHasFonts || printable(inst.Name)) {
		title = legible(inst.Name, 40) + ": " + title
	}
	if report.Vehicles == 0 {
		return title
	}
	if title += ", " + counted(report.Vehicles, "route") + ", cost " + shortCost(report.Cost); !report.Feasible() {
		title += " (infeasible)"
	} else if len(report.Unserved) > 0 {
		title += fmt.Sprintf(", %d unserved", len(report.Unserved))
	}
	return title
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// routeMap is a plot.Plotter.
type routeMap struct {
	inst    *vrp.Instance
	report  vrp.Report
	places  plotter.XYs
	stretch float64   // units of x that are as long as a unit of y
	dot     vg.Length // radius of a customer
	started [][]int   // the nodes of each started part, from its depot

	viewerHasFonts bool
}

func newRouteMap(inst *vrp.Instance, sol vrp.Solution, report vrp.Report) routeMap {
	m := routeMap{inst: inst, report: report, places: make(plotter.XYs, len(inst.Nodes)), stretch: 1}
	m.dot = vg.Length(min(max(55/math.Sqrt(float64(len(inst.Nodes))), 0.4), 3.2))
	for i, node := range inst.Nodes {
		switch m.places[i] = (plotter.XY{X: node.X, Y: node.Y}); inst.Metric {
		case vrp.Geographical:
			m.places[i] = plotter.XY{X: node.Y, Y: node.X}
		case vrp.GreatCircle: // a region that straddles the date line stays in one piece
			m.places[i].X -= 360 * math.Round((node.X-inst.Nodes[0].X)/360)
		default:
		}
	}
	for _, route := range sol.Routes {
		v := inst.Fleet[route.Type]
		if started := v.StartedVisits(); len(started) > 0 && slices.Equal(started, route.Visits[:min(len(started), len(route.Visits))]) {
			m.started = append(m.started, append([]int{v.Depot}, started...))
		}
	}
	if onGlobe(inst) {
		_, _, south, north := plotter.XYRange(m.places)
		m.stretch = 1 / max(math.Cos((south+north)/2*math.Pi/180), 0.1)
	}
	return m
}

// colour steps round the hues by the golden ratio, which keeps any few routes far apart.
func colour(route int) color.NRGBA {
	_, hue := math.Modf(0.6 + float64(route)*math.Phi)
	value := []float64{0.75, 0.85, 0.55}[route%3]
	r, g, b, _ := palette.HSVA{H: hue, S: 0.85, V: value, A: 1}.RGBA()
	return color.NRGBA{R: uint8(r >> 8), G: uint8(g >> 8), B: uint8(b >> 8), A: 0xff}
}

var (
	startedColour  = color.NRGBA{R: 0xd4, G: 0xd4, B: 0xd4, A: 0xff}
	unservedColour = color.NRGBA{R: 0xd0, A: 0xff}
)

func (m routeMap) startedStyle() draw.LineStyle {
	return draw.LineStyle{Color: startedColour, Width: max(3*m.dot, 3)}
}

func (m routeMap) unservedStyle() draw.GlyphStyle {
	return draw.GlyphStyle{Color: unservedColour, Radius: max(1.5*m.dot, 2), Shape: draw.CrossGlyph{}}
}

// addLegend explains the band and the crosses, if there are any.
func (m routeMap) addLegend(p *plot.Plot) {
	p.Legend.TextStyle.Font, p.Legend.TextStyle.Color, p.Legend.Top = sans(9), ink, true
	p.Legend.Padding = 5
	if len(m.started) > 0 {
		p.Legend.Add("started", &plotter.Line{LineStyle: m.startedStyle()})
	}
	if len(m.report.Unserved) > 0 && m.report.Vehicles > 0 {
		p.Legend.Add("unserved", &plotter.Scatter{GlyphStyle: m.unservedStyle()})
	}
}

// Plot draws in layers, so that no line covers a stop.
func (m routeMap) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	points := make([]vg.Point, len(m.places))
	for i, place := range m.places {
		points[i] = vg.Point{X: x(place.X), Y: y(place.Y)}
	}
	for _, nodes := range m.started {
		path := make([]vg.Point, len(nodes))
		for i, node := range nodes {
			path[i] = points[node]
		}
		c.StrokeLines(m.startedStyle(), path)
	}
	m.drawLegs(c, points)
	for i, route := range m.report.Routes {
		for _, stop := range route.Stops {
			if stop.Node >= m.inst.FirstCustomer() {
				c.DrawGlyph(draw.GlyphStyle{Color: colour(i), Radius: m.dot, Shape: draw.CircleGlyph{}}, points[stop.Node])
			}
		}
	}
	unserved := m.unservedStyle()
	if m.report.Vehicles == 0 {
		unserved = draw.GlyphStyle{Color: ink, Radius: m.dot, Shape: draw.CircleGlyph{}}
	}
	for _, left := range m.report.Unserved {
		c.DrawGlyph(unserved, points[left.Node])
	}
	for _, point := range points[:m.inst.FirstCustomer()] {
		c.DrawGlyph(draw.GlyphStyle{Color: color.Black, Radius: 6, Shape: draw.BoxGlyph{}}, point)
	}
	if m.inst.Customers() <= mostNamed {
		m.drawNames(c, points)
	}
}

func (m routeMap) drawLegs(c draw.Canvas, points []vg.Point) {
	for i, route := range m.report.Routes {
		if len(route.Stops) == 0 {
			continue
		}
		path := make([]vg.Point, len(route.Stops))
		for j, stop := range route.Stops {
			path[j] = points[stop.Node]
		}
		faint, last := colour(i), len(path)-1
		faint.A = uint8(min(max(2500/m.report.Vehicles, 0x14), 0x90))
		spoke := draw.LineStyle{Color: faint, Width: m.dot / 3}
		c.StrokeLines(spoke, path[:2])
		if route.Stops[last].Node < m.inst.FirstCustomer() {
			c.StrokeLines(spoke, path[last-1:])
			last--
		}
		c.StrokeLines(draw.LineStyle{Color: colour(i), Width: m.dot / 2}, path[1:last+1])
		if m.inst.Customers() <= mostNamed {
			drawArrow(c, colour(i), path[0], path[1])
		}
	}
}

// drawArrow marks the middle of a leg with its direction.
func drawArrow(c draw.Canvas, paint color.Color, from, to vg.Point) {
	const size = 4
	leg := to.Sub(from)
	length := vg.Length(math.Hypot(float64(leg.X), float64(leg.Y)))
	if length < 4*size {
		return
	}
	middle, ahead := from.Add(leg.Scale(0.5)), leg.Scale(size/length)
	aside := vg.Point{X: -ahead.Y, Y: ahead.X}.Scale(0.7)
	c.FillPolygon(paint, []vg.Point{middle.Add(ahead), middle.Sub(ahead).Add(aside), middle.Sub(ahead).Sub(aside)})
}
