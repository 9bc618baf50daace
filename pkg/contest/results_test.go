package contest_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/contraction-methods/contraction/pkg/contest"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/testset"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// example has a tie, a failure that was cheap, zero costs, and a case that nobody solved.
func example() *contest.Results {
	solved := func(n int) contest.Outcome {
		return contest.Outcome{Sample: contest.Sample{Calls: solve.Calls{Operator: n / 2, Product: n - n/2, Prox: 7}}}
	}
	failed := solved(1)
	failed.Failure = "error: no luck"
	return &contest.Results{
		Tolerance: 1e-6, Cases: []string{"p", "q", "r", "s", "t"}, Entrants: []string{"A", "B", "C"},
		Outcomes: [][]contest.Outcome{
			{solved(10), solved(20), solved(40)}, // ratios 1, 2, 4
			{solved(30), solved(30), failed},     // 1, 1, never
			{solved(15), failed, solved(10)},     // 1.5, never, 1
			{solved(0), solved(5), solved(0)},    // 1, never, 1
			{failed, failed, failed},
		},
	}
}

func TestProfile(t *testing.T) {
	taus := []float64{1, 1.5, 2, 4}
	want := []contest.Curve{
		{Name: "A", X: taus, Y: []float64{0.6, 0.8, 0.8, 0.8}},
		{Name: "B", X: taus, Y: []float64{0.2, 0.2, 0.4, 0.4}},
		{Name: "C", X: taus, Y: []float64{0.4, 0.4, 0.4, 0.6}},
	}
	if got := example().Profile(contest.Evaluations).Curves; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := example().Profile(contest.Proxes).Curves[1]; !slices.Equal(got.X, []float64{1}) || !slices.Equal(got.Y, []float64{0.6}) {
		t.Errorf("with all costs equal: %v", got)
	}
}

func TestTable(t *testing.T) {
	const want = `evaluations to reach a residual of 1e-06
case    A       B       C
p       10      20      40
q       30      30      error
r       15      error   10
s       0       5       0
t       error   error   error
solved  4 of 5  3 of 5  3 of 5
A, on t: error: no luck
B, on r and 1 more: error: no luck
C, on q and 1 more: error: no luck`
	if got := example().Table(contest.Evaluations).String(); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestWorkCurves(t *testing.T) {
	cases := testset.LCPs(5, 2, 1)
	r := race(t, cases, nil, tseng, vi.Projection{}, byHand{step: func(_ vi.Problem, u []float64) { u[0] = math.NaN() }})
	for i, chart := range r.WorkCurves(contest.Evaluations) {
		c, o := chart.Curves[0], r.Outcomes[i][0]
		last := len(c.X) - 1
		if chart.Title != cases[i].Name || !slices.IsSorted(c.X) || c.X[last] != float64(o.Calls.Operator) ||
			c.Y[0] != cases[i].Residual(solve.Point{X: cases[i].Start}) || c.Y[last] > 1e-6 {
			t.Errorf("%s: %v", chart.Title, c)
		}
		if refused, diverged := chart.Curves[1], chart.Curves[2]; len(refused.X) != 0 || len(diverged.X) != 1 {
			t.Errorf("the curves of the failures are %v and %v", refused, diverged)
		}
	}
}

func saved(t *testing.T, save func(path string) error, name string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := save(path); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestSave(t *testing.T) {
	const name = "=1+1,\"two\"\nlines"
	run := func() *contest.Results {
		cases := testset.LCPs(5, 2, 1)
		cases[1].Name = "@home"
		return race(t, cases, nil, contest.Named(name, tseng), vi.Projection{})
	}
	r, again := run(), run()
	for _, file := range []string{"race.json", "race.CSV"} {
		plain, timed := saved(t, r.Save, file), saved(t, r.SaveWithTimes, file)
		if !bytes.Equal(plain, saved(t, again.Save, file)) || bytes.Contains(plain, []byte("Seconds")) || !bytes.Contains(timed, []byte("Seconds")) {
			t.Errorf("%s: equal races must give equal bytes, and times only on request", file)
		}
	}

	rows, err := csv.NewReader(bytes.NewReader(saved(t, r.Save, "race.csv"))).ReadAll()
	if err != nil || len(rows) != 5 {
		t.Fatal(rows, err)
	}
	cell := func(row int, column string) string { return rows[row][slices.Index(rows[0], column)] }
	if cell(3, "Case") != "'@home" || cell(3, "Entrant") != "'"+name || cell(3, "Operator") != r.Table(contest.Evaluations).Rows[1][1] ||
		cell(4, "Solved") != "false" || cell(4, "Residual") != "" || !strings.HasPrefix(cell(4, "Failure"), "refused") {
		t.Errorf("%q", rows)
	}

	var read struct {
		Runs []struct {
			Entrant  string
			Residual *float64
			Calls    solve.Calls
			History  []struct{ Iterations int }
		}
	}
	data, o := saved(t, r.Save, "race.json"), r.Outcomes[1][0]
	if err := json.Unmarshal(data, &read); err != nil {
		t.Fatal(err)
	}
	if got := read.Runs[2]; got.Entrant != name || *got.Residual != o.Residual || got.Calls != o.Calls || len(got.History) != len(o.History) || read.Runs[3].Residual != nil {
		t.Errorf("%+v", read.Runs[2:])
	}
	if marshalled, err := json.Marshal(r); err != nil || !bytes.Equal(marshalled, bytes.TrimSpace(data)) {
		t.Errorf("json.Marshal differs from Save: %v", err)
	}
}

func TestAFailedSaveLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "folder.csv"), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"race.txt": ".json or .csv", "folder.csv": "not a regular file", "absent/race.csv": "no such file"} {
		if err := example().Save(filepath.Join(dir, name)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
	if entries, err := os.ReadDir(dir); err != nil || len(entries) != 1 {
		t.Error(entries, err)
	}
}
