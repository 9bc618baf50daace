"""Prints the table of docs/performance.md. Progress goes to standard error."""

import argparse
import os
import sys
import traceback
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

from . import machine, table
from .race import race


@dataclass
class Row:
    job: str
    cases: str  # a module of rows, and the function in it that yields the cases
    targets: dict[str, float]  # by peer
    needs_data: bool = False


LASSO = {"PyProximal": 5.0, "scikit-learn": 1.0}
ROWS = {
    "correlation": Row("Nearest correlation, n = 800", "correlation.large", {"dual ascent in NumPy": 1.5}),
    "correlation-200": Row(
        "Nearest correlation, n = 200", "correlation.medium", {"statsmodels": 10, "CVXPY with SCS": 10}
    ),
    "completion": Row("Matrix completion, 1000 × 1000", "completion.cases", {"PyProximal": 5}),
    "lasso": Row("LASSO, dense", "lasso.dense", LASSO),
    "lasso-sparse": Row("LASSO, sparse", "lasso.sparse", LASSO),
    "denoise": Row("Denoising, 512 × 512", "denoise.cases", {"PyProximal": 3, "scikit-image": 3}),
    "lp": Row("Linear programs", "lp.cases", {"OR-Tools PDLP": 1}, needs_data=True),
    "qp": Row("Quadratic programs", "qp.cases", {"OSQP": 0.5}, needs_data=True),
    "anaheim": Row("Traffic, Anaheim", "traffic.anaheim", {"AequilibraE": 5}, needs_data=True),
    "barcelona": Row("Traffic, Barcelona", "traffic.barcelona", {"AequilibraE": 5}, needs_data=True),
    "lcp": Row("Monotone LCP, n = 2000", "lcp.cases", {"extragradient in NumPy": 2}),
}


def run(row: Row, options: argparse.Namespace) -> list[str]:
    """Runs in a process of its own: no peer's threads or libraries meet another row's."""
    from .ours import started

    module, function = row.cases.split(".")
    cases = getattr(import_module(f".rows.{module}", __package__), function)
    with started(options.runner, options.data, options.threads, options.small) as bench:
        results = [race(case, 1 if options.small else 5) for case in cases(bench)]
    times = {
        side: table.Time.of([r[side].times for r in results], all(r[side].accurate for r in results))
        for side in results[0]
    }
    return [table.line(row.job, peer, target, times) for peer, target in row.targets.items()]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)}; all by default")
    parser.add_argument("--runner", type=Path, required=True, help="the binary of bench/runner")
    parser.add_argument("--data", type=Path, required=True, help="the folder with lp, qp and traffic")
    parser.add_argument("--threads", type=int, default=2, help="for both sides")
    parser.add_argument("--small", action="store_true", help="small problems, to check that the rows work")
    options = parser.parse_args()
    if unknown := [name for name in options.rows if name not in ROWS]:
        parser.error(f"there is no row {unknown[0]}; the rows are {', '.join(ROWS)}")
    if options.threads < 1:
        parser.error("there must be at least one thread")
    return options


def main() -> int:
    options = arguments()
    for name in ("GOMAXPROCS", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[name] = str(options.threads)
    for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):  # let OpenBLAS choose its best kernels
        os.environ.pop(name, None)
    os.environ["AEQ_SHOW_PROGRESS"] = "FALSE"

    lines, failed = [table.HEADER], []
    for name in options.rows or ROWS:
        row = ROWS[name]
        print(name, file=sys.stderr, flush=True)
        if row.needs_data and not (options.data / "expected.tsv").is_file():
            print(f"  {options.data} has no expected.tsv; set CONTRACTION_DATA", file=sys.stderr)
            failed.append(name)
            continue
        try:
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                lines += pool.submit(run, row, options).result()
        except Exception:  # the other rows' minutes must not be lost
            traceback.print_exc()
            failed.append(name)
    print("", *lines, "", machine.describe(options.threads), sep="\n")
    if options.small:
        print("\nThese were small stand-ins for the jobs. Their times mean nothing.")
    if failed:
        print(f"\nNot measured: {', '.join(failed)}.")
    return 1 if failed else 0
