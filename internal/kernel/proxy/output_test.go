package proxy

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

// However a program's text is split into messages, the learner sees its start and its end.
func TestTextIsCutAtTheLimits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var all strings.Builder
		padding := strings.Repeat("x", rapid.SampledFrom([]int{0, 150, 60_000}).Draw(t, "width"))
		for i := range rapid.SampledFrom([]int{1, 3, mostLines, mostLines + 1, 1500}).Draw(t, "lines") {
			if all.Len() < 3*mostText {
				fmt.Fprintln(&all, padding, i)
			}
		}
		shown := map[string]string{}
		o := &output{publish: func(_ string, content any) { shown[content.(stream).Name] += content.(stream).Text }}
		for rest := all.String(); rest != ""; {
			n := min(len(rest), rapid.IntRange(500, 32<<10).Draw(t, "piece"))
			o.write(stream{"stdout", rest[:n]})
			rest = rest[n:]
		}
		o.close()

		start, end, cut := strings.Cut(shown["stdout"], "…\n")
		fits := all.Len() <= mostText && strings.Count(all.String(), "\n") <= mostLines
		if cut == fits || cut != strings.Contains(shown["stderr"], "Output is cut") || fits && start != all.String() {
			t.Fatalf("fits = %v, cut = %v, note %q", fits, cut, shown["stderr"])
		}
		if !strings.HasPrefix(all.String(), start) || !strings.HasSuffix(all.String(), end) || cut && end == "" {
			t.Fatal("what is shown is not the start and the end")
		}
		if len(start) > mostText || strings.Count(start, "\n") > mostLines || len(end) > lastText {
			t.Fatalf("%d and %d bytes are shown", len(start), len(end))
		}
	})
}

func TestACutDoesNotSplitALetter(t *testing.T) {
	if got := new(textLimit).admit("x" + strings.Repeat("β", mostText)); !utf8.ValidString(got) || len(got) != mostText-1 {
		t.Errorf("got %d bytes", len(got))
	}
}
