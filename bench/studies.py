"""How a study scales: its speed on two threads, and its memory with the number of runs."""

import argparse
import os
import statistics
import tempfile
from pathlib import Path

from processes import measure, measure_together, workload_command as command

SMALL_RUNS = ["topology={type: ring, agents: 5}", "stop.time=5", "record.points=10"]


def compare_threads(program: str, folder: Path, pairs: int) -> None:
    """Beside it stands the machine's own speed-up: two processes with half the runs each."""
    speedups, ceilings = [], []
    for _ in range(pairs):
        one, two = (
            measure(command(program, folder / "a", jobs, "stop.time=200", "replications=60"))
            for jobs in (1, 2))
        halves = measure_together([
            command(program, folder / name, 1, "stop.time=200", "replications=30")
            for name in "ab"])
        speedups.append(one.seconds / two.seconds)
        ceilings.append(one.seconds / halves)
    print(f"two threads give {statistics.median(speedups):.2f} times one; "
          f"two separate processes give {statistics.median(ceilings):.2f}")


def compare_memory(program: str, folder: Path) -> None:
    peaks = []
    for runs in (10_000, 100_000):
        out = folder / str(runs)
        cost = measure(command(program, out, 2, *SMALL_RUNS, f"replications={runs}"))
        peaks.append(cost.megabytes)
        print(f"{runs} runs: {cost.megabytes:.1f} MB, {cost.seconds:.1f} s, "
              f"{len(os.listdir(out))} files")
    print(f"ten times the runs take {peaks[1] / peaks[0]:.2f} times the memory")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--pairs", type=int, default=5, help="how many pairs to time")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        compare_threads(arguments.gossipsim, Path(folder), arguments.pairs)
        compare_memory(arguments.gossipsim, Path(folder))


if __name__ == "__main__":
    main()
