package mark

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"time"

	"gonum.org/v1/gonum/mat"
)

// Rounding is the relative error within which two ways of writing one formula agree.
const Rounding = 1e-9

// A Trial is one marking of one answer. A grader goes through several cases:
// it draws inputs, describes them with Given, calls the answer on copies of
// them, and states what must hold. Every format is as for fmt.Printf, and %v
// writes a number, vector or matrix briefly.
type Trial struct {
	Rand *rand.Rand

	notes []string

	mu      sync.Mutex // the watcher reads these while the answer runs
	since   time.Time
	input   string
	advice  string // for this case
	general string // for every case
}

// A failure is a condition that an answer does not meet. A grader panics with it.
type failure struct{ condition, expected, got string }

// Given starts a case and describes its input. Call it before the answer.
func (t *Trial) Given(format string, args ...any) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.since, t.input, t.advice = time.Now(), sprintf(format, args), ""
}

// Advise names a likely cause, to be shown if the present case fails. It does
// nothing unless when is true. The first advice of a case wins.
func (t *Trial) Advise(when bool, format string, args ...any) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if when && t.advice == "" {
		t.advice = sprintf(format, args)
	}
}

// Note adds a line to the verdict on a correct answer.
func (t *Trial) Note(format string, args ...any) { t.notes = append(t.notes, sprintf(format, args)) }

// Require refuses the answer unless ok is true. The message says what was
// expected and what was got. Write ok so that a NaN makes it false.
func (t *Trial) Require(ok bool, format string, args ...any) {
	if !ok {
		panic(failure{condition: sprintf(format, args)})
	}
}

// Equal refuses the answer unless got is want, up to rounding. what names the
// quantity, as in "the returned gain".
func (t *Trial) Equal(what string, got, want float64) {
	t.compare(what, []float64{got}, []float64{want}, Rounding, got, want)
}

// EqualVector is Equal for vectors.
func (t *Trial) EqualVector(what string, got, want []float64) { t.Near(what, got, want, Rounding) }

// Near is EqualVector with a relative tolerance of the caller's, for a result
// that comes from an iteration and not from a formula.
func (t *Trial) Near(what string, got, want []float64, tolerance float64) {
	t.Require(len(got) == len(want), "%s must have %d entries, and yours has %d", what, len(want), len(got))
	t.compare(what, got, want, tolerance, got, want)
}

// EqualMatrix is Equal for matrices.
func (t *Trial) EqualMatrix(what string, got, want mat.Matrix) {
	r, c := want.Dims()
	t.Require(!isNil(got), "%s must be a %d×%d matrix, and yours is nil", what, r, c)
	rows, columns := got.Dims()
	t.Require(rows == r && columns == c, "%s must be %d×%d, and yours is %d×%d", what, r, c, rows, columns)
	t.compare(what, slices.Concat(rowsOf(got)...), slices.Concat(rowsOf(want)...), Rounding, got, want)
}

func (t *Trial) compare(what string, got, want []float64, tolerance float64, shownGot, shownWant any) {
	if within(got, want, tolerance) {
		return
	}
	f := failure{condition: what + " is not right", expected: brief(shownWant, fewDigits), got: brief(shownGot, fewDigits)}
	if f.expected == f.got {
		f.expected, f.got = brief(shownWant, manyDigits), brief(shownGot, manyDigits)
	}
	if slices.ContainsFunc(got, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
		f.condition = what + " holds NaN or Inf. Look for a division by zero, or the root or logarithm of a negative number"
	}
	panic(f)
}

// Same reports whether two vectors are equal up to rounding. With Advise it
// recognizes the result of a common mistake.
func Same(got, want []float64) bool { return within(got, want, Rounding) }

// SameNumber is Same for numbers.
func SameNumber(got, want float64) bool { return Same([]float64{got}, []float64{want}) }

// within compares entries relative to 1 + the largest finite entry of want.
func within(got, want []float64, tolerance float64) bool {
	largest := 0.0
	for _, v := range want {
		if !math.IsInf(v, 0) {
			largest = max(largest, math.Abs(v))
		}
	}
	return slices.EqualFunc(got, want, func(g, w float64) bool { return g == w || math.Abs(g-w) <= tolerance*(1+largest) })
}

func (t *Trial) caseTime() time.Duration {
	t.mu.Lock()
	defer t.mu.Unlock()
	return time.Since(t.since)
}

func (t *Trial) refuse(f failure) Verdict {
	t.mu.Lock()
	defer t.mu.Unlock()
	text := "✗ Not yet: " + strings.TrimSuffix(f.condition, ".") + "."
	for _, line := range [][2]string{{"Input:", t.input}, {"Expected:", f.expected}, {"Got:", f.got}, {"Hint:", t.advice}, {"Hint:", t.general}} {
		if line[1] != "" {
			text += fmt.Sprintf("\n  %-9s %s", line[0], line[1])
		}
	}
	return Verdict{Text: text}
}
