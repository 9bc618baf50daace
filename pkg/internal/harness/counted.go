package harness

import (
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
)

type countedMatrix struct {
	linop.Operator
	countForward, countAdjoint func()
}

func (a countedMatrix) Apply(dst, x []float64)  { a.countForward(); a.Operator.Apply(dst, x) }
func (a countedMatrix) ApplyT(dst, y []float64) { a.countAdjoint(); a.Operator.ApplyT(dst, y) }

type countedSet struct {
	set   set.Set
	count func()
}

func (s countedSet) Project(dst, x []float64) { s.count(); s.set.Project(dst, x) }
func (s countedSet) Validate(n int) error     { return set.Validate(s.set, n) }

type countedProx struct {
	f                     prox.Function
	countValue, countProx func()
}

func (h countedProx) Value(x []float64) float64        { h.countValue(); return h.f.Value(x) }
func (h countedProx) Prox(dst, x []float64, t float64) { h.countProx(); h.f.Prox(dst, x, t) }
func (h countedProx) Validate(n int) error             { return prox.Validate(h.f, n) }

type countedArgmin struct {
	countedProx
	strong ppa.StronglyConvex
}

func (h countedArgmin) Argmin(dst, c []float64) { h.countProx(); h.strong.Argmin(dst, c) }
