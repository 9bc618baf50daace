package assist

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/contraction-methods/contraction/internal/kernel/cell"
)

func TestHalfTypedCellsAreClosed(t *testing.T) {
	a := New("", "", map[string]string{"vi": "course/vi"})
	for typed, want := range map[string]string{
		"%%\nf(vi.Solve(‸":    "func main() {\nf(vi.Solve(‸))\n}\n",
		"vi.P{X‸":             "func main() {\nvi.P{X‸}\n\n}\n",
		"%%\nvi.F(\n\ta‸,\n)": "func main() {\nvi.F(\n\ta‸,\n)\n}\n",
		"%rm x\nvar _ = vi.‸": "\nvar _ = vi.‸\n",
	} {
		d, _ := a.draft(strings.Replace(typed, "‸", "", 1), strings.Index(typed, "‸"), cell.NewHistory())
		if got := d.code[:d.cursor] + "‸" + d.code[d.cursor:]; got != want || !strings.Contains(d.imports, `"course/vi"`) {
			t.Errorf("got %q after %q, want %q", got, d.imports, want)
		}
	}
}

func TestTheCursorKeepsItsPlace(t *testing.T) {
	words := append(strings.Fields(`%% % ! \ func x . ( ) { } " // package`), "\n", "\n", "\n%%\n", " ", "//line a:99\n")
	rapid.Check(t, func(t *rapid.T) {
		code := strings.Join(rapid.SliceOf(rapid.SampledFrom(words)).Draw(t, "words"), "")
		cursor := rapid.IntRange(0, len(code)).Draw(t, "cursor")
		if d, ok := new(Assistant).draft(code, cursor, cell.NewHistory()); ok {
			d.subjects()
			if typed := code[strings.LastIndex(code[:cursor], "\n")+1 : cursor]; !strings.HasSuffix(d.code[:d.cursor], typed) {
				t.Fatalf("the cursor is after %q, not after %q", d.code[:d.cursor], typed)
			}
		}
	})
}
