"""Whether a contact trace costs in proportion to its length: a million contacts against a tenth."""

import argparse
import random
import statistics
import tempfile
from pathlib import Path

from processes import Cost, measure

AGENTS, CONTACTS_PER_READING, SECONDS_PER_READING = 1000, 100, 20
SCENARIO = """
topology: {{type: contacts, path: trace.txt, duration: 20}}
problem: average
clocks: {{type: poisson, rate: 0.05}}
network: {{delay: 0.1}}
algorithms: [{method}]
stop: {{time: {end}}}
"""


def write_trace(folder: Path, contacts: int) -> int:
    """Random pairs in random order, so that the union keeps growing. Returns the trace's end."""
    draw = random.Random(1)
    readings = contacts // CONTACTS_PER_READING
    folder.mkdir()
    with open(folder / "trace.txt", "w", encoding="ascii") as file:
        for _ in range(contacts):
            a, b = draw.sample(range(AGENTS), 2)
            time = 1_700_000_000 + SECONDS_PER_READING * draw.randrange(readings)
            file.write(f"{time} {a} {b}\n")
    return SECONDS_PER_READING * readings


def run_to_the_end(program: str, folder: Path, end: int, method: str) -> Cost:
    (folder / "scenario.yaml").write_text(SCENARIO.format(method=method, end=end))
    return measure([program, "run", str(folder / "scenario.yaml"), "--out", str(folder / "out"),
                    "--jobs", "1", "--no-plots", "--quiet"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--pairs", type=int, default=5, help="how many pairs to time")
    parser.add_argument("--method", action="append", help="this one instead; may be repeated")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folders = {Path(scratch, str(count)): count for count in (100_000, 1_000_000)}
        ends = {folder: write_trace(folder, count) for folder, count in folders.items()}
        for method in given.method or ("push-sum", "gossip-average", "async-admm"):
            pairs = [[run_to_the_end(given.gossipsim, folder, end, method)
                      for folder, end in ends.items()] for _ in range(given.pairs)]
            times = [full.seconds / tenth.seconds for tenth, full in pairs]
            tenth, full = pairs[0]
            print(f"{method}: {statistics.median(pair[1].seconds for pair in pairs):.1f} s and "
                  f"{full.megabytes:.0f} MB; against a tenth, {statistics.median(times):.1f} "
                  f"({min(times):.1f} to {max(times):.1f}) times the time and "
                  f"{full.megabytes / tenth.megabytes:.1f} times the memory", flush=True)


if __name__ == "__main__":
    main()
