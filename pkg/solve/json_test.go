package solve_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestAResultIsValidJSON(t *testing.T) {
	res := solve.Result{
		State:  solve.State{Method: `a "b"`, X: []float64{1.5, math.Inf(1)}, Residual: 0.25, Primal: math.NaN(), Calls: solve.Calls{Prox: 2}},
		Status: solve.IterationLimit, Iterations: 3, Elapsed: 7, Trace: []solve.Sample{{Dual: math.NaN()}},
	}
	const none = `{"Operator":0,"Function":0,"Projection":0,"Prox":0,"Product":0}`
	want := `{"Method":"a \"b\"","X":[1.5,null],"Multipliers":null,"Residual":0.25,"Primal":null,"Dual":0,"Objective":0,` +
		`"Calls":{"Operator":0,"Function":0,"Projection":0,"Prox":2,"Product":0},"Status":2,"StatusText":"iteration limit",` +
		`"Iterations":3,"Elapsed":7,"Trace":[{"Residual":0,"Primal":0,"Dual":null,"Objective":0,"Calls":` + none + `}],"Path":null}`
	for _, v := range []any{res, &res} {
		if got, err := json.Marshal(v); err != nil || string(got) != want {
			t.Errorf("%s, %v\nwant %s", got, err, want)
		}
	}
	var back solve.Result
	if err := json.Unmarshal([]byte(want), &back); err != nil || back.String() != res.String() {
		t.Errorf("read back as %v, %v", &back, err)
	}
	for _, v := range []any{res.State, res.Trace, solve.Snapshot{State: res.State, Iterator: play(1)}} {
		if got, err := json.Marshal(v); err != nil || !strings.Contains(string(got), "null") {
			t.Errorf("%T: %s, %v", v, got, err)
		}
	}
}

func TestNilPointersAndFunctionsAreErrors(t *testing.T) {
	if _, err := solve.Run(t.Context(), (*script)(nil), nil); err == nil {
		t.Error("a nil iterator ran")
	}
	for _, o := range []solve.Observer{solve.ObserverFunc(nil), (*diary)(nil)} {
		if _, err := solve.Run(t.Context(), play(1, 0), &solve.Settings{Observers: []solve.Observer{o}}); err == nil {
			t.Errorf("a nil %T observed", o)
		}
	}
}
