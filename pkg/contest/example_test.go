package contest_test

import (
	"context"
	"fmt"
	"slices"

	"github.com/contraction-methods/contraction/pkg/contest"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/testset"
	"github.com/contraction-methods/contraction/pkg/vi"
)

var tseng = vi.Custom{
	Name: "Tseng",
	Correct: func(w *vi.Iterator) {
		f, ft := w.FU(), w.FTilde()
		for i, ut := range w.UTilde {
			w.U[i] = ut + w.Beta*(f[i]-ft[i])
		}
	},
}

func Example() {
	cases := slices.Concat(testset.LCPs(20, 2, 1), testset.NCPs(20, 1, 1))
	r, err := contest.Run(context.Background(), cases, nil,
		vi.Extragradient{}, tseng, solve.WithAnderson(tseng, 0), vi.LinearProjectionContraction{})
	if err != nil {
		fmt.Println(err)
		return
	}
	table := r.Table(contest.Evaluations)
	fmt.Printf("%q\n%q\n", table.Headers, table.Rows[len(table.Rows)-1])
	fmt.Println(table.Notes[0])
	// Output:
	// ["case" "extragradient" "Tseng" "Anderson, Tseng" "linear PC-II"]
	// ["solved" "3 of 3" "3 of 3" "3 of 3" "2 of 3"]
	// linear PC-II, on NCP n=20 seed=1: refused: LinearProjectionContraction needs a problem given by M and Q; for F use ProjectionContraction
}
