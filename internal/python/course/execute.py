"""Execute a lecture on the Go kernel, stopping at the first cell that misbehaves."""

import os
import re
import tempfile
import time
from pathlib import Path

from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from course import outputs, processes
from course.lecture import KERNEL, Lecture, LectureError

_CELL_LINE = re.compile(r"^(?:Note on l|L)ine (\d+)(?: of cell \[(\d+)\])?", re.MULTILINE)
_MESSAGE_LINES = 40


def execute(lecture: Lecture, name: str, timeout: int) -> dict[int, float]:
    """Fill in the lecture's outputs. Return the seconds that each cell took, by source line."""
    with tempfile.TemporaryDirectory(prefix="lecture-") as folder:
        scratch = Path(folder)
        figure_log, kernel_log, work = scratch / "figures", scratch / "log", scratch / "work"
        work.mkdir()
        # Sockets in a private folder cannot collide as the ports of parallel builds can.
        manager = AsyncKernelManager(kernel_name=KERNEL, transport="ipc", ip=str(scratch / "k"))
        client = NotebookClient(
            lecture.notebook,
            km=manager,
            timeout=timeout,
            startup_timeout=180,
            iopub_timeout=60,
            raise_on_iopub_timeout=True,
            allow_errors=True,
            record_timing=False,
        )
        env = {**os.environ, "CONTRACTION_FIGURE_LOG": str(figure_log), "TMPDIR": folder}
        with kernel_log.open("w") as log:
            try:
                with client.setup_kernel(cwd=work, env=env, stdout=log, stderr=log, cleanup_kc=True):
                    try:
                        return _run_cells(client, lecture, name, figure_log)
                    finally:
                        processes.kill(processes.of_kernels())
            except RuntimeError as error:
                tail = kernel_log.read_text(errors="replace").splitlines()[-_MESSAGE_LINES:]
                raise LectureError("\n".join([f"the kernel failed: {error}", *tail])) from error


def _run_cells(client: NotebookClient, lecture: Lecture, name: str, log: Path) -> dict[int, float]:
    seconds: dict[int, float] = {}
    for index, (cell, line) in enumerate(zip(lecture.notebook.cells, lecture.lines, strict=True)):
        if cell.cell_type != "code":
            continue
        log.write_text("")
        start = time.monotonic()
        try:
            client.execute_cell(cell, index, execution_count=len(seconds) + 1)
        except CellTimeoutError:
            raise LectureError(f"the cell ran for more than {client.timeout} s", line) from None
        except DeadKernelError:
            raise LectureError("the kernel died in this cell", line) from None
        seconds[line] = time.monotonic() - start
        if fault := _fault(cell, sent=len(log.read_bytes().splitlines())):
            raise LectureError(_locate(fault, name, list(seconds)), line)
        cell.outputs = outputs.tidy(cell.outputs)
    return seconds


def _fault(cell: NotebookNode, sent: int) -> str | None:
    """Say what is wrong with an executed cell that displayed `sent` figures."""
    stderr = outputs.stream(cell.outputs, "stderr")
    for out in cell.outputs:
        if out.output_type == "error":
            return "the cell failed\n" + stderr + "\n".join(out.traceback)
    if stderr:
        return "the cell wrote to stderr\n" + stderr
    arrived = outputs.figures(cell.outputs)
    if len(arrived) < sent:
        return f"a figure was lost: the cell displayed {sent} and the notebook received {len(arrived)}"
    if any(not figure.data.get("text/plain", "").strip() for _, figure in arrived):
        return "a figure has no alt text"
    return None


def _locate(message: str, name: str, starts: list[int]) -> str:
    """Rewrite the kernel's references to cells as lines of the lecture. The last cell failed."""

    def place(match: re.Match[str]) -> str:
        cell, line = int(match[2] or len(starts)), int(match[1])
        return f"{name}:{starts[cell - 1] + line - 1}" if 0 < cell <= len(starts) else match[0]

    lines = _CELL_LINE.sub(place, message).splitlines()
    return "\n".join([line for line in lines if line.strip()][:_MESSAGE_LINES])
