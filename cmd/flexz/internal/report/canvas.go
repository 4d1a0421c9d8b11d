package report

import (
	"image"
	"strings"

	"github.com/go-analyze/charts/chartdraw"
	"github.com/go-analyze/charts/chartdraw/drawing"
)

// The curves' colours stay apart for the colour-blind, and dashes tell them apart in print.
const (
	blue   = "0072B2"
	orange = "D55E00"
	grey   = "666666"

	textColour = "333333"
	gridColour = "E2E2E2"
	bandColour = "F3F3F3"
	white      = "FFFFFF"
)

const textHeight, dotRadius = 14, 4

// textWidth is about how many pixels text takes in DejaVu Sans. The browser picks the
// font, and that is the widest of the usual ones.
func textWidth(text string) (width int) {
	for _, r := range text {
		switch {
		case strings.ContainsRune(" '(),-./fijlrt", r):
			width += 5
		case strings.ContainsRune("%MW^mw", r):
			width += 12
		default:
			width += 8
		}
	}
	return width
}

// A canvas draws shapes and text as SVG.
type canvas struct{ r chartdraw.Renderer }

func newCanvas(width, height int) canvas {
	c := canvas{chartdraw.SVG(width, height)}
	c.r.SetDPI(96)
	c.fill(image.Rect(0, 0, width, height), white)
	return c
}

func (c canvas) fill(box image.Rectangle, colour string) {
	corners := chartdraw.Box{Left: box.Min.X, Top: box.Min.Y, Right: box.Max.X, Bottom: box.Max.Y}
	chartdraw.Draw.Box(c.r, corners, chartdraw.Style{FillColor: drawing.ColorFromHex(colour)})
}

// line joins points. dashes are the lengths of a dash and a gap, or nil.
func (c canvas) line(colour string, width float64, dashes []float64, points ...image.Point) {
	if len(points) < 2 {
		return
	}
	defer c.r.ResetStyle()
	c.r.SetStrokeColor(drawing.ColorFromHex(colour))
	c.r.SetStrokeWidth(width)
	c.r.SetStrokeDashArray(dashes)
	c.r.MoveTo(points[0].X, points[0].Y)
	for _, p := range points[1:] {
		c.r.LineTo(p.X, p.Y)
	}
	c.r.Stroke()
}

func (c canvas) dot(colour string, radius float64, at image.Point) {
	defer c.r.ResetStyle()
	c.r.SetFillColor(drawing.ColorFromHex(colour))
	c.r.Circle(radius, at.X, at.Y)
	c.r.Fill()
}

// text writes one line, given its top left corner.
func (c canvas) text(text, colour string, left, top int) {
	const ascent = 11
	style := chartdraw.FontStyle{FontSize: 9.5, FontColor: drawing.ColorFromHex(colour)}
	chartdraw.Draw.Text(c.r, text, left, top+ascent, chartdraw.Style{FontStyle: style})
}
