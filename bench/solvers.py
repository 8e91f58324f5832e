"""Times the one-machine solvers against NumPy and LIBSVM, on one thread."""

import argparse
import csv
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

# Before NumPy loads: one thread, and the kernels that OpenBLAS itself finds best.
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import numpy as np  # noqa: E402

PAPERS = Path(__file__).resolve().parents[1] / "scenarios" / "papers"
FEATURES, ITERATIONS = 10240, 100
TEXT_ROWS, TEXT_FEATURES, WORDS_PER_ROW = 20242, 47236, 74
RELATIVE_GAP = 1e-3


def run(program: str, scenario: str, *sets: str) -> list[dict[str, str]]:
    """The rows of curves.csv, each with its seconds."""
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([program, "run", str(PAPERS / scenario), "--out", out, "--jobs", "1",
                        "--no-plots", "--quiet", *(f"--set={entry}" for entry in sets)], check=True)
        curves, timing = (csv.DictReader(Path(out, name).read_text().splitlines())
                          for name in ("curves.csv", "timing.csv"))
        return [{**sample, **clock} for sample, clock in zip(curves, timing)]


def numpy_iteration_seconds() -> float:
    """Wen et al.'s algorithm 4 with two batches."""
    rng = np.random.default_rng(1)
    a = rng.standard_normal((2, FEATURES // 8, FEATURES))
    b = rng.standard_normal((2, FEATURES // 8))
    x, y = np.zeros((2, FEATURES)), np.zeros((2, FEATURES))
    tau, mu = 8e-5, 1e-3
    began = time.perf_counter()
    for _ in range(ITERATIONS):
        change = (x - x.mean(axis=0)) / mu
        for n in range(2):
            point = x[n] - tau * (a[n].T @ (a[n] @ x[n] - b[n]) + y[n] + 2 * change[n])
            x[n] = point - np.clip(point, -tau / 2, tau / 2)
        y += change
    return (time.perf_counter() - began) / ITERATIONS


def compare_with_numpy(program: str, pairs: int) -> None:
    libraries = Path("/proc/self/maps")
    if libraries.exists() and "openblas" not in libraries.read_text():
        print("note: this NumPy does not use OpenBLAS, and may be slower than usual")
    ratios = []
    for _ in range(pairs):
        first, last = run(program, "wen-table-1.yaml", f"stop={{time: {ITERATIONS}}}",
                          "record.points=1", "algorithms=[{type: minibatch-admmds+, batches: 2}]")
        ours = (float(last["seconds"]) - float(first["seconds"])) / ITERATIONS
        theirs = numpy_iteration_seconds()
        ratios.append(theirs / ours)
        print(f"one iteration: gossipsim {ours * 1e3:.1f} ms, NumPy {theirs * 1e3:.1f} ms")
    print(f"minibatch-admmds+ runs at {statistics.median(ratios):.2f} times the speed of NumPy")


def write_text_like_rows(path: Path) -> None:
    """Unit rows of RCV1's shape, with Zipf's law for the features and a noisy linear label."""
    rng = np.random.default_rng(1)
    frequency = 1 / (np.arange(TEXT_FEATURES) + 10)
    meaning = rng.standard_normal(TEXT_FEATURES) * np.sqrt(frequency)
    draws = rng.choice(TEXT_FEATURES, (TEXT_ROWS, WORDS_PER_ROW + 3), p=frequency / frequency.sum())
    rows = []
    for drawn in draws:
        words = np.array(sorted(set(drawn)))
        values = np.log(np.add(words, 2)) * rng.uniform(1, 2, len(words))
        rows.append((words, values / np.linalg.norm(values)))
    scores = np.array([values @ meaning[words] for words, values in rows])
    scores += 0.2 * scores.std() * rng.standard_normal(TEXT_ROWS)
    with path.open("w") as file:
        for positive, (words, values) in zip(scores > np.median(scores), rows):
            cells = " ".join(f"{word + 1}:{value:.6f}" for word, value in zip(words, values))
            file.write(f"{1 if positive else -1} {cells}\n")


def compare_with_libsvm(program: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        rows = Path(folder, "rows")
        write_text_like_rows(rows)
        # c/l2 = 4, as in the paper; with l2 = 1 the objective is LIBSVM's.
        curve = run(program, "fercoq-figure-2.yaml", f"problem.data={{path: '{rows}'}}",
                    "problem.c=4", "problem.l2=1", "algorithms=[cdpd]", "stop.time=600",
                    "record.points=120")
        reached = [row for row in curve
                   if float(row["duality_gap"]) <= RELATIVE_GAP * float(row["objective"])]
        if not reached:
            raise SystemExit(f"error: cdpd did not reach a relative gap of {RELATIVE_GAP}")
        print(f"cdpd: relative gap {RELATIVE_GAP} after {reached[0]['time']} passes, "
              f"{float(reached[0]['seconds']):.2f} s; "
              f"final objective {float(curve[-1]['objective']):.2f}", flush=True)
        began = time.perf_counter()
        report = subprocess.run(
            ["svm-train", "-t", "0", "-c", "4", "-m", "2000", str(rows), f"{rows}.model"],
            check=True, capture_output=True, text=True).stdout
        seconds = time.perf_counter() - began
    objective = -float(report.split("obj = ")[1].split(",")[0])
    print(f"LIBSVM at its default tolerance: {seconds:.1f} s; dual objective {objective:.2f}")
    print(f"LIBSVM takes {seconds / float(reached[0]['seconds']):.0f} times as long")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--only", choices=("numpy", "libsvm"))
    parser.add_argument("--pairs", type=int, default=3, help="how many pairs to time against NumPy")
    arguments = parser.parse_args()
    if arguments.only != "libsvm":
        compare_with_numpy(arguments.gossipsim, arguments.pairs)
    if arguments.only != "numpy":
        compare_with_libsvm(arguments.gossipsim)


if __name__ == "__main__":
    main()
