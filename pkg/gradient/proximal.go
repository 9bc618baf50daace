package gradient

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// ProximalGradient is the proximal gradient method (lecture 22, after Zhang
// Liping's lecture on it):
//
//	x⁺ = prox_{th}(x − t·g(x)).
//
// A Fixed t ≤ 1/L satisfies f(x⁺) ≤ f(x) − g(x)ᵀe + ‖e‖²/(2t), and Backtracking
// halves t until it does. Then, with steps t₁, …, t_k,
//
//	ψ(x⁺) ≤ ψ(x) − ‖e‖²/(2t)
//	Δ ≥ 2t(ψ(x⁺) − ψ*)
//	ψ(xᵏ) − ψ* ≤ ‖x⁰ − x*‖² / (2Σtᵢ).
//
// Without a Value, Backtracking tests 2t·eᵀ(g(x) − g(x⁺)) ≤ ‖e‖², which implies
// its condition. For the other rules see [BarzilaiBorwein].
type ProximalGradient struct {
	// Rule chooses t. Zero means BarzilaiBorwein.
	Rule Rule

	// Step is the first t. Zero means 1, or 1/L if it is Fixed.
	Step float64

	// Growth is the factor, at least 1, by which Backtracking enlarges t before
	// each search but the first. Zero means 1.25.
	Growth float64

	// Unchecked allows a Fixed t above 1/L.
	Unchecked bool
}

// Rule is a way to choose the step of [ProximalGradient].
type Rule int

const (
	// BarzilaiBorwein alternates between the long step sᵀs/sᵀy and the short
	// step sᵀy/yᵀy, where s and y are the latest changes of x and g. It lets ψ
	// rise, and halves t only until
	//
	//	ψ(x⁺) ≤ C − 10⁻⁴‖e‖²/(2t),
	//
	// where C is Zhang and Hager's average of the values so far, in which each
	// weighs 0.85 times as much as the next. So ψ(x⁺) ≤ C⁺ ≤ C.
	BarzilaiBorwein Rule = iota
	// BarzilaiBorweinLong always tries the long step.
	BarzilaiBorweinLong
	// BarzilaiBorweinShort always tries the short step.
	BarzilaiBorweinShort
	// Backtracking halves t until f lies under its quadratic model.
	Backtracking
	// Fixed keeps the first step.
	Fixed
)

var ruleNames = [...]string{"Barzilai–Borwein", "Barzilai–Borwein, long", "Barzilai–Borwein, short", "backtracking", "proximal gradient"}

// Start implements [Method].
func (m ProximalGradient) Start(p Problem, start []float64) (solve.Iterator, error) {
	if m.Rule < 0 || m.Rule > Fixed {
		return nil, fmt.Errorf("the Rule %d is none of this package's constants", m.Rule)
	}
	if m.Growth = cmp.Or(m.Growth, 1.25); m.Growth < 1 || !check.IsFinite(m.Growth) {
		return nil, fmt.Errorf("the Growth is %v; it must be finite and at least 1", m.Growth)
	}
	o, err := p.oracle("start", start)
	if err = cmp.Or(err, check.Positive("Step", cmp.Or(m.Step, 1))); err != nil {
		return nil, err
	}
	method := Custom{Name: ruleNames[m.Rule], Certificate: descentCertificate}
	switch {
	case m.Rule == Fixed:
		method.Step, method.Check, err = fixedStep{name: "Step", beta: m.Step, share: 1, limit: 1, unchecked: m.Unchecked}.rule(o)
	case m.Rule == Backtracking:
		method.Step = stepsize.Backtracking{Beta: m.Step, Growth: m.Growth}
	case !o.valued():
		err = errors.New("the Barzilai–Borwein steps need the problem's Value; without it use Backtracking or ProjectedGradient")
	default:
		method.Step = stepsize.BarzilaiBorwein{Beta: m.Step, Long: m.Rule == BarzilaiBorweinLong, Short: m.Rule == BarzilaiBorweinShort}
		method.Certificate = withProgress(nonmonotoneClaims)
	}
	if err != nil {
		return nil, err
	}
	return method.start(o, start)
}

// descentCertificate is the theorem for Fixed and Backtracking steps.
func descentCertificate(w *Iterator, solution certify.Solution) certify.Certificate {
	p := newProgress(w, solution)
	var sum float64
	return func() []certify.Inequality {
		p.update()
		sum += w.Beta
		claims := []certify.Inequality{p.contraction(0, 2*w.Beta)}
		if p.valued {
			claims = append(claims, p.descent(w.NormE*w.NormE/(2*w.Beta)), p.rate(p.first/(2*sum)))
		}
		return claims
	}
}

// nonmonotoneClaims is the theorem for Barzilai–Borwein steps.
func nonmonotoneClaims(w *Iterator, p *progress) []certify.Inequality {
	c := w.reference
	return []certify.Inequality{
		certify.Contraction("nonmonotone descent", c.before, p.is, sufficientDecrease*w.NormE*w.NormE/(2*w.Beta)),
		certify.Contraction("reference falls", c.before, c.after, 0),
		certify.Bound("objective below reference", p.is, c.after),
	}
}
