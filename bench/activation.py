"""Times the search for the fastest activation on graphs of 1,000 agents and about 5,000 links."""

import argparse
import time

from scenarios import Fields, check

GRAPHS: dict[str, Fields] = {
    "regular": {"type": "regular", "degree": 10},
    "Erdős–Rényi": {"type": "erdos-renyi", "probability": 0.01},
    "geometric": {"type": "geometric", "radius": 0.059},
    "small world": {"type": "small-world", "degree": 10, "rewire": 0.1},
    "scale-free": {"type": "scale-free", "attach": 5},
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    program = parser.parse_args().gossipsim
    print("Each cell: seconds for all of `check`, the certified gap, and λ₂ over uniform's\n"
          "| Graph | Links | At rate 1 | With the rates too |")
    for name, graph in GRAPHS.items():
        scenario = {"topology": {**graph, "agents": 1000}, "problem": "average",
                    "algorithms": ["gossip-average"]}
        uniform = check(program, scenario)
        cells = []
        for rate in (1, "fastest"):
            began = time.perf_counter()
            found = check(program, {**scenario, "neighbor_selection": "fastest",
                                    "clocks": {"rate": rate}})
            cells.append(f"{time.perf_counter() - began:.1f} s, {found['activation']['gap']:.2%}, "
                         f"{found['gossip_connectivity'] / uniform['gossip_connectivity']:.1f}")
        print(f"| {name} | {uniform['edges']:,} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
