package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/format/load"
	"github.com/contraction-methods/contraction/pkg/format/mps"
	"github.com/contraction-methods/contraction/pkg/format/table"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// These tests run the command on the public benchmarks, as published and in
// other units.
var scales = []float64{1, 1e-3, 1e4}

type reference struct {
	name, quantity, value string
	files                 []string
}

func (r reference) floats(t *testing.T) (x []float64) {
	t.Helper()
	for field := range strings.FieldsSeq(r.value) {
		x = append(x, must(strconv.ParseFloat(field, 64))(t))
	}
	return x
}

func must[T any](v T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

// eachReference runs check at each scale on the reference answers that match.
func eachReference(t *testing.T, kind, quantity string, check func(t *testing.T, r reference, scale float64)) {
	dir := os.Getenv("CONTRACTION_DATA")
	if dir == "" {
		t.Skip("set CONTRACTION_DATA to the folder of public problems; see docs/testing.md")
	}
	var found bool
	for line := range strings.Lines(contentOf(t, filepath.Join(dir, "expected.tsv"))) {
		fields := strings.Split(line, "\t")
		if fields[0] != kind || !regexp.MustCompile("^("+quantity+")$").MatchString(fields[3]) {
			continue
		}
		r := reference{name: fields[1], quantity: fields[3], value: fields[4]}
		for file := range strings.SplitSeq(fields[2], ",") {
			r.files = append(r.files, filepath.Join(dir, file))
		}
		for _, scale := range scales {
			t.Run(fmt.Sprint(r.name, " ", r.quantity, " ", scale), func(t *testing.T) { check(t, r, scale) })
		}
		found = true
	}
	if !found {
		t.Fatalf("no reference answers for %s, %s", kind, quantity)
	}
}

// scaledTable writes scale·m, unless that is the file as published.
func scaledTable(t *testing.T, published string, m mat.Matrix, scale float64) string {
	if scale == 1 {
		return published
	}
	var scaled mat.Dense
	scaled.Scale(scale, m)
	var text strings.Builder
	if err := (&table.Table{Values: &scaled}).Write(&text, ','); err != nil {
		t.Fatal(err)
	}
	return writeInput(t, filepath.Join(t.TempDir(), "scaled.csv"), text.String())
}

func checkObjective(t *testing.T, o outcome, want, tolerance float64) {
	t.Helper()
	if o.Status != "solved" || o.Objective == nil {
		t.Fatalf("%s after %d iterations; %s", o.Status, o.Iterations, o.stderr)
	}
	t.Logf("%d iterations, error %.1e of the allowance", o.Iterations, math.Abs(*o.Objective-want)/tolerance)
	if !(math.Abs(*o.Objective-want) <= tolerance) {
		t.Errorf("objective %.12g, want %.12g", *o.Objective, want)
	}
}

func TestSolvePublishedLCPs(t *testing.T) {
	eachReference(t, "lcp", "monotone|solvable|unique_solution", func(t *testing.T, r reference, scale float64) {
		p, _, err := load.LCP(r.files[0], r.files[1], table.Options{})
		m, q := must(p.M.(mat.Matrix), err)(t), mat.NewVecDense(len(p.Q), p.Q)
		for _, s := range [][2]float64{{scale, scale}, {scale, 1}, {1, scale}} {
			o := solveJSON(t, "lcp", scaledTable(t, r.files[0], m, s[0]), scaledTable(t, r.files[1], q, s[1]))
			z := solution[float64](t, o)
			floats.Scale(s[0]/s[1], z)
			var w mat.VecDense
			w.MulVec(m, mat.NewVecDense(len(z), z))
			w.AddVec(&w, q)
			size := floats.Norm(p.Q, math.Inf(1))
			right := o.Status == "solved" && floats.Min(z) >= 0 && mat.Min(&w) >= -1e-5*size && math.Abs(floats.Dot(z, w.RawVector().Data)) <= 1e-5*size*floats.Sum(z)
			switch {
			case r.quantity == "monotone":
				right = strings.Contains(o.stderr, "not monotone") == (r.value == "no") && (len(o.Warnings) > 0) == (r.value == "no")
			case r.quantity == "unique_solution":
				right = right && floats.Distance(z, r.floats(t), math.Inf(1)) <= 1e-5*floats.Max(z)
			case r.value == "no":
				right = o.Status == "infeasible"
			}
			if !right {
				t.Errorf("M and q scaled by %g: %s at %v; %s", s, o.Status, z, o.stderr)
			}
		}
	})
}

func TestSolvePublishedCorrelations(t *testing.T) {
	eachReference(t, "ncm", "frobenius_distance(_with_fixed_entries)?", func(t *testing.T, r reference, scale float64) {
		c := must(table.ReadFile(r.files[0], table.Options{Shape: table.Correlation}))(t).Values
		n, _ := c.Dims()
		args := []string{"correlation", scaledTable(t, r.files[0], c, scale)}
		if len(r.files) == 2 {
			args = append(args, "--fixed", r.files[1])
		}
		switch {
		case scale == 1:
			checkObjective(t, solveJSON(t, args...), r.floats(t)[0], 1e-6*r.floats(t)[0])
			return
		case scale > 1 && len(r.files) == 2:
			if o := solveJSON(t, args...); o.Status != "infeasible" {
				t.Errorf("%s, with entries fixed far above 1", o.Status)
			}
			return
		case scale > 1 && n > 50:
			t.Skip("it takes 2,000 eigendecompositions, and the smaller matrices test the same")
		}
		// A correlation has no unit, so this is another problem. For any y,
		// Σy − ½‖(C + diag y)₊‖² + ½‖C‖² bounds half the squared distance from below.
		o := solveJSON(t, args...)
		x := mat.NewDense(n, n, slices.Concat(solution[[]float64](t, o)...))
		c.Scale(scale, c)
		var move, product mat.Dense
		move.Sub(x, c)
		product.Mul(&move, x)
		bound := math.Pow(mat.Norm(c, 2), 2) / 2
		for i := range n {
			bound += product.At(i, i)
			c.Set(i, i, c.At(i, i)+product.At(i, i))
		}
		var eigen linop.Eigen
		eigen.FactorizeValues(c.RawMatrix().Data, n)
		for _, v := range eigen.Values {
			bound -= max(v, 0) * max(v, 0) / 2
		}
		checkObjective(t, o, math.Sqrt(2*bound), 1e-9*mat.Norm(&move, 2))
		if !new(mat.Cholesky).Factorize(mat.NewSymDense(n, x.RawMatrix().Data)) || mat.Trace(x) != float64(n) {
			t.Error("the solution is not a correlation matrix")
		}
	})
}

func TestSolvePublishedLassos(t *testing.T) {
	eachReference(t, "lasso", `(objective|x)\(mu=.*`, func(t *testing.T, r reference, scale float64) {
		p, _, err := load.Lasso(r.files[0], "", table.Options{})
		var data mat.Dense
		data.Augment(must(p.A.(mat.Matrix), err)(t), mat.NewVecDense(len(p.B), p.B))
		quantity, text, _ := strings.Cut(strings.TrimSuffix(r.quantity, ")"), "(mu=")
		mu := must(strconv.ParseFloat(text, 64))(t)
		o := solveJSON(t, "lasso", scaledTable(t, r.files[0], &data, scale), "--mu", fmt.Sprint(mu*scale*scale))
		want, x := r.floats(t), solution[float64](t, o)
		if quantity == "objective" {
			checkObjective(t, o, want[0]*scale*scale, 1e-6*want[0]*scale*scale)
		} else if floats.Distance(x, want, 2) > 1e-4*floats.Norm(want, 2) || o.stderr != "" {
			t.Errorf("got %v, want %v; %s", x, want, o.stderr)
		}
	})
}

// scaledProgram multiplies the objective and every row by scale.
func scaledProgram(t *testing.T, path string, scale float64) string {
	if scale == 1 {
		return path
	}
	p := must(mps.ReadFile(path))(t)
	var rows, rhs, ranges, bounds, quadratic strings.Builder
	for i, lower := range p.RowLower {
		sense, side := "G", lower
		switch upper := p.RowUpper[i]; {
		case math.IsInf(lower, -1):
			sense, side = "L", upper
		case lower == upper:
			sense = "E"
		case !math.IsInf(upper, 1):
			fmt.Fprintf(&ranges, " range r%d %v\n", i, scale*(upper-lower))
		}
		fmt.Fprintf(&rows, " %s r%d\n", sense, i)
		fmt.Fprintf(&rhs, " rhs r%d %v\n", i, scale*side)
	}
	columns := make([]string, len(p.C))
	for j, c := range p.C {
		columns[j] = fmt.Sprintf(" x%d cost %v\n", j, scale*c)
		fmt.Fprintf(&bounds, " LO b x%d %v\n UP b x%[1]d %[3]v\n", j, max(p.Lower[j], -1e30), min(p.Upper[j], 1e30))
	}
	p.A.(*linop.Sparse).DoNonZero(func(i, j int, v float64) { columns[j] += fmt.Sprintf(" x%d r%d %v\n", j, i, scale*v) })
	if q, ok := p.Q.(*linop.Sparse); ok {
		q.DoNonZero(func(i, j int, v float64) { fmt.Fprintf(&quadratic, " x%d x%d %v\n", i, j, scale*v) })
	}
	return writeInput(t, filepath.Join(t.TempDir(), "scaled.mps"), fmt.Sprintf(
		"NAME\nROWS\n N cost\n%sCOLUMNS\n%sRHS\n rhs cost %v\n%sRANGES\n%sBOUNDS\n%sQMATRIX\n%sENDATA\n",
		&rows, strings.Join(columns, ""), -scale*p.Offset, &rhs, &ranges, &bounds, &quadratic))
}

func TestSolvePublishedPrograms(t *testing.T) {
	for _, kind := range []string{"lp", "qp"} {
		eachReference(t, kind, "optimal_objective|status", func(t *testing.T, r reference, scale float64) {
			o := solveJSON(t, "qp", scaledProgram(t, r.files[0], scale))
			if r.quantity != "status" {
				checkObjective(t, o, scale*r.floats(t)[0], 1e-4*scale*(1+math.Abs(r.floats(t)[0])))
			} else if o.Status != r.value {
				t.Errorf("%s, want %s", o.Status, r.value)
			}
		})
	}
}

// The scale multiplies the free-flow times, the capacities and the demand.
func TestSolvePublishedNetworks(t *testing.T) {
	link := regexp.MustCompile(`(?m)^\s*\d+\s+\d+\s.*$`)
	demand := regexp.MustCompile(`(:|<TOTAL OD FLOW>)\s*[\d.eE+-]+`)
	done := map[string]bool{}
	eachReference(t, "traffic", "beckmann_objective(_at_published_flow)?", func(t *testing.T, r reference, scale float64) {
		key := fmt.Sprint(r.name, scale)
		if done[key] {
			return // it has two reference values, which agree
		}
		done[key] = true
		times := func(field string) string {
			return strconv.FormatFloat(scale*must(strconv.ParseFloat(strings.TrimSpace(field), 64))(t), 'f', -1, 64)
		}
		net, trips := r.files[0], r.files[1]
		if scale != 1 {
			net = writeInput(t, filepath.Join(t.TempDir(), "net"), link.ReplaceAllStringFunc(contentOf(t, net), func(line string) string {
				fields := strings.Fields(line)
				fields[2], fields[4] = times(fields[2]), times(fields[4])
				return strings.Join(fields, " ")
			}))
			trips = writeInput(t, filepath.Join(t.TempDir(), "trips"), demand.ReplaceAllStringFunc(contentOf(t, trips), func(match string) string {
				cut := strings.IndexAny(match, ":>") + 1
				return match[:cut] + " " + times(match[cut:])
			}))
		}
		want := r.floats(t)[0] * scale * scale
		checkObjective(t, solveJSON(t, "traffic", net, trips), want, 1e-6*want)
	})
}
