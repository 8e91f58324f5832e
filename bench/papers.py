"""Reruns the three papers' experiments, and prints our numbers beside theirs.

In full this takes some three hours of one core.
"""

import argparse
from pathlib import Path

import paper_fercoq
import paper_wen
from paper_dynamic_steps import dynamic_steps
from paper_studies import Lab, brief, print_table, steps_of


def iutzeler(lab: Lab) -> None:
    point, = lab.shipped("iutzeler-figure-1").points
    print("The paper: asynchronous ADMM is well ahead of gradient descent.\n")
    print_table("Iutzeler et al., figure 1", ["Method", "Tuned to", "Error after 500 updates"],
                ([f"`{each['label']}`", steps_of(each), brief(each["median"]["error"])]
                 for each in point["algorithms"]))


EXPERIMENTS = {
    "iutzeler-figure-1": iutzeler, "wen-table-1": paper_wen.table_1,
    "wen-table-2": paper_wen.table_2, "wen-dynamic-steps": dynamic_steps,
    "fercoq-figure-1": paper_fercoq.figure_1, "fercoq-figure-2": paper_fercoq.figure_2,
    "fercoq-figure-3": paper_fercoq.figure_3}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gossipsim", help="the program; bench/run supplies it")
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, default=EXPERIMENTS,
                        metavar="NAME", help=f"of {', '.join(EXPERIMENTS)}")
    parser.add_argument("--out", type=Path, default=Path("results/papers"),
                        help="where each scenario gets its folder (default: results/papers)")
    parser.add_argument("--small", action="store_true",
                        help="run the small twins, whose numbers are not the papers'")
    parser.add_argument("--keep", action="store_true",
                        help="read the folders that are finished, and run only the others")
    parser.add_argument("--no-plots", action="store_true", help="draw no figures")
    parser.add_argument("--jobs", type=int, default=1,
                        help="threads; more than 1, the default, disturb the figures' seconds")
    arguments = parser.parse_args()
    options = [f"--jobs={arguments.jobs}", *(["--no-plots"] if arguments.no_plots else [])]
    lab = Lab(arguments.gossipsim, arguments.out, arguments.small, arguments.keep, options)
    if lab.is_small:
        print("These are the small twins. The papers' numbers belong to the full sizes.\n")
    for name in arguments.only:
        EXPERIMENTS[name](lab)


if __name__ == "__main__":
    main()
