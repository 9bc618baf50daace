"""The notebook build, on small lectures and the real kernel."""

import json
from pathlib import Path

import pytest

from harness import CHECKOUT, User, alive, wait_until

GOOD = """# Title

~~~go
shown, not run
~~~

```go tags=["hide-input"]
%%
fmt.Println("residual", 0.25)
show.Plot("x", "y").Curve("sine", math.Sin, 0, 7).Alt("A sine wave").Show()
```

```go tags=["solution"]
%%
fmt.Println("the answer")
```
"""


def write(root: Path, text: str) -> None:
    (root / "lectures").mkdir(exist_ok=True)
    (root / "lectures" / "01-a.md").write_text(text)


def build(user: User, root: Path, *flags: str) -> tuple[int, str]:
    result = user.run("notebooks", "--root", root, *flags, cwd=CHECKOUT)
    return result.returncode, result.stdout


def test_build_is_reproducible_and_check_sees_staleness(user: User, tmp_path: Path) -> None:
    write(tmp_path, GOOD)
    target = tmp_path / "notebooks" / "01-a.ipynb"
    code, said = build(user, tmp_path, "--figures", str(tmp_path / "figures"))
    assert (code, "2 cells, 1 figures" in said) == (0, True), said
    assert len(list((tmp_path / "figures").iterdir())) == 1
    first = target.read_text()
    figure = json.loads(first)["cells"][1]["outputs"][-1]
    assert figure["metadata"]["image/svg+xml"]["alt"] == "A sine wave"
    target.unlink()
    assert "missing" in build(user, tmp_path, "--check")[1]
    assert build(user, tmp_path, "1")[0] == 0
    assert target.read_text() == first

    target.write_text(first.replace("residual 0.25", "residual -2.4e-01"))
    assert build(user, tmp_path, "--check")[0] == 0
    stale = first.replace("residual 0.25", "residual NaN")
    target.write_text(stale)
    code, said = build(user, tmp_path, "--check")
    assert (code, "output differs" in said, target.read_text()) == (1, True, stale), said

    target.write_text(first)
    write(tmp_path, GOOD.replace(' tags=["solution"]', ""))
    code, said = build(user, tmp_path, "--check")
    assert (code, "01-a.md:14: the notebook is stale" in said) == (1, True), said


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("nothing()", ["01-a.md:5", "undefined: nothing"]),
        ('panic("boom")', ["01-a.md:5", "panic: boom"]),
        ("os.Exit(3)", ["exit status 3"]),
        ('fmt.Fprintln(os.Stderr, "careful")', ["wrote to stderr", "careful"]),
        ("time.Sleep(time.Hour)", ["ran for more than 2 s"]),
        (
            'os.WriteFile(os.Getenv("CONTRACTION_FIGURE_LOG"), []byte("figure\\n"), 0o600)',
            ["figure was lost"],
        ),
        ('gonbui.DisplayHTML(strings.Repeat("x", 1e6)); gonbui.Sync()', ["over the limit of 1 MB"]),
        ('fmt.Print(strings.Repeat("x", 1e6))', ["Output is cut"]),
        ('lesson.Check(false, "a claim")', ["this does not hold: a claim"]),
    ],
    ids=["compile", "panic", "exit", "stderr", "timeout", "figure", "size", "text", "check"],
)
def test_bad_cell_fails_the_build(user: User, tmp_path: Path, body: str, words: list[str]) -> None:
    write(tmp_path, f"# Title\n\n```go\n%%\n{body}\n```\n")
    code, said = build(user, tmp_path, *(["--timeout=2s"] if "Sleep" in body else []))
    assert code == 1
    for word in ["FAIL lectures/01-a.md:4:", *words]:
        assert word in said
    assert not (tmp_path / "notebooks").exists()


def test_ctrl_c_stops_the_build_and_its_cell(user: User, tmp_path: Path) -> None:
    flag = tmp_path / "running"
    write(tmp_path, f'```go\n%%\nos.WriteFile("{flag}", nil, 0o600)\ntime.Sleep(time.Hour)\n```\n')
    with user.start(tmp_path / "log", "notebooks", "--root", tmp_path, cwd=CHECKOUT) as command:
        wait_until(flag.exists, "the cell")
        family = command.family()
        assert command.ctrl_c() == 1
        wait_until(lambda: not alive(family), f"the end of {family}")
