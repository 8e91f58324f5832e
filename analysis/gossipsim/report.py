"""report.html: the figures and tables as one page that needs no other file."""

from pathlib import Path

from .markup import Html, image, join, table, tag
from .quantities import quantity
from .summary import Algorithm, Fields, Plot, Summary

_LIST_ITEMS_SHOWN = 20
_OPTIMUM_NAMES = {
    "objective": "Objective F(x*)",
    "gap_bound": "Objective is above the true minimum by at most",
    "distance_bound": "Distance to the true optimum is at most",
    "unique": "Known to be unique",
    "x": "x*",
}
_HEAD = Html(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    '<link rel="icon" href="data:,">')


def render_report(summary: Summary, svgs: dict[Plot, bytes], network_png: bytes | None,
                  scenario: str) -> str:
    stylesheet = Html(Path(__file__).with_name("report.css").read_text(encoding="utf-8"))
    head = tag("head", _HEAD, tag("title", f"{summary.name} · gossipsim"), tag("style", stylesheet))
    plural = "" if summary.replications == 1 else "s"
    body = tag(
        "body",
        tag("h1", summary.name),
        tag("p", f"{summary.replications:,} replication{plural} · seed {summary.seed} · "
            f"gossipsim {summary.version}", css="aside"),
        _messages("Warnings", summary.warnings, css="warnings"),
        _outcome(summary),
        _section("Figures", *(_figure(plot, svg) for plot, svg in svgs.items()),
                 _reading_guide(summary)),
        _network(summary, network_png),
        _section("Algorithms", table(["Label", "Type", "Parameters"], (
            [each.label, each.type, _pairs(each.parameters)] for each in summary.algorithms))),
        _section("Problem", _facts(summary.problem)),
        _section("Optimum", _optimum(summary.optimum)),
        _messages("Notes", summary.notes),
        _section("Scenario", tag("pre", scenario)))
    return f'<!DOCTYPE html>\n<html lang="en">{head}\n{body}</html>\n'


def _section(title: str, *content: str, css: str = "") -> Html:
    return tag("section", tag("h2", title), *content, css=css)


def _messages(title: str, messages: list[str], css: str = "") -> str:
    items = tag("ul", *(tag("li", message) for message in messages))
    return _section(title, items, css=css) if messages else ""


def _show(value: object, digits: int = 6) -> str:
    if value is None:
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, (int, float)):
        whole = abs(value) < 1e12 and (value == round(value) or abs(value) >= 10 ** digits)
        return f"{round(value):,}" if whole else f"{value:.{digits}g}"
    if isinstance(value, dict):
        return f"({_pairs(value)})"
    if isinstance(value, list):
        items = [_show(item, digits) for item in value[:_LIST_ITEMS_SHOWN]]
        if len(value) > len(items):
            items.append(f"… (all {len(value):,} are in summary.json)")
        return f"[{'; '.join(items)}]"
    return str(value)


def _pairs(fields: Fields) -> str:
    return "; ".join(f"{key} = {_show(value)}" for key, value in fields.items())


def _facts(fields: Fields) -> Html:
    return table([], ([quantity(key).name, _show(value)] for key, value in fields.items()), "facts")


def _outcome(summary: Summary) -> Html:
    columns = list(dict.fromkeys(key for each in summary.algorithms for key in each.median))

    def row(algorithm: Algorithm) -> list[str]:
        counts = [tag("strong", _show(count)) if status == "diverged" and count else _show(count)
                  for status, count in algorithm.runs.items()]
        medians = [_show(algorithm.median.get(column), digits=3) for column in columns]
        return [algorithm.label, *counts, *medians]

    header = ["Algorithm", "Reached target", "Hit a limit", "Diverged",
              *(quantity(column).name for column in columns)]
    limits = {key: value for key, value in summary.stop.items() if value is not None}
    return _section(
        "Outcome", table(header, map(row, summary.algorithms), css="numbers"),
        tag("p", "How many runs ended each way, then the medians of their final values (a dash: "
            f"not recorded or not finite). A run stops at the first of: {_pairs(limits)}.",
            css="aside"))


def _figure(plot: Plot, svg: bytes) -> Html:
    y = quantity(plot.y)
    title = f"{y.name} against {quantity(plot.x).name.lower()}"
    definition = f" {y.name} is {y.definition}." if y.definition else ""
    return tag("figure", image(svg, "image/svg+xml", title),
               tag("figcaption", tag("b", f"{title}."), definition))


def _reading_guide(summary: Summary) -> Html:
    guide = "PNG, SVG and PDF files are in the folder figures."
    if summary.replications > 1:
        guide = ("Every run counts all along a curve: once ended, it ranks best if it reached the "
                 "target error and worst if it diverged. A line ends when most runs have reached "
                 f"the target, or when the first one hits a limit. {guide}")
    return tag("p", guide, css="aside")


def _network(summary: Summary, png: bytes | None) -> str:
    if not summary.graph:
        return ""
    picture = (image(png, "image/png", "The agents and their links") if png
               else tag("p", "The network is too large to draw.", css="aside"))
    return _section("Network", tag("div", _facts(summary.graph), picture, css="beside"))


def _optimum(optimum: Fields | None) -> Html:
    if optimum is None:
        return tag("p", "No optimum was computed, so the error and the gap are not recorded.")
    keys = [key for key in _OPTIMUM_NAMES if key in optimum]
    keys += [key for key in optimum if key not in _OPTIMUM_NAMES]
    rows = ([_OPTIMUM_NAMES.get(key, quantity(key).name),
             "no bound known" if key.endswith("_bound") and optimum[key] is None
             else _show(optimum[key], digits=10 if key == "objective" else 6)] for key in keys)
    return join([table([], rows, "facts"),
                 tag("p", "From a separate solve on one machine, not from the runs.", css="aside")])
