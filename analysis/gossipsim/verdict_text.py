"""The verdicts of a study, in words."""

import math
from collections import Counter

from .columns import TO_TARGET
from .comparison import Comparison
from .markup import show
from .paired import least_pairs
from .quantities import quantity
from .summary import Summary
from .verdict import Verdict
from .wording import in_a_sentence, listed, setting, target_text, value_text


def verdict_text(summary: Summary, verdicts: list[Verdict]) -> tuple[str, str]:
    """A headline, and the reasons for it."""
    if len(verdicts) > 1:
        return _of_sweep(summary, verdicts)
    verdict, = verdicts
    if verdict.obstacle:
        return f"The runs cannot tell which is best: {verdict.obstacle}.", ""
    basis = "" if verdict.is_by_main_outcome else (
        f"Too few runs reached {target_text(verdict.contest.point)}, so their end decides. ")
    standing = basis + _standing(summary, verdict)
    if not verdict.rivals:
        return f"{verdict.first} has no other algorithm to be compared with.", standing
    if verdict.leader:
        return f"{verdict.leader} leads.", f"{standing} {_lead(verdict)}"
    doubted = listed(row.algorithm for row in verdict.undecided)
    return f"The runs cannot tell {verdict.first} from {doubted}.", f"{standing} {_doubt(verdict)}"


def p_text(p: float) -> str:
    return value_text(float(f"{p:.2g}")) if p > 0 else "0"


def ratio_text(ratio: float) -> str:
    """With enough digits to show on which side of 1 it lies."""
    is_near = math.isfinite(ratio) and 0 < abs(ratio - 1) < 0.1
    return show(ratio, min(9, 2 - math.floor(math.log10(abs(ratio - 1)))) if is_near else 3)


def _outcome_text(summary: Summary, verdict: Verdict) -> str:
    by, point = verdict.contest.by, verdict.contest.point
    is_on_network = any(each.networked for each in point.algorithms)
    name = in_a_sentence((not is_on_network and quantity(by).name_in_passes) or quantity(by).name)
    if by.endswith(TO_TARGET):
        targets = {target_text(each) for each in summary.points}
        return f"{name} to reach {targets.pop() if len(targets) == 1 else 'the target'}"
    if summary.column(by).is_late_mean:
        return f"{name} over the second half"
    return f"final {name}" + (" (higher is better)" if verdict.contest.sign < 0 else "")


def _standing(summary: Summary, verdict: Verdict) -> str:
    scores = list(verdict.contest.scores[verdict.first].values())
    median, failed = verdict.contest.median(verdict.first), scores.count(math.inf)
    outcome = _outcome_text(summary, verdict)
    if not math.isfinite(median):
        return (f"By the {outcome}, {verdict.first} has no median, since {failed:,} of its "
                f"{len(scores):,} runs failed.")
    kind = "" if len(scores) == 1 else "best median " if verdict.rivals else "median "
    return (f"{verdict.first} has the {kind or ('best ' if verdict.rivals else '')}{outcome}: "
            f"{show(median, 3)}" + (f", though {failed:,} of its runs failed." if failed else "."))


def _against(row: Comparison, verdict: Verdict) -> str:
    pairs = row.wins + row.losses + row.ties
    behind = (f"is behind in {row.losses:,} of {pairs:,} paired runs (p = {p_text(row.p)})"
              if pairs > 1 else f"has {'one' if pairs else 'no'} paired run")
    if not math.isfinite(verdict.contest.median(row.algorithm)):
        return f"fails in half or more of its runs, and {behind}"
    if not math.isfinite(row.ratio):
        return behind
    interval = "" if math.isnan(row.ratio_low) else (
        f" (95% interval {ratio_text(row.ratio_low)} to {ratio_text(row.ratio_high)})")
    verb = "needs" if row.by.endswith(TO_TARGET) else "ends with"
    return f"{verb} {ratio_text(row.ratio)} times as much{interval}, and {behind}"


def _lead(verdict: Verdict) -> str:
    nearest, *rest = verdict.rivals
    text = f"{'The next, ' if rest else ''}{nearest.algorithm}{',' if rest else ''} "
    return text + _against(nearest, verdict) + "." + _ahead_of(verdict, rest)


def _doubt(verdict: Verdict) -> str:
    nearest = verdict.undecided[0]
    text = f"{nearest.algorithm} {_against(nearest, verdict)}."
    text += _ahead_of(verdict, [row for row in verdict.rivals if row not in verdict.undecided])
    needed = least_pairs(len(verdict.rivals))
    is_one_case = {verdict.first, nearest.algorithm} <= verdict.contest.identical
    if nearest.wins + nearest.losses + nearest.ties < needed and not is_one_case:
        text += f" Naming a winner here takes at least {needed} replications."
    return text


def _ahead_of(verdict: Verdict, rows: list[Comparison]) -> str:
    if not rows:
        return ""
    return (f" {verdict.first} is {'also ' if verdict.leader else ''}ahead of "
            f"{listed(row.algorithm for row in rows)} "
            f"(p ≤ {p_text(max(row.p for row in rows))}).")


def _of_sweep(summary: Summary, verdicts: list[Verdict]) -> tuple[str, str]:
    contested = [each for each in verdicts if each.rivals]
    if not contested:
        return "No point has two algorithms to compare.", _best_point(summary, verdicts)
    leaders = Counter(each.leader for each in contested if each.leader)
    untold = len(contested) - leaders.total()
    reasons = [_margin(summary, label, [each for each in contested if each.leader == label])
               for label, _ in leaders.most_common(4)]
    if unreached := sum(not each.is_by_main_outcome for each in contested):
        reasons.append(f"At {_points(unreached)} too few runs reached the target, and their end "
                       "decides.")
    obstacles = Counter(each.obstacle for each in contested if each.obstacle)
    reasons += [f"At {_points(count)}, {text}." for text, count in obstacles.most_common(2)]
    if not leaders:
        needed = least_pairs(max(len(each.rivals) for each in contested))
        if max(point.replications for point in summary.points) < needed:
            reasons.append(f"Naming a winner here takes at least {needed} replications.")
        return "The runs cannot tell which is best, at any point.", " ".join(reasons)
    (label, count), *others = leaders.most_common()
    parts = [f"{label} leads at {count:,} of {_points(len(contested))}",
             *(f"{other} at {theirs:,}" for other, theirs in others)]
    doubt = f"; at {untold:,} the runs cannot tell" if untold else ""
    return f"{listed(parts)}{doubt}.", " ".join(reasons)


def _points(count: int) -> str:
    return f"{count:,} point{'' if count == 1 else 's'}"


def _margin(summary: Summary, label: str, led: list[Verdict]) -> str:
    led = [each for each in led if each.is_by_main_outcome] or led
    ratios = sorted(each.rivals[0].ratio for each in led if not math.isnan(each.rivals[0].ratio))
    p = p_text(max(row.p for each in led for row in each.rivals))
    if not ratios or ratios[0] == math.inf:
        return f"{label} is ahead by the {_outcome_text(summary, led[0])} (p ≤ {p})."
    span = (f"at least {ratio_text(ratios[0])}" if ratios[-1] == math.inf
            else " to ".join(dict.fromkeys(map(ratio_text, (ratios[0], ratios[-1])))))
    return (f"Where {label} leads, the next has {span} times its "
            f"{_outcome_text(summary, led[0])} (p ≤ {p}).")


def _best_point(summary: Summary, verdicts: list[Verdict]) -> str:
    sound = [each for each in verdicts if each.contest.by == summary.main_outcome
             and not each.obstacle and math.isfinite(each.contest.median(each.first))]
    if not sound:
        return ""
    best = min(sound, key=lambda each: each.contest.sign * each.contest.median(each.first))
    return (f"The best median {_outcome_text(summary, best)} is "
            f"{show(best.contest.median(best.first), 3)}, at "
            f"{setting(best.contest.point, summary.swept)}.")
