package vrpplot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func cross() (*vrp.Instance, vrp.Solution) {
	return &vrp.Instance{
			Nodes: []vrp.Node{{}, {X: -20}, {X: 20}, {Y: -10}, {Y: 10}},
			Fleet: []vrp.VehicleType{{Capacity: 1}},
		}, vrp.Solution{Routes: []vrp.Route{
			{Visits: []int{1, 2}}, {Visits: []int{3, 4}}, {},
		}}
}

// extent returns the box around the pixels of one colour.
func extent(picture image.Image, want color.NRGBA) (box image.Rectangle) {
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if color.NRGBAModel.Convert(picture.At(x, y)) == want {
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return box
}

func svgTexts(t *testing.T, svg io.Reader) (texts []string) {
	t.Helper()
	for decoder := xml.NewDecoder(svg); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		require.NoError(t, err)
		if start, ok := token.(xml.StartElement); ok {
			require.Contains(t, []string{"svg", "g", "path", "text"}, start.Name.Local)
		} else if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

func TestMapIsToScale(t *testing.T) {
	for metric, ratio := range map[vrp.Metric]float64{vrp.Euclidean: 2, vrp.GreatCircle: 1} {
		inst, sol := cross()
		inst.Metric = metric
		for i := range inst.Nodes {
			inst.Nodes[i].Y += 60 // where a degree of longitude is half as long
		}
		var out bytes.Buffer
		require.NoError(t, Routes(&out, inst, sol, Options{Width: 800}))
		picture, err := png.Decode(&out)
		require.NoError(t, err)
		assert.Equal(t, 800, picture.Bounds().Dx())
		assert.InEpsilon(t, ratio, float64(extent(picture, colour(0)).Dx())/float64(extent(picture, colour(1)).Dy()), 0.03)
	}
}

func TestNamesStayText(t *testing.T) {
	inst, sol := cross()
	inst.Name, inst.Nodes[1].ID, inst.Nodes[2].ID = "<b>&", "<script>x</script>", "a\x01$b$"
	var out bytes.Buffer
	require.NoError(t, Routes(&out, inst, sol, Options{Format: SVG}))
	assert.Subset(t, svgTexts(t, &out), []string{"<b>&: 4 customers, 2 routes, cost 120", "<script>x</script>", "a $b$"})
}

func TestInfeasibleSolutionSaysSo(t *testing.T) {
	inst, sol := cross()
	var out bytes.Buffer
	require.NoError(t, Routes(&out, inst, vrp.Solution{Routes: sol.Routes[:1]}, Options{Format: SVG}))
	assert.Contains(t, svgTexts(t, &out), "4 customers, 1 route, cost 80 (infeasible)")
}

func TestUnservedAndStartedAreShown(t *testing.T) {
	inst, sol := cross()
	inst.AllowUnserved, sol.Routes = true, sol.Routes[:1]
	inst.Fleet[0].Count, inst.Fleet[0].Started = 1, &vrp.Started{Visits: []int{1}}
	var svg, out bytes.Buffer
	require.NoError(t, Routes(&svg, inst, sol, Options{Format: SVG}))
	assert.Equal(t, 2*(2+1), strings.Count(svg.String(), "stroke:#D00000"), "two strokes to a cross, and one cross is the legend's")
	assert.Subset(t, svgTexts(t, &svg), []string{"4 customers, 1 route, cost 80, 2 unserved", "started", "unserved"})

	require.NoError(t, Routes(&out, inst, sol, Options{Width: 800}))
	picture, err := png.Decode(&out)
	require.NoError(t, err)
	driven := extent(picture, colour(0))
	beside := func(fraction float64) color.Color {
		return color.NRGBAModel.Convert(picture.At(driven.Min.X+int(fraction*float64(driven.Dx())), (driven.Min.Y+driven.Max.Y)/2+4))
	}
	assert.Equal(t, startedColour, beside(0.1))
	assert.NotEqual(t, startedColour, beside(0.9))
}

func TestNoNameIsBlank(t *testing.T) {
	drawn := func(name, id string, format Format) *bytes.Buffer {
		inst, sol := cross()
		inst.Name, inst.Nodes[2].ID = name, id
		var out bytes.Buffer
		require.NoError(t, Routes(&out, inst, sol, Options{Format: format, Width: 400}))
		return &out
	}
	numbered := drawn("", "", PNG)
	for id, shown := range map[string]bool{"東京": false, "שלום": false, " ": false, "Москва": true} {
		assert.Equal(t, shown, !bytes.Equal(numbered.Bytes(), drawn("大阪", id, PNG).Bytes()), id)
	}
	assert.Subset(t, svgTexts(t, drawn("", "東京", SVG)), []string{"2", "東京"})
}

func TestDegenerateMaps(t *testing.T) {
	for name, nodes := range map[string][]vrp.Node{
		"depot alone": {{}},
		"one place":   {{X: 5, Y: 5}, {X: 5, Y: 5}},
		"a line":      {{}, {X: 9}},
		"far away":    {{X: 1e14, Y: 1e14}, {X: 1e14, Y: 1e14 - 1}},
		"tiny":        {{}, {X: 1e-300}},
	} {
		var out bytes.Buffer
		inst := &vrp.Instance{Nodes: nodes, Fleet: []vrp.VehicleType{{}}}
		require.NoError(t, Routes(&out, inst, vrp.Solution{}, Options{Format: SVG}), name)
		assert.NotContains(t, out.String(), "NaN", name)
	}
}

func TestRefusals(t *testing.T) {
	inst, sol := cross()
	require.ErrorContains(t, Routes(io.Discard, inst, sol, Options{Format: "gif"}), "neither png nor svg")
	require.ErrorContains(t, Routes(io.Discard, inst, sol, Options{Width: 1 << 20}), "width")
	require.ErrorIs(t, Routes(io.Discard, nil, sol, Options{}), vrp.ErrInvalidInstance)
	inst.Nodes, inst.Distances = make([]vrp.Node, 2), [][]float64{{0, 1}, {1, 0}}
	require.ErrorIs(t, Routes(io.Discard, inst, vrp.Solution{}, Options{}), ErrNoCoordinates)
	require.ErrorIs(t, Drawable(nil), vrp.ErrInvalidInstance)
	for _, samples := range [][]Sample{nil, {{Cost: math.NaN()}}, {{0, -1e308}, {1, 1e308}}, {{2, 5}, {1, 4}}} {
		require.ErrorIs(t, Convergence(io.Discard, samples, Options{}), ErrInvalidArgument, samples)
	}
}

func TestConvergence(t *testing.T) {
	for title, samples := range map[string][]Sample{
		"cost 90.5 after 2 s": {{0, 120}, {time.Second, 100}, {2 * time.Second, 90.5}},
		"cost 0 after 0 s":    {{}},
	} {
		var out bytes.Buffer
		require.NoError(t, Convergence(&out, samples, Options{Format: SVG}))
		assert.NotContains(t, out.String(), "NaN")
		assert.Contains(t, svgTexts(t, &out), title)
	}
}

func TestTicksKeepTheirDecimals(t *testing.T) {
	var labels []string
	for _, tick := range ticks(52.43, 52.61) {
		labels = append(labels, tick.Label)
	}
	assert.Equal(t, []string{"52.45", "52.50", "52.55", "52.60"}, labels)
}
