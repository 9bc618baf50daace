"""A learner who makes mistakes in JupyterLab. Screenshots go to build/screenshots."""

import json
from pathlib import Path

from playwright.sync_api import Page, expect

from harness import User, wait_until
from lab_page import (
    NOTEBOOK,
    menu,
    new_notebook,
    run_cell,
    saved_code_cells,
    screenshot,
    scroll_to,
    wait_for_kernel,
)

OUTPUT = f"{NOTEBOOK} .jp-OutputArea"


def press_after(page: Page, code: str, key: str) -> None:
    page.keyboard.press("Escape")
    page.locator(f"{NOTEBOOK} .jp-Cell .cm-content").last.fill(code)
    page.keyboard.press(key)


def stop(page: Page) -> None:
    page.locator(f"{NOTEBOOK} [data-command='notebook:interrupt-kernel']").click()


def test_tab_and_shift_tab_in_a_new_lab(offline: User, page: Page, tmp_path: Path) -> None:
    offline.env["GOPLSCACHE"] = str(tmp_path / "empty cache")
    with offline.lab(tmp_path / "work") as lab:
        new_notebook(page, lab)
        press_after(page, "%%\nres, _ := vi.Solve(nil, p, nil, nil, nil)\nres.", "Tab")
        expect(page.locator(".jp-Completer-item", has_text="Iterations")).to_be_visible(timeout=60_000)
        screenshot(page, "7-fields")
        press_after(
            page, "%%\n// Tricky is no field.\nfmt.Println(x.Trick, true)\ns := solve.Settings{Tr", "Tab"
        )
        expect(page.locator(".jp-Completer-item:visible .jp-Completer-match")).to_have_text(["Trace"])
        press_after(page, "%%\nvi.Solve(", "Shift+Tab")
        expect(page.locator(".jp-Tooltip")).to_contain_text("func vi.Solve(ctx")
        expect(page.locator(".jp-Tooltip a")).to_have_count(0)
        screenshot(page, "8-tooltip")


def test_errors_and_endless_output(offline: User, page: Page, tmp_path: Path) -> None:
    with offline.lab(tmp_path / "work") as lab:
        new_notebook(page, lab)
        for code, words in [
            ("%%\nx := 2.0\nfmt.Println(math.sqrt(x))", "Line 3: undefined: math.sqrt"),
            ("fmt.Println(1)", "Add a line with only %%"),
            ("%%\n%%", "only one %%"),
            ('%%\nfmt.Println(museum("<b>x</b>"))', '"<b>x</b>"'),
            ("func show() {}", "%rm show"),
            ('%rm show\n%%\nshow.Plot("x", "y").Save("run.jpg")', "cannot save"),
        ]:
            run_cell(page, code)
            expect(page.locator(OUTPUT, has_text=words)).to_have_count(1)
            wait_for_kernel(page)
        expect(page.locator(".jp-CodeCell").first.locator(".cm-lineNumbers")).to_contain_text("123")
        screenshot(page, "9-errors")

        menu(page, "Edit", "Clear Outputs of All Cells")
        run_cell(page, "%%\nfor {}")
        stop(page)
        expect(page.locator(OUTPUT, has_text="The cell was stopped")).to_have_count(1)
        run_cell(page, "%%\nk := 0\nfor k < 10 { fmt.Println(k); time.Sleep(time.Millisecond) }")
        expect(page.locator(OUTPUT, has_text="Output is cut")).to_have_count(1)
        stop(page)
        expect(page.locator(OUTPUT, has_text="Output is cut")).to_contain_text("The cell was stopped")
        screenshot(page, "10-stopped")
        assert page.locator(OUTPUT, has_text="Output is cut").inner_text().count("\n") < 1100


def test_a_renamed_function_is_noticed(offline: User, page: Page, tmp_path: Path) -> None:
    with offline.lab(tmp_path / "work") as lab:
        new_notebook(page, lab)
        for name, words in (("shrink", "old"), ("myShrink", "no longer declares shrink")):
            press_after(page, f'func {name}() {{ fmt.Println("old") }}\n%%\nshrink()', "Control+Enter")
            expect(page.locator(OUTPUT)).to_contain_text(words)
            page.keyboard.press("Enter")


def test_run_all_stops_at_the_first_error_and_shows_it(offline: User, page: Page, tmp_path: Path) -> None:
    name = "02-projection-contraction.ipynb"
    with offline.lab(tmp_path / "work") as lab:
        notebook = json.loads((lab.workspace / name).read_text())
        code = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
        code[4]["source"] = "".join(code[4]["source"]) + "\nfmt.println(1)"
        (lab.workspace / name).write_text(json.dumps(notebook))
        page.goto(lab.address.replace("00-welcome.ipynb", name))
        wait_for_kernel(page)
        menu(page, "Run", "Run All Cells")
        expect(page.get_by_text("Did you mean fmt.Println?")).to_be_in_viewport(timeout=60_000)
        wait_for_kernel(page)
        screenshot(page, "11-run-all")
        expect(page.get_by_text("Did you mean fmt.Println?")).to_be_in_viewport()
        counts = [cell["execution_count"] for cell in saved_code_cells(page, lab, name)]
        assert counts == [1, 2, 3, 4, 5] + [None] * (len(code) - 5)


def test_a_wrong_answer_stays_wrong_after_run_all(offline: User, page: Page, tmp_path: Path) -> None:
    name = "02-projection-contraction.ipynb"
    with offline.lab(tmp_path / "work") as lab:
        page.goto(lab.address.replace("00-welcome.ipynb", name))
        wait_for_kernel(page)
        menu(page, "Edit", "Clear Outputs of All Cells")
        menu(page, "Run", "Run All Cells")
        wait_until(lambda: all(c["execution_count"] for c in saved_code_cells(page, lab, name)), "the run")
        scroll_to(page, ".jp-OutputArea:has-text('Not yet: the new u')")
        screenshot(page, "12-marked")
        page.locator(f"{NOTEBOOK} .jp-Notebook-footer").dispatch_event("click")
        run_cell(page, '%%\nfmt.Print("Again: ")\nexercise.HandIn("02-linear-step", linearStep)')
        expect(page.get_by_text("Again: ✗ Not yet")).to_be_attached()
