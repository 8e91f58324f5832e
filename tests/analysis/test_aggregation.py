import numpy as np
import pytest
from synthetic import decay, first_curves, run, write_results


def curve_of(folder, runs, plot=("time", "error")):
    return first_curves(write_results(folder, {"a": runs}, [plot]))["a"]


@pytest.mark.parametrize("count", [1, 2, 7, 20])
def test_complete_runs_give_numpys_percentiles(tmp_path, count):
    errors = np.random.default_rng(1).lognormal(size=(count, 9))
    curve = curve_of(tmp_path, [run(row.tolist()) for row in errors])
    np.testing.assert_allclose([curve.low, curve.median, curve.high],
                               np.percentile(errors, [10, 50, 90], axis=0), rtol=1e-12)


def test_runs_that_reach_the_target_leave_neither_bias_nor_plateau(tmp_path):
    curve = curve_of(tmp_path, [decay(rate) for rate in (0.1, 0.4, 0.5, 1, 2)])
    drawn = ~np.isnan(curve.median)
    np.testing.assert_allclose(curve.median[drawn], np.exp(-0.5 * curve.x[drawn]), rtol=1e-9)
    assert curve.median[drawn][-1] == pytest.approx(1e-12, rel=1e-9, abs=0)
    assert curve.x[-1] == 100, "the band still shows the slow run"


def test_runs_sampled_at_different_x_meet_on_the_same_exponential(tmp_path):
    counts = [np.arange(11) * step for step in (7, 9, 10)]
    runs = [run(np.exp(-0.1 * each).tolist(), updates=each) for each in counts]
    curve = curve_of(tmp_path, runs, ("updates", "error"))
    np.testing.assert_allclose(curve.median, np.exp(-0.1 * curve.x), rtol=1e-12)
    assert curve.x[-1] == 70, "nothing is known past the first run's limit"


def test_a_run_that_stopped_short_of_the_target_error_does_not_rank_best(tmp_path):
    curve = curve_of(tmp_path, [run([1, 0.5], "relative_change"), decay(0.1), decay(0.1)])
    assert curve.x[-1] == 1


@pytest.mark.parametrize("last", [1e40, 1.7976931348623157e308, "inf", "nan", "-nan"])
def test_a_diverged_run_ranks_worst_for_ever(tmp_path, last):
    curve = curve_of(tmp_path, [run([1, last], "divergence"), decay(0.1), decay(0.2)])
    np.testing.assert_allclose(curve.median, np.exp(-0.1 * curve.x), rtol=1e-9)
    assert curve.x[-1] == 100 and curve.high[-1] == np.inf
    assert curve.diverged_at.tolist() == [1]


def test_one_survivor_does_not_hide_that_most_runs_diverged(tmp_path):
    curve = curve_of(tmp_path, [run([1, 1e40], "divergence")] * 2 + [decay(0.1)])
    assert np.isinf(curve.median[2:]).all() and len(curve.median) > 2


def test_counters_do_not_fall_when_runs_finish(tmp_path):
    curve = curve_of(tmp_path, [decay(1), decay(2), decay(0.1)], ("time", "messages"))
    np.testing.assert_allclose([curve.low, curve.median], [10 * curve.x] * 2)


def test_seconds_come_from_the_timing_file(tmp_path):
    curve = curve_of(tmp_path, [decay(0.1)], ("seconds", "error"))
    np.testing.assert_allclose(curve.median, np.exp(-100 * curve.x), rtol=1e-9)
