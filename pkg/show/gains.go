package show

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/show/internal/axis"
)

// Gains plots the actual gain of each step, solid, against the gain that the
// theorem guarantees, dashed. It shows the named series of the record, or the
// main one, and rings the record's first violation if that is among them.
//
// Of a certify.Bound it draws the limit solid and the value dashed. Either way,
// solid below dashed is a violation.
//
// The vertical axis is logarithmic. If a value is negative by more than
// rounding, it is logarithmic on both sides of zero.
func Gains(record *certify.Record, names ...string) *Figure {
	f := Plot("step", "gain").LogY()
	if record == nil || len(record.Series) == 0 {
		return f.fail("Gains: the record is empty; put it in the Observers of solve.Settings and take a step")
	}
	var all []string
	for _, s := range record.Series {
		all = append(all, s.Name)
	}
	if len(names) == 0 {
		names = all[:1]
	}
	for i, name := range names {
		at := slices.Index(all, name)
		if at < 0 {
			return f.fail("Gains: the record has no series %q; it has %q", name, all)
		}
		larger, smaller, second := "actual gain", "guaranteed gain", Color(1)
		s := record.Series[at]
		if s.IsBound {
			larger, smaller, f.y.label = "limit", "value", "value"
		}
		if len(names) > 1 {
			second = Color(i)
		}
		if at > 0 || s.IsBound {
			larger, smaller = name+": "+larger, name+": "+smaller
		}
		steps := make([]float64, len(s.Steps))
		for k, step := range s.Steps {
			steps[k] = float64(step)
		}
		f.Line(larger, steps, s.Gain, Color(i), Solid).Line(smaller, steps, s.Guaranteed, second, Dashed)
	}
	v := record.Violation
	violated := v != nil && slices.Contains(names, v.Name)
	if f.goesNegative() || violated && v.Gain < 0 {
		f.y.kind = axis.SignedLog
	}
	if violated {
		f.addViolation(v)
	}
	return f
}

// goesNegative reports whether a value is negative by more than the rounding
// error of the largest.
func (f *Figure) goesNegative() bool {
	var low, high float64
	for _, l := range f.layers {
		for _, v := range l.y {
			if check.IsFinite(v) {
				low, high = min(low, v), max(high, v)
			}
		}
	}
	return low < -1e-12*high
}

func (f *Figure) addViolation(violation *certify.Violation) {
	name := fmt.Sprintf("first violation, step %d", violation.Step)
	step := float64(violation.Step)
	f.add("Gains", &layer{name: name, role: note, symbol: ringSymbol, x: []float64{step}, draw: func(v *view, k appearance) {
		at := plotter.XY{X: step, Y: violation.Gain}
		if math.IsNaN(v.y.Fraction(at.Y)) {
			at.Y = v.y.From
		}
		if v.Contains(v.at(at)) {
			v.line(v.pen(appearance{color: gray, dash: dotted}, px), v.vertical(step))
			v.DrawGlyph(v.ring(k, lineWidth, 6.5*px, nil), v.at(at))
		}
	}}, []Style{Black, Solid})
}
