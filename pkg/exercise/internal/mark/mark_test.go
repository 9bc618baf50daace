package mark

import (
	"math"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
)

var double = New(func(t *Trial, answer func([]float64) []float64) {
	t.Given("v = %v, M = %v, a = %v, b = %.1f", []float64{1, 2}, mat.NewDense(2, 2, []float64{1, 2, 3, 4}), 1.0/3, 0.26)
	got := answer([]float64{1, 2})
	t.Advise(Same(got, []float64{1, 2}), "Nothing changed.")
	t.EqualVector("the result", got, []float64{2, 4})
	t.Note("Twice %v.", 1.5)
})

func returns(v ...float64) func([]float64) []float64 { return func([]float64) []float64 { return v } }

func TestVerdicts(t *testing.T) {
	type named func([]float64) []float64
	for want, answer := range map[string]any{
		"✓ Correct.\n  Twice 1.5.": returns(2, 4+1e-12),
		"✓ Correct.":               named(returns(2, 4)),
		"✗ Not yet: the result is not right.\n  Input:    v = (1, 2), M = [1 2; 3 4], a = 0.333333, b = 0.3\n" +
			"  Expected: (2, 4)\n  Got:      (1, 2)\n  Hint:     Nothing changed.": returns(1, 2),
		"Got:      (2, 4.0000001)":             returns(2, 4.0000001),
		"holds NaN or Inf":                     returns(2, math.NaN()),
		"must have 2 entries, and yours has 0": returns(),
		"panicked: runtime error: index out":   func(v []float64) []float64 { return []float64{v[2]} },
		"yours has func()":                     func() {},
		"yours has float64":                    0.5,
		"yours has <nil>":                      nil,
		"with no brackets":                     []float64{2, 4},
	} {
		got := double(answer, 1)
		if !strings.Contains(got.Text, want) || got.Correct != strings.HasPrefix(want, "✓") || got.StillRunning {
			t.Errorf("got %+v, want %q", got, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	positive := New(func(t *Trial, x float64) { t.Require(x > 0, "x must be positive") })
	if got := positive(3, 1); !got.Correct {
		t.Errorf("a whole number is refused: %s", got.Text)
	}
	for _, zero := range []any{0, 0.0} {
		if got := positive(zero, 1); got.Correct || !strings.Contains(got.Text, "1.0/3") {
			t.Errorf("%T 0 gets %q", zero, got.Text)
		}
	}
}

func TestMatrices(t *testing.T) {
	grader := New(func(t *Trial, m *mat.Dense) { t.EqualMatrix("Q", m, mat.NewDense(1, 2, []float64{1, 2})) })
	for want, m := range map[string]*mat.Dense{
		"Correct": mat.NewDense(1, 2, []float64{1, 2}), "Got:      [1 3]": mat.NewDense(1, 2, []float64{1, 3}),
		"yours is 2×1": mat.NewDense(2, 1, []float64{1, 2}), "yours is 0×0": {}, "yours is nil": nil,
	} {
		if got := grader(m, 1).Text; !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnAnswerThatNeverReturns(t *testing.T) {
	defer func(limit time.Duration) { caseLimit = limit }(caseLimit)
	caseLimit = 20 * time.Millisecond
	got := double(func([]float64) []float64 { <-t.Context().Done(); return nil }, 1)
	if got.Correct || !got.StillRunning || !strings.Contains(got.Text, "had not returned") || !strings.Contains(got.Text, "v = (1, 2)") {
		t.Errorf("got %+v", got)
	}
}
