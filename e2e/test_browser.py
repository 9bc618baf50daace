"""A learner in JupyterLab. Screenshots go to build/screenshots."""

import json
import re
from pathlib import Path

from playwright.sync_api import Locator, Page, expect

from harness import User, alive, wait_until
from lab_page import (
    FIGURE,
    menu,
    new_notebook,
    run_cell,
    saved_code_cells,
    screenshot,
    scroll_to,
    wait_for_kernel,
)


def expect_figure(figure: Locator) -> None:
    expect(figure).to_have_attribute("alt", re.compile(r"\w"))
    expect(figure).not_to_have_js_property("naturalWidth", 0)
    assert figure.evaluate("img => img.clientWidth <= img.closest('.jp-OutputArea-output').clientWidth")


def expect_hidden_solution(page: Page) -> None:
    cell = scroll_to(page, ".jp-CodeCell:has(.jp-InputPlaceholder:has-text('Solution: click to show'))")
    expect(cell.locator(".cm-content")).to_be_hidden()
    expect(cell.locator(".jp-OutputArea")).to_be_hidden()
    assert re.findall(r"\w+", cell.inner_text()) == ["Solution", "click", "to", "show"]
    expect(page.get_by_text("The squared distance is a sum").filter(visible=True)).to_have_count(0)


def test_reading_and_running_a_lecture(offline: User, page: Page, tmp_path: Path) -> None:
    name = "00-welcome.ipynb"
    with offline.lab(tmp_path / "work") as lab:
        page.goto(lab.address)
        wait_for_kernel(page)
        screenshot(page, "1-opened")
        scroll_to(page, "mjx-container mjx-math")
        expect(page.locator("mjx-merror")).to_have_count(0)
        screenshot(page, "2-mathematics")
        expect_figure(scroll_to(page, FIGURE))
        expect_hidden_solution(page)

        menu(page, "Edit", "Clear Outputs of All Cells")
        expect(page.locator(FIGURE)).to_have_count(0)
        menu(page, "Run", "Run All Cells")
        wait_until(lambda: all(c["execution_count"] for c in saved_code_cells(page, lab, name)), "the run")
        wait_for_kernel(page)
        outputs = [out for cell in saved_code_cells(page, lab, name) for out in cell["outputs"]]
        assert [out for out in outputs if out["output_type"] == "error" or out.get("name") == "stderr"] == []
        expect_figure(scroll_to(page, FIGURE))
        screenshot(page, "3-figure")
        expect_hidden_solution(page)
        screenshot(page, "4-solution")
        page.locator(".jp-MarkdownCell .jp-InputPlaceholder .jp-Placeholder-content").first.click()
        expect(page.get_by_text("The squared distance is a sum").filter(visible=True)).to_have_count(1)

        page.locator(".jp-DirListing-item", has_text="notation.md").dblclick()
        expect(page.locator(".jp-MarkdownViewer mjx-container").first).to_be_visible()
        screenshot(page, "5-notation")

    # Opening, running and saving is not editing: an upgrade refreshes the notebook.
    manifest = lab.workspace / ".contraction.json"
    history = json.loads(manifest.read_text())
    history["files"][name]["sha256"] = "of an older release"
    manifest.write_text(json.dumps(history))
    assert f"refreshed {name}" in offline.run("setup", "--dir", lab.workspace).stdout


def test_plotting_in_a_new_notebook_then_ctrl_c(offline: User, page: Page, tmp_path: Path) -> None:
    with offline.lab(tmp_path / "work") as lab:
        new_notebook(page, lab)
        run_cell(page, '%%\nshow.Plot("x", "y").Curve("sine", math.Sin, 0, 7).Alt("A sine wave").Show()')
        expect_figure(page.get_by_alt_text("A sine wave"))
        run_cell(page, '%%\nshow.Heatmap(mat.NewDense(2, 2, []float64{1, 2, 3, 4})).Alt("A raster").Show()')
        expect_figure(page.get_by_alt_text("A raster"))
        screenshot(page, "6-new-notebook")

        run_cell(page, "%%\nfmt.Pritnln()")  # the hint starts gopls
        expect(page.get_by_text("Did you mean")).to_be_attached()
        run_cell(page, '%%\nsignal.Ignore(os.Interrupt)\nfmt.Println("stub" + "born")\ntime.Sleep(time.Hour)')
        expect(page.get_by_text("stubborn")).to_be_attached()
        family = lab.command.family()
        assert {"gonb", "gopls"} <= {process.name() for process in family}
        assert lab.command.ctrl_c() == 0
        wait_until(lambda: not alive(family), f"the end of {family}")
