"""Make sure that nothing started for a kernel outlives it."""

import contextlib

import psutil


def of_kernels() -> list[psutil.Process]:
    """List this process's kernels and all that they started, but not a browser that it opened.

    Call it before stopping a kernel: afterwards its orphans have another parent.
    """
    found = []
    for child in psutil.Process().children():
        with contextlib.suppress(psutil.Error):
            if child.name() == "shim":
                found += [child, *child.children(recursive=True)]
    return found


def kill(processes: list[psutil.Process]) -> None:
    """Kill those that still run. psutil does not mistake a reused process id."""
    for process in processes:
        with contextlib.suppress(psutil.Error):
            process.kill()
