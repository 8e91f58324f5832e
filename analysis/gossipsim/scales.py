"""Chooses axis ranges that zeros and blow-ups cannot wreck."""

from dataclasses import dataclass

import numpy as np

from .aggregate import Curve, Floats

# A diverging curve is followed this far above everything else, to show where it is heading.
_BLOW_UP_HEADROOM = 1e3
# Beyond these, matplotlib's logarithmic ticks overflow.
_LOG_RANGE = (1e-150, 1e150)
_MARGIN = 0.03
_ROUNDING = 1e-6
# Values that span this ratio call for a logarithmic scale.
_WIDE = 15
# Crawling curves are cut short if all the others would fit in this share of the axis.
_SQUEEZED = 0.4
_ROOM_PAST_THE_REST = 1.2


@dataclass(frozen=True)
class Scale:
    log: bool
    low: float
    high: float


def x_scale(curves: list[Curve], log: bool) -> Scale:
    x = _finite([part for curve in curves for part in (curve.x, curve.diverged_at)])
    if log and (x > 0).any():
        low, high = x[x > 0].min(), x.max()
        return Scale(True, low, max(high, 10 * low) * (high / low) ** (_MARGIN / 2))
    end = x.max(initial=0) or 1
    return Scale(False, 0, _end_without_crawlers(curves, end) * (1 + _MARGIN / 2))


def _end_without_crawlers(curves: list[Curve], end: float) -> float:
    """A few curves that go on and on without getting far must not squeeze the rest."""
    reached = [curve for curve in curves if curve.reached]
    if 2 * len(reached) < len(curves):
        return end
    ends = _finite([*(curve.x for curve in reached), *(curve.diverged_at for curve in curves)])
    cut = float(ends.max(initial=0)) * _ROOM_PAST_THE_REST
    if not 0 < cut < _SQUEEZED * _ROOM_PAST_THE_REST * end:
        return end
    whole = _decades(_finite([curve.line for curve in curves]))
    hidden = max(_decades(curve.line[int(np.searchsorted(curve.x, cut, "right")) - 1:])
                 for curve in curves)
    return cut if hidden <= whole / 3 else end


def _decades(values: Floats) -> float:
    positive = values[(values > 0) & (values < np.inf)]
    return float(np.ptp(np.log10(positive))) if len(positive) else 0


def _suits_log(values: Floats) -> bool:
    """They must span a decade. Below 0 they may go only by rounding, as a gap does."""
    positive = values[values > 0]
    if len(positive) == 0 or -values.min() > _ROUNDING * positive.max():
        return False
    return bool(positive.max() / 10 >= positive.min())


def padded(low: float, high: float, margin: float) -> tuple[float, float]:
    # Ticks cannot be set within rounding.
    room = (high - low) * margin if high - low > 1e-12 * abs(high) else abs(high) / 2 or 1
    return float(low - room), float(high + room)


def _linear(low: float, high: float) -> Scale:
    low, high = np.clip([low, high], -_LOG_RANGE[1], _LOG_RANGE[1])
    return Scale(False, *padded(low, high, _MARGIN))


def y_scale(curves: list[Curve], from_zero: bool) -> Scale:
    """`from_zero` is for counts and shares, which are never logarithmic."""
    y = _finite([part for curve in curves for part in (curve.line, curve.high)])
    if from_zero or len(y) == 0:
        return _linear(y.min(initial=0), y.max(initial=0) or 1)
    trough, peak = min(curve.trough for curve in curves), max(curve.peak for curve in curves)
    if not _suits_log(y) or -trough > _ROUNDING * abs(peak):
        y = _finite([y, *(curve.low for curve in curves)])
        # A blow-up is followed for as far again as all the rest spans.
        reach = peak - trough if peak > trough else np.inf
        return _linear(max(y.min(), trough - reach), min(y.max(), peak + reach))
    y = y[y > 0]
    peak = min(max(y.min(), *(curve.peak for curve in curves)), _LOG_RANGE[1])
    # A band that falls further than the medians is cut off a decade below them.
    lows = _finite([curve.low for curve in curves])
    low = max(lows[lows > 0].min(initial=y.min()), y.min() / 10)
    low, high = np.clip([low, min(y.max(), peak * _BLOW_UP_HEADROOM)], *_LOG_RANGE)
    # At least a decade in all, so that there is a labelled tick.
    margin = max((high / low) ** _MARGIN, (10 * low / high) ** 0.5)
    return Scale(True, low / margin, high * margin)


def value_scale(values: list[float], prefer_log: bool = False, from_zero: bool = False,
                margin: float = 0.07) -> Scale:
    """For swept values and outcomes. Values in even steps stay on a linear scale."""
    known = np.unique(_finite([np.array(values, dtype=float)]))
    if len(known) == 0:
        return Scale(False, 0, 1)
    steps = np.diff(known)
    is_even = len(steps) > 1 and np.allclose(steps, steps[0], rtol=0.2, atol=0)
    low, high = known[0], known[-1]
    if (prefer_log and _suits_log(known)) or (0 < _WIDE * low <= high and not is_even):
        return log_scale(known.tolist(), margin)
    if from_zero and low > 0:
        return Scale(False, 0, high * (1 + margin))
    return Scale(False, *padded(low, high, margin))


def log_scale(values: list[float], margin: float = 0.07) -> Scale:
    """At least a decade, around those that are positive."""
    low, high = np.clip([min(value for value in values if value > 0), max(values)], *_LOG_RANGE)
    factor = max((high / low) ** margin, (10 * low / high) ** 0.5)
    return Scale(True, low / factor, high * factor)


def _finite(parts: list[Floats]) -> Floats:
    values = np.concatenate([np.empty(0), *parts])
    finite: Floats = values[np.isfinite(values)]
    return finite
