"""Read a lecture's Markdown as a notebook that has not been executed."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass

import jupytext
from nbformat import NotebookNode, from_dict

KERNEL = "contraction"
METADATA = {
    "kernelspec": {"display_name": "Go (Contraction)", "language": "go", "name": KERNEL},
    "language_info": {"file_extension": ".go", "mimetype": "text/x-go", "name": "go"},
}
TAGS = ("exercise", "hide-input", "solution", "no-parameters")

# A collapsed cell shows its first line, so a solution gets one that tells nothing.
COVER = {"code": "// Solution: click to show\n", "markdown": "<!-- Solution: click to show -->\n\n"}

_HEADER = f"---\njupyter:\n  kernelspec: {METADATA['kernelspec']}\n---\n\n"
_REGION = re.compile(r"^<!--\s*#(region|endregion)\b", re.MULTILINE)


class LectureError(Exception):
    """A fault in a lecture, at a line of its source if one is known."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


@dataclass
class Lecture:
    """A notebook, and for each cell the source line on which its first line falls."""

    notebook: NotebookNode
    lines: list[int]


def parse(text: str) -> Lecture:
    """Split text into cells, and give them stable ids and their collapsed state."""
    _check_regions(text)
    notebook = jupytext.reads(text if text.startswith("---\n") else _HEADER + text, fmt="md")
    notebook.metadata = from_dict(METADATA)
    notebook.nbformat_minor = 5
    notebook.cells = [cell for cell in notebook.cells if cell.source.strip()]
    if not notebook.cells:
        raise LectureError("the lecture is empty")
    lines = []
    offset = 0
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        found = text.find(cell.source, offset)
        if found < 0 or cell.cell_type == "raw" or "language" in cell.metadata:
            raise LectureError(
                "the next cell is neither Go nor Markdown; fence code that is only shown with ~~~",
                text.count("\n", 0, offset) + 1,
            )
        offset = found + len(cell.source)
        line = text.count("\n", 0, found) + 1
        lines.append(line - _present(cell, line))
        # Ids follow content, so that adding a cell does not rename the others.
        seen[cell.source] += 1
        cell.id = hashlib.sha256(f"{seen[cell.source]} {cell.source}".encode()).hexdigest()[:12]
    return Lecture(notebook, lines)


def _check_regions(text: str) -> None:
    """Reject an unclosed region, which would silently swallow the code cells after it."""
    opened = None
    for marker in _REGION.finditer(text):
        line = text.count("\n", 0, marker.start()) + 1
        if marker[1] == "region" and opened:
            break
        if marker[1] == "endregion" and not opened:
            raise LectureError("#endregion without #region", line)
        opened = None if opened else line
    if opened:
        raise LectureError("#region without #endregion", opened)


def _present(cell: NotebookNode, line: int) -> int:
    """Turn a cell's tags into JupyterLab's metadata. Return the number of lines added."""
    tags = cell.metadata.pop("tags", [])
    if cell.metadata or not isinstance(tags, list) or any(tag not in TAGS for tag in tags):
        raise LectureError(f'a cell takes only tags=["..."], from: {", ".join(TAGS)}', line - 1)
    if cell.cell_type == "markdown" and re.search(r"^```go\b", cell.source, re.MULTILINE):
        raise LectureError(
            "a ```go block in this Markdown cell would not run: close it, move it out of "
            "the region, or fence it with ~~~go if it is only to be shown",
            line,
        )
    if cell.cell_type == "markdown" and len(re.findall(r"^~~~", cell.source, re.MULTILINE)) % 2:
        raise LectureError("a ~~~ block is not closed, or has two blank lines in a row", line)
    if tags:
        cell.metadata.tags = tags
    if "solution" in tags or "hide-input" in tags:
        cell.metadata.jupyter = {"source_hidden": True}
    if "solution" not in tags:
        return 0
    if cell.cell_type == "code":
        cell.metadata.jupyter["outputs_hidden"] = True
        cell.metadata.collapsed = True
    cell.source = COVER[cell.cell_type] + cell.source
    return COVER[cell.cell_type].count("\n")
