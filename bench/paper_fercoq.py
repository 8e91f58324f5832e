"""Figures 1 to 3 of Fercoq and Bianchi. The paper gives curves, so its side is their order."""

from paper_studies import Lab, Study, brief, print_table, steps_of
from scenarios import Fields

ON_THE_SVM = "The paper: SDCA starts fastest and stalls; cdpd ends best; RCD is slower.\n"


def labels(study: Study) -> list[str]:
    return [algorithm["label"] for algorithm in study.points[0]["algorithms"]]


def gaps_at_equal_seconds(study: Study, point: Fields) -> tuple[float, list[float]]:
    """When the quickest method has ended, and each one's last gap by then."""
    curves = [[(float(timing["seconds"]), float(sample["gap"]))
               for timing, sample in zip(study.rows("timing", point, algorithm),
                                         study.rows("curves", point, algorithm))]
              for algorithm in point["algorithms"]]
    seconds = min(curve[-1][0] for curve in curves)
    return seconds, [[gap for at, gap in curve if at <= seconds][-1] for curve in curves]


def marked(values: list[float]) -> list[str]:
    return [f"**{brief(value)}**" if value == min(values) else brief(value) for value in values]


def print_panels(title: str, study: Study) -> None:
    rows = []
    for point in study.points:
        best = point["optimum"]["objective"]
        seconds, gaps = gaps_at_equal_seconds(study, point)
        last = [algorithm["median"]["gap"] for algorithm in point["algorithms"]]
        cells = zip(*(marked([gap / best for gap in each]) for each in (gaps, last)))
        rows.append([*(f"{value:g}" for value in point["values"].values()), f"{seconds:.2g}",
                     *map(" / ".join, cells), brief(point["optimum"]["gap_bound"] / best)])
    print_table(f"{title}: the relative gap at equal seconds / at the end",
                ["α", "r", "Seconds", *labels(study), "Error bound of F\\*"], rows)


def figure_1(lab: Lab) -> None:
    print("The paper: cdpd is competitive throughout; L-BFGS is like it but at α = 0.1, r = 0.9; "
          "FISTA leads under strong penalties.\n")
    print_panels("Fercoq and Bianchi, figure 1", lab.shipped("fercoq-figure-1"))
    if not lab.is_small:
        print_panels("The same, smaller and tuned", lab.shipped("fercoq-figure-1-tuned"))


def print_duality_gaps(title: str, study: Study) -> None:
    print_table(f"{title}: the duality gap at the end", ["Task", *labels(study)], (
        [next(iter(point["values"].values()), f"{point['problem']['rows']:,} rows"),
         *marked([algorithm["median"]["duality_gap"] for algorithm in point["algorithms"]])]
        for point in study.points))


def figure_2(lab: Lab) -> None:
    print(ON_THE_SVM)
    print_duality_gaps("Fercoq and Bianchi, figure 2", lab.shipped("fercoq-figure-2"))


def figure_3(lab: Lab) -> None:
    print(ON_THE_SVM)
    print_duality_gaps("Fercoq and Bianchi, figure 3", lab.shipped("fercoq-figure-3"))
    if lab.is_small:
        return
    print_duality_gaps("Its last task, with larger steps", lab.shipped("fercoq-figure-3-sigma"))
    point, = lab.shipped("fercoq-figure-3-tuned").points
    print_table(f"The last task, smaller: passes to a gap of {point['stop']['duality_gap']:g}",
                ["Method", "Steps", "Passes"],
                ([each["label"], steps_of(each), f"{each['median']['time']:g}"]
                 for each in point["algorithms"]))
