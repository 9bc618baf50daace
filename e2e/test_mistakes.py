"""Mistakes of someone who knows Python and no Go, and what the real kernel says to each."""

from collections.abc import Iterator

import pytest

from harness import User
from kernel_client import Kernel, Result, registered_kernel

NOISE = ("failed to run", "main.go", "gonb_", "shims", "goroutine", "\x1b", "%!")
SOLVED = "res := lesson.Must(vi.Solve(context.Background(), vi.Problem{}, nil, nil, nil))"
FIGURE = 'show.Plot("x", "y").Curve("sine", math.Sin, 0, 7)'


@pytest.fixture(scope="module")
def shared(user: User, tmp_path_factory: pytest.TempPathFactory) -> Iterator[Kernel]:
    with registered_kernel(user, tmp_path_factory.mktemp("mistakes")) as started:
        yield started


def run_all(kernel: Kernel, cells: str) -> Result:
    """Run cells, divided by ---, on a kernel that remembers nothing. Return the last one's result."""
    kernel.run("%reset")
    results = [kernel.run(code) for code in cells.split("\n---\n")]
    print(results[-1].text)
    return results[-1]


# The code, and parts of the message.
ERRORS = [
    # Cells
    ("fmt.Println(1)", ["Line 1", "Add a line with only %%"]),
    ("func f() {}\n\nx := 1", ["Line 3", "Add a line with only %%"]),
    ("x := 1\n%%\nfmt.Println(x)", ["Line 1", "Move it below the %%"]),
    ("%%\nfmt.Println(1)\n%%\nfmt.Println(2)", ["Line 3", "only one %%"]),
    ("%% fmt.Println(1)", ["Line 1", "a line of its own"]),
    ("%%fmt.Println(1)", ["a line of its own"]),
    (" %%\nfmt.Println(1)", ["very start of its line"]),
    ("%\nfmt.Println(1)", ["two signs"]),
    ("% \nfmt.Println(1)", ["not a command"]),
    ("%%time\nfmt.Println(1)", ["time.Since"]),
    ("%matplotlib inline", ["show.Plot"]),
    ("%%\nfunc f(x float64) float64 { return x }", ["Line 2", "Move it above %%"]),
    ('%%\nimport "math"', ["Line 2", "Move it above %%"]),
    ("%%\nx := 1\nfmt.Println(x)\n---\n%%\nfmt.Println(x)", ["undefined: x", "ends with its cell"]),
    ("%%\nfmt.Println(museum())", ["Line 2: undefined: museum", "run the cells above"]),
    ("func show() {}\n---\n%%\nshow.Table().Show()", ["hides the package show", "%rm show"]),
    ("var table = 1\n---\n%%\n_ = table.Table{}", ["hides the package table", "%rm table"]),
    ("var max = 1\n---\n%%\nfmt.Println(max(1, 2))", ["%rm max"]),
    ("%%\nset := 1\nfmt.Println(set, set.Box{})", ["This cell declares its own set"]),
    ("func f() {}\n---\nvar f = 1", ["%rm f"]),
    ("func f() {}\n\nfunc g() { f() }\n---\nfunc f(int) {}", ["Line 3 of cell [", "%rm g"]),
    ("func f() {\n\tfor {\n\t}\n\n%%\nf()", ["Line 1", "never closed"]),
    ("%%\nif true &&\n!false {\n}", ["Line 3", "shell command"]),
    ("var A = mat.NewDense(2, 2, []float64{1})\n---\n%%\nfmt.Println(1)", ["before every cell", "%rm A"]),
    # Names
    ("%%\nbst := 1\nfmt.Println(best)", ["Did you mean bst?"]),
    ("%%\nvar panelz int\npanels = 1", ["Did you mean panelz?"]),
    ("%%\nfmt.Println(run(lassoMu))", ["Nothing of this name"]),
    ("%%\nfmt.Println(e^2)", ["math.Exp"]),
    ("%%\nfmt.Println(math.Sqrt(3))\nfmt.Println(math.sqrt(2))", ["Line 3", "Did you mean math.Sqrt?"]),
    ("%%\nfmt.println(1)", ["Did you mean fmt.Println?"]),
    ("%%\nfmt.Pritnln(1)", ["Did you mean fmt.Println?"]),
    ("%%\n_ = vi.ExtraGradeint{}", ["Did you mean vi.Extragradient?"]),
    ("%%\nflaots.Sum(nil)", ["Did you mean floats?"]),
    ("%%\ngamma := 1.0\nfmt.Println(gamma, gama)", ["Did you mean gamma?"]),
    (f"%%\n{SOLVED}\nfmt.Println(res.Iteratons)", ["Did you mean res.Iterations?"]),
    ("%%\n_ = solve.Settings{max_iterations: 1}", ["Did you mean MaxIterations?"]),
    ("%%\nx = 1", ["x := 1.0"]),
    ("%%\nx := 1\nx := 2\nfmt.Println(x)", ["Line 3", "= changes it"]),
    ("%%\nx := 1", ["Line 2", "_ = x"]),
    ("%%\nif true { y := 1; _ = y }\nfmt.Println(y)", ["inside the braces"]),
    ("%%\nfmt.Println(True)", ["true and false"]),
    ("%%\nfmt.Println(np.zeros(3))", ["package floats"]),
    ("%%\nfmt.Println(abs(-1))", ["math.Abs"]),
    ("%%\nv := []float64{}\nv.append(1)", ["v = append(v, x)"]),
    ("func f(x) float64 { return 1 }", ["needs a type"]),
    # Python's syntax
    ("%%\n# a comment\nfmt.Println(1)", ["Line 2", "starts with //"]),
    ("import numpy as np", ["need no import"]),
    ("def f(x):\n    return x", ["func f(x float64)"]),
    ("%%\nfor i in range(3):\n    fmt.Println(i)", ["for i := range n"]),
    ("%%\nk := 0\nwhile k < 3 {\nk++\n}", ["Line 3", "no while"]),
    ("%%\nif 1 > 0:\n    fmt.Println(1)", ["in place of the colon"]),
    ("%%\nif true {\n}\nelse {\n}", ["Line 4", "} else {"]),
    ("%%\nif true {\n} elif false {\n}", ["else if"]),
    ("%%\nif true and false {\n}", ["&&"]),
    ("%%\nv := [1, 2, 3]", ["[]float64{1, 2, 3}"]),
    ("%%\nfmt.Println('hello')", ["double quotes"]),
    ('%%\nfmt.Println(f"{x}")', ["no f-strings"]),
    ("%%\n_ = solve.Settings{Tolerance = 1}", ["Tolerance: value"]),
    ("%%\nvi.Solve(p, tol=1)", ["no named arguments"]),
    ("%%\nx := −1.0", ["printed mathematics"]),
    ("%%\nfor range 3 {\nfmt.Println(1)", ["Line 2", "never closed"]),
    ("%%\nfmt.Println(math.Sqrt(2)\nfmt.Println(1)", ["Line 2", "never closed"]),
    ("%%\nfmt.Println(1)\n}", ["Line 3", "no opening one"]),
    ("%%\nv := []int{\n1,\n2\n}", ["Line 4", "ends with a comma"]),
    ('%%\nshow.Plot("x", "y")\n.Show()', ["dot at the end"]),
    ("%%\nβ := 1\nfmt.Println(2β)", ["2*x"]),
    ("%%\nv := []float64[0.1, 1]", ["between braces"]),
    ("var beta float64 = 0,1", ["with a point"]),
    # Types
    ("%%\nu := []float64{1}\nfor v := range u { fmt.Println(v*0.5) }", ["for _, v := range u"]),
    (f"%%\n{FIGURE}.Show", ["Add () at the end"]),
    ("func f(dst []float64) { return 1 }", ["dst[i] = x"]),
    ('func f(x int) {}\n%%\nexercise.HandIn("00-x", f())', ["no brackets"]),
    ("func f(M *mat.Dense, d *mat.VecDense) { d.MulVec(M.T, d) }", ["M.T()"]),
    ("func f(M *mat.Dense, e *mat.VecDense) { _ = M.T() * e }", ["MulVec"]),
    ("func f(dst []float64) { dst[0] := 1 }", ["write ="]),
    ("func f(u []float64) { _ = max(u) }", ["slices.Max"]),
    ("func f(u []float64) { _ = math.Exp(u) }", ["not a slice"]),
    ("func f(u []float64) { show.Plot(u, u).Show() }", ["names of the axes"]),
    ("%%\nx := 2.0\nfmt.Println(x**2)", ["math.Pow"]),
    ("%%\nx := 2.0\nfmt.Println(x^2)", ["math.Pow"]),
    ("%%\nn, x := 2, 0.5\nfmt.Println(n * x)", ["float64(n)"]),
    ("%%\nx := 1\nx = 0.5\nfmt.Println(x)", ["x := 1.0"]),
    ("%%\nv := []float64{1}\nfmt.Println(v + v)", ["floats.Add"]),
    ("%%\nv := []float64{1}\nfmt.Println(2 * v)", ["floats.Scale"]),
    ("%%\nv := []float64{1}\nfmt.Println(v[-1])", ["len(v)-1"]),
    ("%%\nA := mat.NewDense(1, 1, nil)\nfmt.Println(A[0][0])", ["A.At(i, j)"]),
    ("%%\nx := 0.5\nfmt.Println(0 < x < 1)", ["do not chain"]),
    ("%%\nx := 1.0\nx + 1", ["fmt.Println(x + 1)"]),
    ("%%\nres := vi.Solve(nil, vi.Problem{}, nil, nil, nil)\n_ = res", ["lesson.Must"]),
    ("var (\n\ta = 1\n\n\t// b is wrong.\n\tb int = 0.5\n)", ["Line 5"]),
    ("// f is wrong.\n//\n// Very.\nfunc f() int {\n\n\treturn 0.5\n}", ["Line 6"]),
    # Runs
    ("var v = []int{}\n\nvar bad = v[3]", ["Line 3: panic", "%rm bad v"]),
    ("func at(v []int, i int) int {\n\treturn v[i]\n}\n---\n%%\n\nat([]int{1}, 1)",
     ["Line 2 of cell [", "Line 3: the call"]),
    ("%%\nfloats.Add([]float64{1}, nil)", ["Line 2: panic", "inside floats.Add", "equal lengths"]),
    ("func f(n int) int { return f(n) + 1 }\n%%\nf(1)", ["Line 1", "calls itself"]),
    ("%%\nres, _ := vi.Solve(context.Background(), vi.Problem{}, nil, nil, nil)\nfmt.Println(res.X)",
     ["lesson.Must"]),
    ('%%\nlesson.Must(strconv.Atoi("x"))', ["invalid syntax", "exit status 1"]),
]  # fmt: skip


@pytest.mark.parametrize(("cells", "words"), ERRORS)
def test_an_error_names_its_cause(shared: Kernel, cells: str, words: list[str]) -> None:
    result = run_all(shared, cells)
    assert result.status == "error"
    assert [word for word in words if word not in result.text] == []
    assert [word for word in NOISE if word in result.text] == []
    assert result.text.count("exit status") <= 1


def test_correct_lines_are_not_blamed(shared: Kernel) -> None:
    assert "Line 2" not in run_all(shared, "%%\nfmt.Println(math.Sqrt(3))\nfmt.Println(math.sqrt(2))").text


def test_the_advice_on_a_hidden_package_works(shared: Kernel) -> None:
    assert run_all(shared, f"func show() {{}}\n---\n%rm show\n---\n%%\n{FIGURE}.Show()").displays == 1


def test_gonum_plot_needs_no_import_and_a_learners_own_plot_still_runs(shared: Kernel) -> None:
    gonum = (
        "%%\np := plot.New()\np.Add(plotter.NewGrid())\nshow.From(p).PageSize(4*vg.Inch, 3*vg.Inch).Show()"
    )
    assert run_all(shared, gonum).displays == 1
    assert run_all(shared, f"{gonum}\n---\nfunc plot() {{ {FIGURE}.Show() }}\n---\n%%\nplot()").displays == 1


def hand_in(body: str) -> str:
    step = f"func step(M *mat.Dense, u []float64) float64 {{\n{body}\n}}"
    return step + '\n%%\nexercise.HandIn("02-linear-step", step)'


NOTES = [
    (f'%%\n{FIGURE}.Save("run.jpg")', 'show: cannot save "run.jpg": the name must end in'),
    (f'%%\n{FIGURE}.Save("nowhere/run.png")', 'show: cannot save "nowhere/run.png"'),
    (f"%%\n{FIGURE}", "End it with .Show()"),
    (f'%%\nf := {FIGURE}\nf.Title("t")', "f.Show()"),
    ("%%\nshow.From(plot.New())", "End it with .Show()"),
    ('%%\np := plot.New()\np.Title.Text = "t"', "show.From(p).Show()"),
    ("%%\nk := 2\nfmt.Println(float64(1 / k))", "1/float64(k)"),
    ("func show() {}", "%rm show"),
    ("var table = 1", "%rm table"),
    ("%%\nfmt.Println(1 / 8)", "write 1.0/8"),
    ("%%\nfmt.Println(10 ^ -6)", "not a power"),
    ('%%\nfmt.Printf("%d", 0.5)', "%v fits any value"),
    ('%%\nx := 1\nfmt.Println("x = {x}", x)', "fmt.Printf"),
    ("%%\nprint([]int{1})", "fmt.Println"),
    ("%%\nvi.Solve(context.Background(), vi.Problem{}, nil, nil, nil)", "thrown away"),
    ("%%\n", "Nothing was run"),
    (hand_in("return u[9]"), "The panic was at line 2"),
    (hand_in("u[0] = math.NaN()\nreturn 0"), "NaN"),
    (hand_in("for {}"), "had not returned"),
    (hand_in("return step(M, u) + 1"), "calls itself"),
    ('%%\nbeta := 1/8\nexercise.HandIn("02-museum-beta", beta)', "Not yet"),
]


@pytest.mark.parametrize(("cells", "words"), NOTES)
def test_a_silent_mistake_gets_a_note(shared: Kernel, cells: str, words: str) -> None:
    result = run_all(shared, cells)
    assert (result.status, words in result.text) == ("ok", True)
