package report

import (
	"image"
	"math"
	"slices"
)

// Labels are placed greedily, and then each is placed again among all the others. A
// label never touches a dot, a curve or another label: it moves away as far as that
// takes, and a leader line joins it to its point.

// A label names a point of a curve.
type label struct {
	text, colour string
	x, y         float64
}

type placedLabel struct {
	label
	box       image.Rectangle
	leader    segment // from the point to the nearest part of the box
	hasLeader bool
}

type segment struct{ from, to image.Point }

func (s segment) length() float64 {
	return math.Hypot(float64(s.to.X-s.from.X), float64(s.to.Y-s.from.Y))
}

// side is positive on one side of the line through s, and negative on the other.
func (s segment) side(p image.Point) int {
	along, to := s.to.Sub(s.from), p.Sub(s.from)
	return along.X*to.Y - along.Y*to.X
}

func (s segment) touches(box image.Rectangle) bool {
	if !(image.Rectangle{s.from, s.to}).Canon().Inset(-1).Overlaps(box) {
		return false
	}
	sides := []int{s.side(box.Min), s.side(box.Max), s.side(image.Pt(box.Min.X, box.Max.Y)), s.side(image.Pt(box.Max.X, box.Min.Y))}
	return slices.Min(sides) <= 0 && slices.Max(sides) >= 0
}

func shortestWay(p image.Point, box image.Rectangle) segment {
	return segment{p, image.Pt(min(max(p.X, box.Min.X), box.Max.X), min(max(p.Y, box.Min.Y), box.Max.Y))}
}

// In pixels: the space kept round a label, and its least distance from a dot's centre.
const labelPadding, labelGap = 2, dotRadius + 3

// obstacles are what a label must avoid.
type obstacles struct {
	frame  image.Rectangle
	dots   []image.Point
	curves []segment
	labels []placedLabel
}

// placeLabels leaves out a label only if the frame has no room for it anywhere.
func (l layout) placeLabels() []placedLabel {
	o := obstacles{frame: l.frame}
	for _, c := range l.curves {
		points := l.points(c)
		o.dots = append(o.dots, points...)
		for i := 1; i < len(points); i++ {
			o.curves = append(o.curves, segment{points[i-1], points[i]})
		}
	}
	add := func(next label) {
		if placed, ok := o.place(next, image.Pt(l.column(next.x), l.row(next.y))); ok {
			o.labels = append(o.labels, placed)
		}
	}
	for _, next := range l.labels {
		add(next)
	}
	for range 2 * len(o.labels) {
		oldest := o.labels[0]
		o.labels = o.labels[1:]
		add(oldest.label)
	}
	return o.labels
}

// place tries boxes on rings round the point, and returns the one of least cost.
func (o obstacles) place(l label, point image.Point) (best placedLabel, ok bool) {
	const ringStep, directions = 4, 24
	least, size := math.Inf(1), image.Pt(textWidth(l.text), textHeight)
	for distance := labelGap + 1.0; distance < min(least, float64(o.frame.Dx())); distance += ringStep {
		for i := range directions {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / directions)
			// Straight above or below the point the box is centred; otherwise it faces away.
			corner := func(direction float64, extent int) int {
				return int(math.Round(direction*distance + (min(max(2*direction, -1), 1)-1)*float64(extent)/2))
			}
			box := image.Rectangle{Max: size}.Add(point).Add(image.Pt(corner(cos, size.X), corner(sin, size.Y)))
			if !o.isFree(box) {
				continue
			}
			candidate := placedLabel{l, box, shortestWay(point, box), false}
			candidate.hasLeader = distance > labelGap+1+ringStep || o.isAmbiguous(candidate)
			if cost := distance + 3*math.Abs(sin) + o.penalty(candidate); cost < least {
				best, least, ok = candidate, cost, true
			}
		}
	}
	return best, ok
}

func (o obstacles) isFree(box image.Rectangle) bool {
	padded := box.Inset(-labelPadding)
	return padded.In(o.frame) &&
		!slices.ContainsFunc(o.labels, func(other placedLabel) bool { return other.box.Inset(-1).Overlaps(padded) }) &&
		!slices.ContainsFunc(o.dots, func(dot image.Point) bool { return shortestWay(dot, box).length() < labelGap }) &&
		!slices.ContainsFunc(o.curves, func(s segment) bool { return s.touches(padded) })
}

// isAmbiguous reports whether another dot is about as near to a label as its own.
func (o obstacles) isAmbiguous(p placedLabel) bool {
	return slices.ContainsFunc(o.dots, func(dot image.Point) bool {
		return dot != p.leader.from && shortestWay(dot, p.box).length() < p.leader.length()+dotRadius
	})
}

// penalty is what makes a free place hard to read, as so many pixels of distance.
func (o obstacles) penalty(p placedLabel) (pixels float64) {
	const ambiguous, throughDot, behindLabel = 20, 30, 100
	if o.isAmbiguous(p) {
		pixels += ambiguous
	}
	for _, other := range o.labels {
		if p.hasLeader && p.leader.touches(other.box) || other.hasLeader && other.leader.touches(p.box) {
			pixels += behindLabel
		}
	}
	for _, dot := range o.dots {
		if dot != p.leader.from && p.leader.touches(image.Rectangle{dot, dot}.Inset(-dotRadius)) {
			pixels += throughDot
		}
	}
	return pixels
}
