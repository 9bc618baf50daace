package mark

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"
)

const (
	fewDigits  = 6
	manyDigits = 13 // shows any difference beyond Rounding
)

// shortNumber is a float64 that %v writes with few digits. Other verbs work as usual.
type shortNumber float64

func (n shortNumber) Format(state fmt.State, verb rune) {
	if verb == 'v' {
		_, _ = fmt.Fprint(state, brief(float64(n), fewDigits))
		return
	}
	_, _ = fmt.Fprintf(state, fmt.FormatString(state, verb), float64(n))
}

func sprintf(format string, args []any) string {
	short := slices.Clone(args)
	for i, arg := range args {
		switch v := arg.(type) {
		case float64:
			short[i] = shortNumber(v)
		case []float64, [][]float64, mat.Matrix:
			short[i] = brief(v, fewDigits)
		}
	}
	return fmt.Sprintf(format, short...)
}

// brief writes a number, a vector as (1, 2), and a matrix by rows as [1 2; 3 4].
func brief(value any, digits int) string {
	join := func(v []float64, separator string) string {
		words := make([]string, len(v))
		for i, x := range v {
			words[i] = strconv.FormatFloat(x+0, 'g', digits, 64)
		}
		return strings.Join(words, separator)
	}
	switch v := value.(type) {
	case float64:
		return join([]float64{v}, "")
	case []float64:
		return "(" + join(v, ", ") + ")"
	case [][]float64:
		rows := make([]string, len(v))
		for i, row := range v {
			rows[i] = join(row, " ")
		}
		return "[" + strings.Join(rows, "; ") + "]"
	case mat.Matrix:
		if !isNil(v) {
			return brief(rowsOf(v), digits)
		}
	}
	return "nil"
}

func rowsOf(m mat.Matrix) [][]float64 {
	n, _ := m.Dims()
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = mat.Row(nil, i, m)
	}
	return rows
}

func isNil(m mat.Matrix) bool {
	v := reflect.ValueOf(m)
	return !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
}
