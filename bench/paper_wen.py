"""Tables 1 and 2 of Wen et al., with each tolerance read from the same run."""

from collections.abc import Iterator

from paper_studies import Lab, Study, print_table
from scenarios import Fields, Rows

TOLERANCES = ("1e-5", "1e-6", "1e-8")
# By n and N: Err, fval and k at each tolerance. Table 2 gives no k.
TABLE_1 = {
    (10240, 2): [(0.0616, 0.2970, 20343), (0.0488, 0.2901, 20839), (0.0479, 0.2890, 22777)],
    (10240, 4): [(0.0949, 0.2869, 40285), (0.0497, 0.2911, 41364), (0.0480, 0.2890, 44771)],
    (20480, 4): [(0.8746, 0.2710, 68008), (0.0511, 0.3063, 73661), (0.0477, 0.3046, 78879)]}
TABLE_2 = {
    2: [(0.0469, 0.4599), (0.0469, 0.3101), (0.0475, 0.2596)],
    4: [(0.0460, 0.5515), (0.0465, 0.3479), (0.0465, 0.4180)]}


def reading(samples: Rows, tolerance: str, iterations: str) -> tuple[float, float, str]:
    """Err, fval and k where the run would have stopped."""
    met = [row for row in samples if float(row["relative_change"]) <= float(tolerance)]
    row = met[0] if met else samples[-1]
    return (float(row["truth_distance"]), float(row["fval"]),
            f"{float(row[iterations]):,.0f}" if met else "cap")


def table_1_rows(study: Study, features: int) -> Iterator[list[str]]:
    point, = study.points
    for algorithm in point["algorithms"]:
        batches, tau = (algorithm["parameters"][key] for key in ("batches", "tau"))
        samples = study.rows("curves", point, algorithm)
        for tolerance, (err, fval, k) in zip(TOLERANCES, TABLE_1[features, batches]):
            own_err, own_fval, own_k = reading(samples, tolerance, "time")
            yield [f"{point['problem']['features']:,}", str(batches), tolerance, f"{err:.4f}",
                   f"{own_err:.4f}", f"{fval:.4f}", f"{own_fval:.4f}", f"{k:,}", own_k,
                   f"{tau:.3g}"]


def table_2_rows(study: Study, algorithm: Fields) -> Iterator[list[str]]:
    batches = algorithm["parameters"]["batches"]
    for tolerance, (err, fval) in zip(TOLERANCES, TABLE_2[batches]):
        cells = [str(batches), tolerance, f"{err:.4f}, {fval:.4f}"]
        for point, iterations in zip(study.points, ("updates", "time")):
            own_err, own_fval, k = reading(study.rows("curves", point, algorithm), tolerance,
                                           iterations)
            cells += [f"{own_err:.4f}, {own_fval:.4f}", k]
        yield cells


def table_1(lab: Lab) -> None:
    rows = list(table_1_rows(lab.shipped("wen-table-1"), 10240))
    if not lab.is_small:
        rows += table_1_rows(lab.shipped("wen-table-1-wide"), 20480)
    print_table("Wen et al., table 1", ["n", "N", "ε", "Err: paper", "Ours", "fval: paper", "Ours",
                                        "k: paper", "Ours", "Our τ"], rows)


def table_2(lab: Lab) -> None:
    study = lab.shipped("wen-table-2")
    print_table("Wen et al., table 2",
                ["N", "ε", "Err, fval: paper", "One batch", "k", "N batches", "k"],
                (row for algorithm in study.points[0]["algorithms"]
                 for row in table_2_rows(study, algorithm)))
