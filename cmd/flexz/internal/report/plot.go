package report

import (
	"bytes"
	"image"
	"math"
	"slices"
)

// The size of a plot that stands by itself, as in the docs.
const plotWidth, plotHeight = 760, 400

// A curve is drawn through its points. A dashed one lies on top, so that neither
// is hidden where two run together.
type curve struct {
	Name, Colour string
	Dashed       bool
	x, y         []float64
}

func (c *curve) plot(x, y float64) { c.x, c.y = append(c.x, x), append(c.y, y) }

func extent(curves ...curve) (left, right, low, high float64) {
	var x, y []float64
	for _, c := range curves {
		x, y = append(x, c.x...), append(y, c.y...)
	}
	return slices.Min(x), slices.Max(x), slices.Min(y), slices.Max(y)
}

// A plot is curves over a light grid. A point beyond an end of the y axis lies in a
// shaded band there, which has no scale.
type plot struct {
	x, y   axis
	curves []curve
	labels []label
}

// The margins hold the ticks and the titles.
const marginLeft, marginTop, marginRight, marginBottom = 58, 30, 22, 46

// A band has room for a label above or below its dots.
const bandHeight = 48

// A layout is a plot in pixels. Its frame is the grid and the bands.
type layout struct {
	plot
	area, frame, grid image.Rectangle
}

func (p plot) layOut(area image.Rectangle) layout {
	frame := image.Rectangle{area.Min.Add(image.Pt(marginLeft, marginTop)), area.Max.Sub(image.Pt(marginRight, marginBottom))}
	l := layout{p, area, frame, frame}
	_, _, low, high := extent(p.curves...)
	if p.y.beyond(high) > 0 {
		l.grid.Min.Y += bandHeight
	}
	if p.y.beyond(low) < 0 {
		l.grid.Max.Y -= bandHeight
	}
	return l
}

func (l layout) column(x float64) int {
	return l.grid.Min.X + int(math.Round(l.x.place(x)*float64(l.grid.Dx())))
}

func (l layout) row(y float64) int {
	switch l.y.beyond(y) {
	case 1:
		return l.grid.Min.Y - bandHeight/2
	case -1:
		return l.grid.Max.Y + bandHeight/2
	}
	return l.grid.Max.Y - int(math.Round(l.y.place(y)*float64(l.grid.Dy())))
}

func (l layout) points(c curve) (points []image.Point) {
	for i := range c.x {
		points = append(points, image.Pt(l.column(c.x[i]), l.row(c.y[i])))
	}
	return points
}

// drawPlots returns SVG of the plots, one below the other and each of the given size.
func drawPlots(width, height int, plots ...plot) []byte {
	c := newCanvas(width, height*len(plots))
	for i, p := range plots {
		l := p.layOut(image.Rect(0, i*height, width, (i+1)*height))
		l.drawAxes(c)
		l.drawLabels(c)
		l.drawCurves(c)
	}
	var svg bytes.Buffer
	_ = c.r.Save(&svg) // only the writer can fail, and a Buffer does not
	return svg.Bytes()
}

func (l layout) drawAxes(c canvas) {
	besideRow := func(text string, y int) { c.text(text, textColour, l.frame.Min.X-8-textWidth(text), y-textHeight/2) }
	belowColumn := func(text string, x, gap int) { c.text(text, textColour, x-textWidth(text)/2, l.frame.Max.Y+gap) }
	if l.grid != l.frame {
		c.fill(l.frame, bandColour)
		c.fill(l.grid, white)
	}
	if l.grid.Min != l.frame.Min {
		besideRow("more", l.row(math.Inf(1)))
	}
	if l.grid.Max != l.frame.Max {
		besideRow("less", l.row(math.Inf(-1)))
	}
	for _, t := range l.y.ticks {
		y := l.row(t.value)
		c.line(gridColour, 1, nil, image.Pt(l.frame.Min.X, y), image.Pt(l.frame.Max.X, y))
		besideRow(t.text, y)
	}
	for _, t := range l.x.ticks {
		x := l.column(t.value)
		c.line(gridColour, 1, nil, image.Pt(x, l.frame.Min.Y), image.Pt(x, l.frame.Max.Y))
		belowColumn(t.text, x, 7)
	}
	belowColumn(l.x.title, l.frame.Min.X+l.frame.Dx()/2, 27)
	c.text(l.y.title, textColour, l.area.Min.X+4, l.area.Min.Y+4)
}

// drawLabels gives each label a background, which hides the grid and any leader line behind it.
func (l layout) drawLabels(c canvas) {
	placed := l.placeLabels()
	for _, p := range placed {
		if p.hasLeader {
			c.line(p.colour, 0.6, nil, p.leader.from, p.leader.to)
		}
	}
	for _, p := range placed {
		if !p.box.In(l.grid) {
			c.fill(p.box, bandColour)
		}
		if p.box.Overlaps(l.grid) {
			c.fill(p.box.Intersect(l.grid), white)
		}
		c.text(p.text, p.colour, p.box.Min.X, p.box.Min.Y)
	}
}

func (l layout) drawCurves(c canvas) {
	draw := func(dashed bool, dashes []float64, radius float64) {
		for _, curve := range l.curves {
			if curve.Dashed != dashed {
				continue
			}
			points := l.points(curve)
			c.line(curve.Colour, 2, dashes, points...)
			for _, p := range points {
				c.dot(curve.Colour, radius, p)
			}
		}
	}
	draw(false, nil, dotRadius)
	draw(true, []float64{5, 5}, dotRadius-1.5)
}
