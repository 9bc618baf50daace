"""The learner's kernel: its queue, Stop, its limits on output, and help with typing."""

import json
import re
from pathlib import Path

import psutil

from harness import CHECKOUT, PATIENCE, alive, wait_until
from kernel_client import CURSOR, Kernel

HELLO = '%%\nfmt.Println("hello")'


def expect_working(kernel: Kernel) -> None:
    result = kernel.run(HELLO)
    assert (result.status, result.text) == ("ok", "hello\n")


def test_endless_output_is_cut_and_can_be_stopped(kernel: Kernel) -> None:
    for code, most_text, displays in [
        ("k := 0\nfor k < 10 { fmt.Println(k) }", 3000, 0),
        ('for { fmt.Print("no end of line ") }', 103_000, 0),
        ('for { fmt.Fprintln(os.Stderr, "e") }', 3000, 0),
        ('for { show.Plot("x", "y").Curve("sine", math.Sin, 0, 7).Show() }', 300, 50),
        ("!yes", 3000, 0),
    ]:
        result = kernel.finish(kernel.client.execute(f"%%\n{code}"), stop_at="Output is cut")
        assert (result.reply["ename"], result.displays) == ("Stopped", displays), code
        assert len(result.text) < most_text, code
        assert result.text.count("Output is cut") == 1
        expect_working(kernel)


def test_a_flood_of_output_stops_by_itself(kernel: Kernel) -> None:
    assert "or 50 MB" in kernel.run('%%\nfor { fmt.Print(strings.Repeat("x", 1e6)) }').text
    assert "over 1000000 lines" in kernel.run("%%\nfor { fmt.Println() }").text
    expect_working(kernel)


def test_the_end_of_long_output_and_its_error_are_kept(kernel: Kernel) -> None:
    result = kernel.run('%%\nfor k := range 5000 { fmt.Println(k) }\npanic("late")')
    assert "\n999\nOutput is cut" in result.text
    assert "\n2500\n" not in result.text
    assert "\n4999\nLine 3: panic: late" in result.text


def test_stop_just_after_run(kernel: Kernel) -> None:
    for body in ("for {}", "time.Sleep(time.Hour)", "var s string\nfmt.Scan(&s)"):
        first, second = kernel.client.execute(f"%%\n{body}"), kernel.client.execute(HELLO)
        kernel.manager.interrupt_kernel()
        assert kernel.finish(first).text == "The cell was stopped."
        assert kernel.finish(second).status == "aborted"
        expect_working(kernel)


def test_stop_ends_a_program_that_ignores_it(kernel: Kernel) -> None:
    request = kernel.client.execute('%%\nsignal.Ignore(os.Interrupt)\nfmt.Println("deaf")\nfor {}')
    assert kernel.finish(request, stop_at="deaf").reply["ename"] == "Stopped"
    expect_working(kernel)


def test_the_queue_stops_at_the_first_error(kernel: Kernel) -> None:
    for mistake in ("%%\nx = [1]", "%%\nnothing()", '%%\npanic("p")'):
        requests = [kernel.client.execute(code) for code in (HELLO, mistake, HELLO, HELLO)]
        assert [kernel.finish(request).status for request in requests] == [
            "ok",
            "error",
            "aborted",
            "aborted",
        ]
    requests = [kernel.client.execute(code, stop_on_error=False) for code in ("x := 1", HELLO)]
    assert [kernel.finish(request).reply["execution_count"] for request in requests] == [7, 8]


def test_gonbs_own_commands_still_work(kernel: Kernel, tmp_path: Path) -> None:
    assert kernel.run("%%writefile note.txt\nnot Go: %%\n%%").status == "ok"
    assert (tmp_path / "note.txt").read_text().startswith("not Go")
    assert kernel.run('var n = flag.Int("n", 0, "")\n%% -n=3\nfmt.Println(*n)').text == "3\n"
    assert kernel.run('package main\nimport "fmt"\nfunc main() { fmt.Println(1) }').text == "1\n"
    assert kernel.run("!exit 4").text == "exit status 4\n"
    assert "Output is cut" in kernel.run("%capture out.txt\n%%\nfor k := range 2000 { fmt.Println(k) }").text
    assert len((tmp_path / "out.txt").read_text().split()) == 2000
    request = kernel.client.execute("%with_inputs\n!head -n1", allow_stdin=True)
    kernel.client.get_stdin_msg(timeout=PATIENCE)
    kernel.client.input("typed")
    assert kernel.finish(request).text == "typed\n"


def test_a_check_is_calm_only_in_a_cell(kernel: Kernel, tmp_path: Path) -> None:
    result = kernel.run('%%\nlesson.Check(false, "a claim")\nfmt.Println("on")')
    assert (result.status, result.text) == (
        "ok",
        "○ with these settings, this no longer holds: a claim\non\n",
    )
    assert "this does not hold: a claim" in kernel.run("!*go run .").text


def test_lecture_11_with_other_penalties(kernel: Kernel) -> None:
    cells = json.loads((CHECKOUT / "notebooks" / "11-admm.ipynb").read_text())["cells"]
    changed = []
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        code = "".join(cell["source"])
        new = re.sub(r"(var betas = \S+?)\{.*?\}", r"\1{1, 0.05, 3}", code)
        new = new.replace("var beta float64 = 0.1 ", "var beta float64 = 0.5 ")
        result = kernel.run(new)
        figures = sum(output["output_type"] == "display_data" for output in cell["outputs"])
        assert (result.status, result.displays) == ("ok", figures), result.text
        if new != code:
            changed.append(result.text)
    assert len(changed) == 3
    assert "no longer holds: the best β in the list is a tenth" in changed[1]
    assert "measured: β = 0.05" in changed[1]


def test_a_message_with_a_wrong_signature_is_ignored(kernel: Kernel, tmp_path: Path) -> None:
    key, kernel.client.session.key = kernel.client.session.key, b"wrong"
    kernel.client.execute("!touch forged")
    kernel.client.session.key = key
    expect_working(kernel)
    assert not (tmp_path / "forged").exists()


def test_shutdown_leaves_no_process(kernel: Kernel) -> None:
    assert kernel.complete(f"%%\nvi.Sol{CURSOR}")
    family = [p for p in psutil.Process().children(recursive=True) if p.name() in ("shim", "gonb", "gopls")]
    assert len(alive(family)) >= 3
    kernel.client.shutdown()
    wait_until(lambda: not alive(family), f"the end of {family}")


SOLVED = "%%\nres := lesson.Must(vi.Solve(context.Background(), museum(), nil, nil, nil))\n"


def test_tab(kernel: Kernel) -> None:
    def expect(typed: str, rest: str) -> None:
        assert typed.replace(CURSOR, rest) in kernel.complete(typed), typed

    expect(f"{SOLVED}res.{CURSOR}", "Iterations")  # the first request of all
    expect(f"{SOLVED}res.{CURSOR}\nfmt.Println(1)", "X")
    expect(f'{SOLVED}fmt.Println("β 😀", res.It{CURSOR}', "erations")
    expect(f"%%\nshow.Conv{CURSOR}", "ergence")
    expect(f"floats.Do{CURSOR}", "t")
    expect(f"%%\nless{CURSOR}", "on")
    expect(f'%%\nshow.Plot("x", "y").\n\tTi{CURSOR}', "tle")
    expect(f"func f(v []float64) {{\n\tfloats.Su{CURSOR}\n}}\n%%\nf(nil)", "m")
    for closed in ("", "}"):
        typed = f"%%\ns := solve.Settings{{Tr{CURSOR}{closed}"
        assert kernel.complete(typed) == [typed.replace(CURSOR, "ace")]
    assert kernel.run("type game struct{ rooms int }\nfunc museum() game { return game{} }").status == "ok"
    expect(f"%%\nmuseum().{CURSOR}", "rooms")
    kernel.run("%rm museum")
    assert kernel.complete(f"%%\nmuse{CURSOR}") == []
    for elsewhere in (CURSOR, f"%%{CURSOR}", f"!ls {CURSOR}", f"%%bash\nec{CURSOR}", f"% {CURSOR}"):
        kernel.complete(elsewhere)
        assert kernel.document(elsewhere) == ""
    kernel.finish(kernel.client.execute('%%\nfmt.Println("go")\nfor {}'), stop_at="go")
    expect(f"%%\nshow.Conv{CURSOR}", "ergence")


def test_shift_tab(kernel: Kernel) -> None:
    for typed in (
        "%%\nvi.Solve(‸",
        "%%\nvi.Solve(‸)",
        "vi.Solve‸",
        "%%\nx := lesson.Must(vi.Solve(ctx, f(1, 2), ‸",
    ):
        text = kernel.document(typed)
        assert "func vi.Solve(ctx context.Context" in text, typed
        assert "pkg.go.dev" not in text
    assert "MaxIterations" in kernel.document("%%\nsolve.Settings{‸")
    kernel.run("// twice doubles x.\nfunc twice(x int) int { return 2 * x }")
    assert "twice doubles x" in kernel.document("%%\ntwice(‸")
