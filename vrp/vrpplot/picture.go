package vrpplot

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Format is a picture format.
type Format string

// The formats.
const (
	PNG Format = "png"
	SVG Format = "svg"
)

// ErrInvalidArgument marks options or samples that make no picture.
var ErrInvalidArgument = errors.New("invalid picture")

// Options shape a picture. The zero value gives a PNG, 1,200 pixels wide.
type Options struct {
	Format Format
	// Width is the width of a PNG in pixels, from 100 to 10,000. It is rounded
	// down to a multiple of 8.
	Width int
	// Title replaces the usual title.
	Title string
}

// Every picture is laid out on a page of this width, and then scaled.
const (
	pageWidth = 8 * vg.Inch
	margin    = vg.Length(10)
)

var ink = color.Gray{Y: 0x30}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newPlot(title string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = legible(title, 110), sans(12), margin
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(10), sans(9)
		axis.Color, axis.Tick.Color, axis.Tick.Marker = ink, ink, plot.TickerFunc(ticks)
	}
	return p
}

// ticks replaces the default, which labels 52.45, 52.5 and 52.55 as 52, 52 and 53.
func ticks(low, high float64) (marks []plot.Tick) {
	const most = 8
	power := math.Floor(math.Log10((high - low) / most))
	var step float64
	for _, factor := range []float64{1, 2, 5, 10} {
		if step = factor * math.Pow(10, power); step*most >= high-low {
			break
		}
	}
	decimals := max(-int(math.Floor(math.Log10(step)+1e-9)), 0)
	for i := range most + 1 {
		if value := (math.Ceil(low/step) + float64(i)) * step; value <= high {
			marks = append(marks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', decimals, 64)})
		}
	}
	return marks
}

// legible makes a user's name one short line, free of characters that XML forbids.
func legible(name string, most int) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, name))
	if len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return string(runes)
}

// render writes what paint draws on a page of the given height.
func render(w io.Writer, opts Options, height vg.Length, paint func(draw.Canvas)) error {
	var canvas vg.CanvasWriterTo
	switch pixels := cmp.Or(opts.Width, 1200); {
	case pixels < 100 || pixels > 10_000:
		return fmt.Errorf("%w: the width is %d pixels, outside 100 to 10000", ErrInvalidArgument, pixels)
	case opts.Format == SVG:
		canvas = vgsvg.New(pageWidth, height)
	case opts.Format == PNG || opts.Format == "":
		dpi := int(float64(pixels) / float64(pageWidth/vg.Inch))
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(pageWidth, height), vgimg.UseDPI(dpi))}
	default:
		return fmt.Errorf("%w: the format %q is neither png nor svg", ErrInvalidArgument, opts.Format)
	}
	page := draw.NewCanvas(canvas, pageWidth, height)
	page.SetColor(color.White)
	page.Fill(page.Path())
	paint(draw.Crop(page, margin, -2*margin, margin, -margin))
	_, err := canvas.WriteTo(w)
	return err
}
