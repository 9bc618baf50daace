package certify_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/testset"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func TestAFaultyTheoremNeverHoldsAndIsWrittenAsJSON(t *testing.T) {
	c := testset.LCPs(5, 1, 1)[0]
	for want, second := range map[string]certify.Lyapunov{
		"nil Value":                 {},
		"the gain is NaN":           {Name: "V", Value: math.NaN},
		"panic at mistakes_test.go": {Value: func() float64 { return 0 }, Gain: func() float64 { return c.Start[5] }},
	} {
		record := certify.New(c.Solution)
		_, err := vi.Solve(t.Context(), c.Problem(), c.Start, &solve.Settings{MaxIterations: 5, Observers: []solve.Observer{record}}, vi.Custom{
			Correct:     func(w *vi.Iterator) { w.Descend(w.U, w.U, w.Beta, w.FTilde()) },
			Gain:        func(*vi.Iterator) float64 { return 0 },
			Certificate: func(*vi.Iterator, certify.Solution) certify.Certificate { return second.Certificate() },
		})
		if record.Holds() || !strings.Contains(record.String(), want) || (err != nil) != strings.HasPrefix(want, "panic") {
			t.Errorf("%s: %v, %v", want, record, err)
		}
		var back certify.Record
		text, err := json.Marshal(record)
		if err != nil || json.Unmarshal(text, &back) != nil || len(back.Series) != len(record.Series) || (back.Violation == nil) != (record.Violation == nil) {
			t.Errorf("%s: %s, %v", want, text, err)
		}
	}
}
