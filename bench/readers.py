"""Whether reading is linear: the time per byte of a large file, over that of a tenth of it."""

import argparse
import random
import statistics
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from processes import measure

EDGE_SCENARIO = """
topology: {type: file, path: input, component: largest}
problem: average
algorithms: [gossip-average]
"""
# Unlike a networked method, this needs no eigenvalue, which would take longer than the reading.
DATA_SCENARIO = """
problem: {type: svm, reference: false, data: {path: input}}
algorithms: [cdpd]
"""


def edge_lines(count: int) -> Iterator[str]:
    """Random ends, so that no look-up of an id finds it in the cache."""
    draw = random.Random(1).randrange
    return (f"{draw(count // 10)} {draw(count // 10)}\n" for _ in range(count))


def libsvm_lines(count: int) -> Iterator[str]:
    rng = random.Random(1)
    for row in range(count):
        indices = sorted(rng.sample(range(1, 50_000), 68))
        yield f"{row % 2} " + " ".join(f"{j}:{rng.random():.6f}" for j in indices) + "\n"


def write_case(folder: Path, scenario: str, lines: Iterator[str]) -> None:
    folder.mkdir()
    (folder / "scenario.yaml").write_text(scenario)
    with open(folder / "input", "w", encoding="ascii") as file:
        file.writelines(lines)


def compare(program: str, pairs: int, scenario: str, lines: Callable[[int], Iterator[str]],
            count: int) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        small, large = Path(scratch, "small"), Path(scratch, "large")
        write_case(small, scenario, lines(count // 10))
        write_case(large, scenario, lines(count))
        sizes = [(case / "input").stat().st_size for case in (small, large)]
        costs = [[measure([program, "check", str(case / "scenario.yaml"), "--json"])
                  for case in (small, large)] for _ in range(pairs)]
    ratios = [big.seconds / little.seconds * sizes[0] / sizes[1] for little, big in costs]
    return (f"{sizes[1] / 1e6:.0f} MB in {statistics.median(c[1].seconds for c in costs):.1f} s "
            f"and {costs[0][1].megabytes:.0f} MB of memory; {statistics.median(ratios):.2f} "
            f"({min(ratios):.2f} to {max(ratios):.2f}) times the time per byte of a tenth")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--pairs", type=int, default=5, help="how many pairs to time")
    arguments = parser.parse_args()
    for name, scenario, lines, count in (("edge list", EDGE_SCENARIO, edge_lines, 10_000_000),
                                         ("LIBSVM", DATA_SCENARIO, libsvm_lines, 100_000)):
        print(f"{name}: {compare(arguments.gossipsim, arguments.pairs, scenario, lines, count)}")


if __name__ == "__main__":
    main()
