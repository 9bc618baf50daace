"""Work JupyterLab's page as a learner does."""

from typing import Any

from playwright.sync_api import Locator, Page, expect

from harness import CHECKOUT, Lab, wait_until

NOTEBOOK = ".jp-NotebookPanel:not(.lm-mod-hidden)"
FIGURE = ".jp-OutputArea-output img"


def screenshot(page: Page, name: str) -> None:
    page.screenshot(path=CHECKOUT / "build" / "screenshots" / f"{name}.png")


def menu(page: Page, *labels: str) -> None:
    page.locator(".lm-MenuBar-itemLabel").get_by_text(labels[0], exact=True).click()
    for label in labels[1:]:
        page.locator(".lm-Menu-itemLabel").get_by_text(label, exact=True).click()


def wait_for_kernel(page: Page) -> None:
    expect(page.get_by_text("Go (Contraction) | Idle")).to_be_visible()


def scroll_to(page: Page, selector: str) -> Locator:
    """Page down from the top to an element: JupyterLab draws only the cells near the view."""
    view = page.locator(f"{NOTEBOOK} .jp-WindowedPanel-outer")
    target = page.locator(f"{NOTEBOOK} {selector}").filter(visible=True).first
    for top in range(0, 60_000, 500):
        view.evaluate("(view, top) => { view.scrollTop = top }", top)
        page.wait_for_timeout(200)
        if target.count():
            target.evaluate("element => element.scrollIntoView({block: 'center'})")
            page.wait_for_timeout(500)
            return target
    raise AssertionError(f"the notebook shows no {selector}")


def saved_code_cells(page: Page, lab: Lab, name: str) -> list[dict[str, Any]]:
    path = lab.workspace / name
    before = path.stat().st_mtime_ns
    menu(page, "File", "Save Notebook")
    wait_until(lambda: path.exists() and path.stat().st_mtime_ns != before, "the save")
    cells = lab.get(f"/api/contents/{name}")["content"]["cells"]
    return [cell for cell in cells if cell["cell_type"] == "code"]


def run_cell(page: Page, code: str) -> None:
    page.locator(f"{NOTEBOOK} .jp-Cell .cm-content").last.fill(code)
    page.keyboard.press("Shift+Enter")


def new_notebook(page: Page, lab: Lab) -> None:
    page.goto(lab.address.replace("/tree/00-welcome.ipynb", ""))
    page.locator(".jp-LauncherCard[data-category=Notebook]").click()
    wait_for_kernel(page)
