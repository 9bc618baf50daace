package imports

import "testing"

func TestAdd(t *testing.T) {
	known := Known("../../..")
	for _, test := range []struct{ body, added string }{
		{`var _ = set.Box{}`, `; import "` + module + `/pkg/set"`},
		{`var _, _ = rand.Int(), mat.Dense{}`, `; import "gonum.org/v1/gonum/mat"; import "math/rand/v2"`},
		{`import "math/rand"; var _ = rand.Int()`, ""},
		{`import "math/rand/v2"; var _ = rand.Int()`, ""},
		{`import mat "other"; var _ = mat.X`, ""},
		{`func f(set struct{ n int }) int { return set.n }`, ""},
		{`var _, _ = plot.New(), vg.Inch`, `; import "gonum.org/v1/plot"; import "gonum.org/v1/plot/vg"`},
		{`var plot struct{ n int }; var _ = plot.n`, ""},
		{`var _ = draw.Draw`, ""},
		{`var _ = check.Finite`, ""}, // an internal package
		{`var _ = math.sqrt(2)`, `; import "math"`},
		{`var _ = utf8.RuneError`, ""}, // left to goimports
		{`func f() { set.`, ""},
	} {
		got := string(Add([]byte("package main\n"+test.body), known))
		if want := "package main" + test.added + "\n" + test.body; got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}
