package vrpplot

import (
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func (m routeMap) drawNames(c draw.Canvas, points []vg.Point) {
	const above, lineHeight = 6, 9
	style := text.Style{Color: ink, Font: sans(8), Handler: text.Plain{Fonts: plot.DefaultTextHandler.Cache()}, XAlign: text.XCenter}
	for i, node := range m.inst.Nodes {
		name := legible(node.ID, 24)
		if !printable(name) {
			if m.viewerHasFonts && node.ID != "" {
				c.FillText(style, points[i].Add(vg.Point{Y: above + lineHeight}), name)
			}
			if name = strconv.Itoa(i); i < m.inst.FirstCustomer() {
				name = "depot"
			}
		}
		c.FillText(style, points[i].Add(vg.Point{Y: above}), name)
	}
}

// printable reports whether a name would show in our font. Hebrew is in it, but would be set backwards.
func printable(name string) bool {
	face := plot.DefaultTextHandler.Cache().Lookup(sans(8), 8).Face
	return strings.TrimSpace(name) != "" && !strings.ContainsFunc(name, func(r rune) bool {
		glyph, err := face.GlyphIndex(nil, r)
		return unicode.IsGraphic(r) && (err != nil || glyph == 0 || unicode.Is(unicode.Hebrew, r))
	})
}
