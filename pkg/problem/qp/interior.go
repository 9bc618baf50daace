package qp

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// The error of a step is measured by the sum of tz, relative to the step's squared
// length. The contraction inequality is off by at most twice that.
const (
	pathTolerance  = 1e-10
	pathAcceptable = 1e-6 // if rounding allows no better
	pathNear       = 1e-2 // Newton's method can take it from here

	maxPathSteps = 200 // factorizations
)

// interiorPath solves a subproblem whose active set is far from the present
// one. The kinks of the piecewise quadratic stop a Newton step after a few of
// them, so it rounds them off: each bound's slack t and multiplier z satisfy
// tz = μ in place of tz = 0. Newton steps follow the solution as μ falls, by
// Mehrotra's rule. They use the same factorization, with other weights.
type interiorPath struct {
	*subproblem
	sides          []side
	barrierWeight  []float64 // of each constraint: the sum of z/t
	shift          []float64 // the change of each multiplier, if its constraint stood still
	multiplierStep []float64 // the change of each multiplier

	hasCheckpoint            bool
	checkpointX, checkpointY []float64
	checkpointSides          []side
	endX, endY               []float64 // dx and dy, while Newton's method tries to improve them
}

// side is one finite bound of a constraint that is no equation.
type side struct {
	i          int
	sign       float64 // 1 for a lower bound, −1 for an upper one
	t, z       float64
	dt, dz     float64
	slackError float64 // what t lacks of the true slack
	target     float64 // for the change in tz
}

func newInteriorPath(b *subproblem) *interiorPath {
	p := &interiorPath{subproblem: b}
	allocate(b.m+b.n, &p.shift, &p.multiplierStep, &p.barrierWeight, &p.checkpointY, &p.endY)
	for k, bounds := range []box{b.rows, b.columns} {
		for i, lower := range bounds.lower {
			upper := bounds.upper[i]
			if lower < upper && !math.IsInf(lower, 0) {
				p.sides = append(p.sides, side{i: k*b.m + i, sign: 1})
			}
			if lower < upper && !math.IsInf(upper, 0) {
				p.sides = append(p.sides, side{i: k*b.m + i, sign: -1})
			}
		}
	}
	p.checkpointSides = make([]side, len(p.sides))
	allocate(b.n, &p.checkpointX, &p.endX)
	return p
}

func (p *interiorPath) equation(i int) bool {
	if i < p.m {
		return p.rows.lower[i] == p.rows.upper[i]
	}
	return p.columns.lower[i-p.m] == p.columns.upper[i-p.m]
}

// slack returns what t should be.
func (p *interiorPath) slack(e *side) float64 {
	at := p.moved[e.i] + p.s*p.dy[e.i]
	if e.sign > 0 {
		return at - p.slackBounds.lower[e.i]
	}
	return p.slackBounds.upper[e.i] - at
}

// minimize leaves the proximal step from (x, y) in dx and dy.
func (p *interiorPath) minimize(ctx context.Context, x, y []float64, r, s float64) (outcome, error) {
	left := math.Inf(1)
	if p.hasCheckpoint {
		p.setCentre(x, y, r, s)
		p.restoreCheckpoint(x, y)
		left = p.follow(ctx, x, y)
	}
	if left > pathNear { // the checkpoint may lie too far from this path
		p.setCentre(x, y, r, s)
		p.startInInterior(x, y)
		left = p.follow(ctx, x, y)
	}
	switch {
	case ctx.Err() != nil || left > pathNear:
		p.hasCheckpoint = false
		return unstable, ctx.Err()
	case left > pathAcceptable:
		if how, err := p.activeSetSteps(ctx, y, maxPathSteps); how != slow {
			return how, err
		}
		return unstable, nil
	case p.fullAccuracy: // a degenerate active set may never settle, and then the path's end stands
		copy(p.endX, p.dx)
		copy(p.endY, p.dy)
		if how, err := p.activeSetSteps(ctx, y, 10); err != nil || how == easy {
			return how, err
		}
		copy(p.dx, p.endX)
		copy(p.dy, p.endY)
	}
	return easy, nil
}

// follow moves dx and dy to the proximal step from (x, y), or as far as
// rounding lets it. It returns the error that is left, relative to the squared
// length of the step.
func (p *interiorPath) follow(ctx context.Context, x, y []float64) (left float64) {
	p.hasCheckpoint, left = false, math.Inf(1)
	for k, idle := 0, 0; k < maxPathSteps && idle < 5 && left > pathTolerance; k++ {
		if ctx.Err() != nil || !p.linearize() {
			break
		}
		t := p.chooseStep()
		if math.IsNaN(t + floats.Sum(p.step)) {
			break
		}
		before := p.gap(0)
		p.move(t)
		gap, size := p.gap(0), p.squared(p.dx, p.dy)
		if left = max(gap, 0.01*p.squared(p.step, p.multiplierStep)) / size; math.IsNaN(left) {
			return math.Inf(1)
		}
		// Steps are idle if they are tiny, or if near the end they move only noise.
		if idle++; t > 1e-3 && (left > 1e-4 || gap < 0.95*before && gap > 1e-3*left*size) {
			idle = 0
		}
		if !p.hasCheckpoint && gap <= size {
			p.saveCheckpoint(x, y)
		}
	}
	return left
}

// chooseStep finds the direction of a step, and returns its length. A trial with the
// target μ = 0 shows how far μ can fall, and what the linearization leaves out.
func (p *interiorPath) chooseStep() float64 {
	p.solveDirection()
	gap := p.gap(0)
	fall := p.gap(min(1, p.stepToBoundary())) / gap
	mu := fall * fall * fall * gap / float64(len(p.sides))
	for k := range p.sides {
		e := &p.sides[k]
		e.target += mu - e.dt*e.dz
	}
	p.solveDirection()
	return min(1, 0.995*p.stepToBoundary())
}

// saveCheckpoint remembers a point at which the proximal terms begin to matter. Up to
// there, the path of the next subproblem is much the same.
func (p *interiorPath) saveCheckpoint(x, y []float64) {
	p.hasCheckpoint = true
	floats.AddTo(p.checkpointX, x, p.dx)
	floats.AddTo(p.checkpointY, y, p.dy)
	copy(p.checkpointSides, p.sides)
}

func (p *interiorPath) restoreCheckpoint(x, y []float64) {
	floats.SubTo(p.dx, p.checkpointX, x)
	floats.SubTo(p.dy, p.checkpointY, y)
	copy(p.sides, p.checkpointSides)
	p.constraints(p.moved, p.dx)
}

// startInInterior sets the slacks and multipliers well away from zero.
func (p *interiorPath) startInInterior(x, y []float64) {
	length := max(floats.Norm(x, 2)/math.Sqrt(float64(len(x))), 1)
	dualSize := max(floats.Norm(y, 2)/math.Sqrt(float64(len(y))), 1)
	clear(p.dy)
	for k := range p.sides {
		e := &p.sides[k]
		e.t, e.z = p.slack(e), max(e.sign*y[e.i], 0)
		length = max(length, -e.t)
	}
	for i := range y {
		if !p.equation(i) {
			p.dy[i] = -y[i]
		}
	}
	for k := range p.sides {
		e := &p.sides[k]
		e.t = max(e.t, length)
		e.z = max(e.z, dualSize*length/e.t)
		p.dy[e.i] += e.sign * e.z
	}
}

// gap returns the sum of tz after a step of the given length.
func (p *interiorPath) gap(step float64) (sum float64) {
	for k := range p.sides {
		e := &p.sides[k]
		sum += (e.t + step*e.dt) * (e.z + step*e.dz)
	}
	return sum
}

// stepToBoundary returns the length of the step at which a t or a z becomes zero.
func (p *interiorPath) stepToBoundary() float64 {
	var rate float64
	for k := range p.sides {
		e := &p.sides[k]
		rate = max(rate, -e.dt/e.t, -e.dz/e.z)
	}
	return 1 / rate
}

// linearize factorizes Newton's equations, with the target tz = 0.
func (p *interiorPath) linearize() bool {
	clear(p.barrierWeight)
	for k := range p.sides {
		e := &p.sides[k]
		e.slackError, e.target = p.slack(e)-e.t, -e.t*e.z
		p.barrierWeight[e.i] += e.z / e.t
	}
	for i, w := range p.barrierWeight {
		if p.weight[i] = w / (1 + p.s*w); p.equation(i) {
			p.weight[i] = 1 / p.s
		}
	}
	p.updateGradient()
	p.calls.Prox++
	return p.system.factorize(p.program, p.weight, p.r)
}

// solveDirection solves Newton's equations for step, multiplierStep, dt and dz.
func (p *interiorPath) solveDirection() {
	clear(p.shift)
	for k := range p.sides {
		e := &p.sides[k]
		p.shift[e.i] += e.sign * (e.target - e.z*e.slackError) / e.t
	}
	for i, w := range p.barrierWeight {
		if p.equation(i) {
			p.shift[i] = (p.slackBounds.lower[i]-p.moved[i])/p.s - p.dy[i]
		} else {
			p.shift[i] /= 1 + p.s*w
		}
	}
	p.system.solve(p.step, p.multiplierStep, p.g, p.shift, p.weight)
	p.constraints(p.rate, p.step)
	for j, v := range p.step {
		p.multiplierStep[p.m+j] = p.shift[p.m+j] - p.weight[p.m+j]*v
	}
	// Dividing by a tiny t would magnify rounding. Such a side takes for dz what
	// the opposite side leaves of multiplierStep.
	tight := func(e *side) bool { return e.z > e.t*max(1, 0.6*p.barrierWeight[e.i]) }
	left := p.shift
	copy(left, p.multiplierStep)
	for k := range p.sides {
		if e := &p.sides[k]; !tight(e) {
			e.dt = e.sign*(p.rate[e.i]+p.s*p.multiplierStep[e.i]) + e.slackError
			e.dz = (e.target - e.z*e.dt) / e.t
			left[e.i] -= e.sign * e.dz
		}
	}
	for k := range p.sides {
		if e := &p.sides[k]; tight(e) {
			e.dz = e.sign * left[e.i]
			e.dt = (e.target - e.t*e.dz) / e.z
		}
	}
}

func (p *interiorPath) move(t float64) {
	floats.AddScaled(p.dx, t, p.step)
	floats.AddScaled(p.moved, t, p.rate)
	floats.AddScaled(p.dy, t, p.multiplierStep)
	for k := range p.sides {
		e := &p.sides[k]
		e.t, e.z = e.t+t*e.dt, e.z+t*e.dz
	}
}
