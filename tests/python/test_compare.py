"""Results.compare against SciPy, and how often a winner is named by chance."""

import numpy as np
import pytest
from scipy.stats import binom, binomtest

import gossipsim as gs
from gossipsim.paired import holm, median_with_interval, sign_test
from samples import ring

pytestmark = pytest.mark.filterwarnings("ignore::gossipsim.ScenarioWarning")

COLUMNS = "point algorithm against by wins losses ties p ratio ratio_low ratio_high".split()


@pytest.fixture(scope="module")
def study():
    near = {"type": "async-admm", "label": "near", "rho": 1.2}
    return gs.run(ring("async-admm", "daspdsds", near, {"type": "pg-extra", "step": 9},
                       replications=25, record={"points": 1}, stop={"time": 25, "error": 1e-6},
                       sweep={"network.loss": [0, 0.2]}))


def verdict(results):
    return results._repr_html_().split("<p>")[2]


def test_the_sign_test_is_scipys():
    draw = np.random.default_rng(1)
    for pairs in [*range(1, 40), 1000, 5001]:
        for wins in {0, pairs // 2, pairs, *draw.binomial(pairs, 0.45, 5).tolist()}:
            assert sign_test(wins, pairs - wins) == pytest.approx(
                binomtest(wins, pairs).pvalue, rel=1e-10, abs=1e-300)
    assert sign_test(0, 0) == 1


def test_holms_correction_never_lets_a_larger_p_pass_a_smaller():
    assert holm([0.04, 0.01, 0.03, 0.005, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.025, 0.9])


@pytest.mark.parametrize("count", [1, 5, 6, 9, 10, 20, 101, 3000])
def test_the_interval_takes_the_binomials_ranks(count):
    outside = int((binom.cdf(np.arange(count), count, 0.5) <= 0.025).sum())
    ends = [outside, count + 1 - outside] if outside else [np.nan] * 2
    np.testing.assert_array_equal(median_with_interval(np.arange(count, 0.0, -1)),
                                  [(count + 1) / 2, *ends])


@pytest.mark.parametrize("by, against", [(None, None), ("messages_to_error", "near"),
                                         ("error", "daspdsds"), ("time", None)])
def test_each_row_is_what_the_runs_give(study, by, against):
    table = study.compare(by, against)
    assert list(table) == COLUMNS and len(table) == 6 and set(table.by) == {by or "time_to_error"}
    name = (by or "time").removesuffix("_to_error")
    assert table.ratio.count() > 2
    runs = study.runs
    failed = runs.status == "diverged" if name == "error" else runs.status != "reached"
    assert set(runs.status) == {"reached", "limit", "diverged"}
    for point, rows in table.groupby("point"):
        values = runs.assign(value=runs[name].mask(failed, np.inf))[runs.point == point].pivot(
            index="replication", columns="algorithm", values="value")
        assert set(rows.against) == {against or values.median().idxmin()}
        raw = []
        for row in rows.itertuples():
            own, other = values[row.algorithm], values[row.against]
            assert (row.wins, row.losses, row.ties) == (
                sum(own < other), sum(own > other), sum(own == other))
            raw.append(binomtest(row.wins, row.wins + row.losses).pvalue if row.ties < 25 else 1)
            ratios = np.sort((own / other).where(own != other, 1))
            if sum(np.isinf(own) & np.isinf(other)) > 12:
                ratios[:] = np.nan
            # Of 25, the interval runs from the 8th to the 18th.
            assert [row.ratio, row.ratio_low, row.ratio_high] == pytest.approx(
                ratios[[12, 7, 17]], nan_ok=True)
        corrected = np.minimum(1, np.maximum.accumulate(np.sort(raw) * [3, 2, 1]))
        assert sorted(rows.p) == pytest.approx(corrected, rel=1e-10)


def test_among_equals_a_winner_is_named_no_more_than_chance_allows():
    # By symmetry the two are equally good: each has a short step at another agent of a pair.
    class Lopsided(gs.Protocol):
        def __init__(self, agent, slow=0):
            self.x, self.step = np.zeros(1), 0.1 if agent.index == slow else 0.3

        def on_wake(self, agent):
            self.x = self.x - self.step * agent.gradient(self.x)
            agent.count_update()

        def on_message(self, agent, message):
            pass

        def estimate(self):
            return self.x

    named, ties, studies = 0, 0, 200
    for seed in range(studies):
        results = gs.run({
            "seed": seed, "replications": 17, "topology": {"type": "path", "agents": 2},
            "problem": {"curvature": 1, "center": 1}, "record": {"points": 1},
            "algorithms": [{"type": Lopsided, "label": f"slow {slow}", "slow": slow}
                           for slow in (0, 1)], "stop": {"time": 500, "error": 0.05}}, jobs=1)
        row, = results.compare().itertuples()
        assert (" leads." in verdict(results)) == (row.p <= 0.05)
        named, ties = named + (row.p <= 0.05), ties + row.ties
    assert ties < 17 * studies / 4
    assert 0 < named <= binom.ppf(0.99, studies, 0.05)


def test_identical_runs_are_one_observation():
    results = gs.run(ring("nids", "pg-extra", "async-admm", clocks="periodic", replications=12,
                          stop={"error": 1e-8}))
    alike, random = results.compare(against="nids").itertuples()
    assert (alike.wins + alike.losses + alike.ties, alike.p) == (1, 1)
    assert np.isnan(alike.ratio_low) and random.wins + random.losses + random.ties == 12


ROWS = {"type": "clusters", "rows": 20, "features": 2}


@pytest.mark.parametrize("scenario, cause", [
    (ring("async-admm", "daspdsds", stop={"time": 2000}), "within rounding"),
    (ring("async-admm", "gradient-tracking", stop={"time": 1000},
          problem={"center": [1, 2, 3, 4, 6], "curvature": 1, "optimum": 3.2 + 1e-9}),
     "within rounding"),
    (ring("async-admm", "daspdsds", stop={"time": 900}, tune={"by": "gradient_norm"},
          problem={"reference": False}), "within rounding"),
    ({"problem": {"type": "svm", "reference": False, "data": ROWS}, "algorithms": ["rcd", "cdpd"],
      "stop": {"passes": 5000}}, "within rounding"),
    (ring("async-admm", "nids", problem={"reference": False}), "nothing was recorded"),
    (ring("async-admm", "nids", stop={"time": 99, "target": {"consensus": 1}}), "before the first"),
    (ring("async-admm", "nids", resample=True, problem={"optimum": 0.0}), "optimum is wrong")])
def test_no_winner_is_named_by_a_number_that_says_nothing(scenario, cause):
    results = gs.run({**scenario, "replications": 12, "record": {"points": 1}})
    assert "cannot tell which is best" in verdict(results) and cause in verdict(results)
    assert "Ratio to" not in results._repr_html_()


def test_the_bound_that_was_missed_decides():
    results = gs.run(ring("gossip-gradient", "async-admm", replications=8,
                          stop={"time": 30, "target": {"error": 1, "consensus": 1e-30}}))
    assert "best median final disagreement" in verdict(results)


def test_each_point_shows_its_own_main_outcome():
    results = gs.run(ring("gossip-gradient", "async-admm", replications=8,
                          sweep={"stop": [{"time": 30}, {"time": 500, "error": 1e-9}]}))
    assert results.compare().by.tolist() == ["error", "time_to_error"]
    assert results._repr_html_().count(">leads<") == 2
    assert "Time to reach" in results.to_latex() and "Squared error" in results.to_latex()


def test_a_method_that_starts_near_the_optimum_is_not_said_to_grow():
    results = gs.run(ring("async-admm", problem={"type": "average", "values": [3, -3, 2, -2, 0.01]},
                          stop={"time": 1}))
    assert results.runs.error[0] > 1000 * results.curves.error[0]
    assert "growing" not in results._repr_html_()


def test_the_verdict_goes_by_the_end_where_nothing_is_reached():
    results = gs.run(ring("gossip-gradient", "async-admm", replications=8,
                          stop={"time": 30, "error": 0}))
    assert results.compare().ties.tolist() == [8]
    assert verdict(results).startswith("async-admm leads. Too few runs reached error 0")


@pytest.mark.parametrize("arguments, choice", [({"by": "speed"}, "time_to_error"),
                                               ({"against": "nids"}, "daspdsds")])
def test_an_unknown_name_is_refused_with_the_choices(study, arguments, choice):
    with pytest.raises(gs.InputError, match=choice):
        study.compare(**arguments)


def test_one_algorithm_gives_an_empty_table_and_the_file_has_the_latex(work):
    results = gs.run(ring("async-admm"), out="out")
    assert list(results.compare()) == COLUMNS and results.compare().empty
    assert (work.folder / "out/outcome.tex").read_text() == results.to_latex()
