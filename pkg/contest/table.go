package contest

import (
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"
)

// Table is the results as text.
type Table struct {
	// Title names the cost and the tolerance.
	Title string

	// Headers are "case" and the entrants. Rows has a row for each case, in which an entry
	// is a cost or the kind of a failure, and a last row that counts the solved cases.
	Headers []string
	Rows    [][]string

	// Notes give the details of failures, and name the runs that paid for their tests.
	Notes []string
}

// Table returns what each entrant spent on each case.
func (r *Results) Table(cost Cost) Table {
	t := Table{
		Title:   fmt.Sprintf("%v to reach a residual of %g", cost, r.Tolerance),
		Headers: append([]string{"case"}, r.Entrants...),
	}
	for i, outcomes := range r.Outcomes {
		row := []string{r.Cases[i]}
		for _, o := range outcomes {
			row = append(row, o.entry(cost))
		}
		t.Rows = append(t.Rows, row)
	}
	total := []string{"solved"}
	for j := range r.Entrants {
		solved := 0
		for _, outcomes := range r.Outcomes {
			if outcomes[j].Solved() {
				solved++
			}
		}
		total, t.Notes = append(total, fmt.Sprintf("%d of %d", solved, len(r.Outcomes))), append(t.Notes, r.notes(j)...)
	}
	t.Rows = append(t.Rows, total)
	return t
}

func (o Outcome) entry(cost Cost) string {
	switch kind, _, _ := strings.Cut(o.Failure, ":"); {
	case !o.Solved():
		return kind
	case cost == Seconds:
		return strconv.FormatFloat(o.Cost(cost), 'f', 6, 64)
	}
	return strconv.FormatFloat(o.Cost(cost), 'f', 0, 64)
}

// notes returns those of entrant j. One that applies to several cases appears once.
func (r *Results) notes(j int) (notes []string) {
	cases := map[string][]string{}
	add := func(note string, i int) {
		if cases[note] == nil {
			notes = append(notes, note)
		}
		cases[note] = append(cases[note], r.Cases[i])
	}
	for i, outcomes := range r.Outcomes {
		if strings.Contains(outcomes[j].Failure, ":") {
			add(outcomes[j].Failure, i)
		}
		if outcomes[j].PaidForTests {
			add("its stopping tests are counted, as a run without reports ended elsewhere", i)
		}
	}
	for k, note := range notes {
		where := cases[note][0]
		if more := len(cases[note]) - 1; more > 0 {
			where += fmt.Sprintf(" and %d more", more)
		}
		notes[k] = fmt.Sprintf("%s, on %s: %s", r.Entrants[j], where, note)
	}
	return notes
}

// String returns the title, the table with its columns aligned, and the notes.
func (t Table) String() string {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	line := func(cells ...string) {
		plain := make([]string, len(cells))
		for i, cell := range cells {
			plain[i] = strings.Join(strings.Fields(cell), " ") // a tab or a line break would spoil the columns
		}
		_, _ = fmt.Fprintln(w, strings.Join(plain, "\t")) // a Builder takes everything
	}
	line(t.Title)
	line(t.Headers...)
	for _, row := range t.Rows {
		line(row...)
	}
	for _, note := range t.Notes {
		line(note)
	}
	_ = w.Flush()
	return strings.TrimSuffix(b.String(), "\n")
}
