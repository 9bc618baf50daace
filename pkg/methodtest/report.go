package methodtest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Property is one promise of a method.
type Property int

const (
	// Solves means that the case's own residual comes within tolerance.
	Solves Property = iota
	// Counts means that the calls reported for the steps are those that were made.
	Counts
	// Inputs means that the problem and the start are unchanged after a run.
	Inputs
	// Repeats means that two runs agree to the last bit.
	Repeats
	// Allocations means that an iteration allocates nothing, after the first few.
	Allocations
	// Cancellation means that a run ends soon after its context does, and says why.
	Cancellation
	// Certificate means that the method states a theorem, that it holds along the run, and
	// that it claims something: a positive gain, or a finite bound.
	Certificate
)

var propertyNames = [...]string{
	"solves the problem", "counts its calls", "leaves its inputs alone", "repeats itself",
	"allocates nothing", "obeys cancellation", "keeps its certificate",
}

// String returns the property in words, such as "counts its calls".
func (p Property) String() string {
	if p < 0 || int(p) >= len(propertyNames) {
		return fmt.Sprintf("Property(%d)", int(p))
	}
	return propertyNames[p]
}

// Report is what [Check] found.
type Report struct {
	// Method is the name that the method first reported.
	Method string

	// Findings has an entry for each property, in the order of the constants.
	Findings []Finding

	// Refused has the error of the method's Start for each case that it refused.
	Refused []error

	err error // why the checks could not be completed
}

// Finding is the outcome for one property. A case on which it could not be tested, as
// when the start is a solution, has neither passed nor failed.
type Finding struct {
	Property Property
	Passed   int     // the number of cases
	Failures []error // one for each case that failed, with its name
}

// errUntested is the result of a check that had nothing to look at.
var errUntested = errors.New("not tested")

func newReport() *Report {
	r := new(Report)
	for p := range propertyNames {
		r.Findings = append(r.Findings, Finding{Property: Property(p)})
	}
	return r
}

func (f *Finding) add(name string, err error) {
	switch {
	case err == nil:
		f.Passed++
	case !errors.Is(err, errUntested):
		f.Failures = append(f.Failures, fmt.Errorf("%s: %w", name, err))
	}
}

func (f Finding) err() error {
	switch {
	case len(f.Failures) > 0:
		return fmt.Errorf("%v: fails on %d of %d cases, first on %w", f.Property, len(f.Failures), len(f.Failures)+f.Passed, f.Failures[0])
	case f.Passed == 0:
		return fmt.Errorf("%v: could not be tested on any case", f.Property)
	}
	return nil
}

// Except returns the report without the given properties, for a method that does not
// promise them. One with restarts allocates, and a heuristic has no certificate.
func (r *Report) Except(properties ...Property) *Report {
	rest := *r
	rest.Findings = slices.DeleteFunc(slices.Clone(r.Findings), func(f Finding) bool { return slices.Contains(properties, f.Property) })
	return &rest
}

// Err returns nil if every property passed on some case and failed on none. Otherwise it
// gives the first failure of each, or says why the checks could not be completed.
func (r *Report) Err() error {
	if r.err != nil {
		return fmt.Errorf("methodtest: %w", r.err)
	}
	var failures []error
	for _, f := range r.Findings {
		failures = append(failures, f.err())
	}
	if err := errors.Join(failures...); err != nil {
		return fmt.Errorf("methodtest: %s fails:\n%w", cmp.Or(r.Method, "the method"), err)
	}
	return nil
}

// String gives the verdict, and a line for each property.
func (r *Report) String() string {
	if r.err != nil {
		return r.Err().Error()
	}
	lines := []string{cmp.Or(r.Method, "the method") + " passes"}
	for _, f := range r.Findings {
		if err := f.err(); err != nil {
			lines[0] = cmp.Or(r.Method, "the method") + " fails"
			lines = append(lines, "  FAIL  "+err.Error())
		} else {
			lines = append(lines, fmt.Sprintf("  ok    %v (%s)", f.Property, countCases(f.Passed)))
		}
	}
	if len(r.Refused) > 0 {
		lines = append(lines, fmt.Sprintf("  It refused %s, first %v", countCases(len(r.Refused)), r.Refused[0]))
	}
	return strings.Join(lines, "\n")
}

func countCases(n int) string {
	if n == 1 {
		return "1 case"
	}
	return fmt.Sprintf("%d cases", n)
}
