package contest

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/outfile"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Save writes the results to a file whose name ends in .json or .csv. The file is replaced
// whole or not at all. It has no running times, so equal races give equal bytes.
//
// Both forms have a record for each case and entrant, and JSON has its history too. A
// residual that is not finite is null or empty. In CSV, text that a spreadsheet would
// run as a formula gets an apostrophe in front.
func (r *Results) Save(path string) error { return r.save(path, false) }

// SaveWithTimes is [Results.Save] with the running times, in seconds.
func (r *Results) SaveWithTimes(path string) error { return r.save(path, true) }

// MarshalJSON returns the JSON of [Results.Save].
func (r Results) MarshalJSON() ([]byte, error) { return r.json(false) }

func (r *Results) save(path string, times bool) (err error) {
	var data []byte
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case r == nil:
		err = errors.New("there are no results")
	case extension == ".json":
		data, err = r.json(times)
	case extension == ".csv":
		data, err = r.csv(times)
	default:
		err = errors.New("the name must end in .json or .csv")
	}
	if err == nil {
		err = outfile.Replace(path, data)
	}
	if err != nil {
		return fmt.Errorf("contest: cannot save %q: %w", path, err)
	}
	return nil
}

type savedSample struct {
	Iterations int
	Residual   *float64
	Calls      solve.Calls
	Seconds    *float64 `json:",omitempty"`
}

func (s Sample) saved(times bool) savedSample {
	saved := savedSample{Iterations: s.Iterations, Calls: s.Calls}
	if check.IsFinite(s.Residual) {
		saved.Residual = &s.Residual
	}
	if times {
		saved.Seconds = new(s.Elapsed.Seconds())
	}
	return saved
}

func (r *Results) json(times bool) ([]byte, error) {
	type run struct {
		Case, Entrant string
		Solved        bool
		Failure       string
		PaidForTests  bool
		savedSample
		History []savedSample
	}
	runs := []run{}
	for i, outcomes := range r.Outcomes {
		for j, o := range outcomes {
			history := make([]savedSample, len(o.History))
			for k, s := range o.History {
				history[k] = s.saved(times)
			}
			runs = append(runs, run{r.Cases[i], r.Entrants[j], o.Solved(), o.Failure, o.PaidForTests, o.saved(times), history})
		}
	}
	data, err := json.Marshal(struct {
		Tolerance       float64
		Cases, Entrants []string
		Runs            []run
	}{r.Tolerance, r.Cases, r.Entrants, runs})
	return append(data, '\n'), err
}

func (r *Results) csv(times bool) ([]byte, error) {
	rows := [][]string{{
		"Case", "Entrant", "Solved", "Failure", "PaidForTests", "Tolerance", "Residual",
		"Iterations", "Operator", "Function", "Projection", "Prox", "Product",
	}}
	if times {
		rows[0] = append(rows[0], "Seconds")
	}
	for i, outcomes := range r.Outcomes {
		for j, o := range outcomes {
			row := []string{
				outfile.CSVText(r.Cases[i]), outfile.CSVText(r.Entrants[j]), strconv.FormatBool(o.Solved()),
				outfile.CSVText(o.Failure), strconv.FormatBool(o.PaidForTests), number(r.Tolerance), number(o.Residual),
			}
			for _, n := range []int{o.Iterations, o.Calls.Operator, o.Calls.Function, o.Calls.Projection, o.Calls.Prox, o.Calls.Product} {
				row = append(row, strconv.Itoa(n))
			}
			if times {
				row = append(row, number(o.Elapsed.Seconds()))
			}
			rows = append(rows, row)
		}
	}
	var b bytes.Buffer
	err := csv.NewWriter(&b).WriteAll(rows)
	return b.Bytes(), err
}

func number(v float64) string {
	if !check.IsFinite(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
