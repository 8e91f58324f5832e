"""report.html: the figures and tables as one page that needs no other file."""

from pathlib import Path

from .caveats import caveats_of
from .markup import Html, image, join, link, pairs, show, table, tag
from .quantities import quantity
from .references import references
from .simulated import simulated_text
from .study_table import further_tables, verdict_table
from .summary import Fields, Plot, Summary
from .tables import Tables
from .verdict import Verdict, verdict_of
from .verdict_text import verdict_text
from .wording import axis_title, in_a_sentence, outcome_title, setting

# The table of more would push the figures far down.
_FEW_POINTS = 4
_SAFETY_LIMITS = ("memory", "event_cap")
_OPTIMUM_NAMES = {
    "objective": "Objective F(x*)",
    "gap_bound": "Objective is above the true minimum by at most",
    "distance_bound": "Distance to the true optimum is at most",
    "unique": "Known to be unique",
    "refuted": "Shown to be wrong",
    "x": "x*",
}
_CAPTIONS = {
    "tuning": ("Tuning", "Each mark is a trial, on other seeds than the runs. Where two keys are "
               "searched together, the trials differ in both. tuning.csv has them all."),
    "activation": ("The fastest activation", "activation.csv has each rate and probability."),
    "states": ("The agents’ paths", "trajectories.csv has every replication and coordinate."),
}
_HEAD = Html(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    '<link rel="icon" href="data:,">')


def render_report(summary: Summary, tables: Tables, svgs: dict[Plot, bytes],
                  network_png: bytes | None, scenario: str,
                  holdings_png: bytes | None = None) -> str:
    first = summary.points[0]
    figures = section("Figures", *(_figure(plot, svg, summary) for plot, svg in svgs.items()),
                      _reading_guide(summary))
    verdicts = [verdict_of(summary, tables, point) for point in summary.points]
    outcome = section("Outcome", verdict_table(summary, tables, verdicts), _stopping(summary))
    return page(
        summary.name,
        tag("p", f"{_size(summary)} · seed {summary.seed} · gossipsim {summary.version}",
            css="aside"),
        tag("p", simulated_text(summary)),
        _verdict(summary, tables, verdicts),
        messages("Warnings", summary.warnings, css="warnings"),
        *([figures, outcome] if len(summary.points) > _FEW_POINTS else [outcome, figures]),
        section("Other outcomes", further_tables(summary, tables),
                tag("p", "statistics.csv has every outcome, and ",
                    link("outcome.tex", "outcome.tex"), " the main ones for LaTeX.", css="aside")),
        section("The first point", tag(
            "p", "The network, algorithms, problem and optimum below are those of: "
            f"{setting(first, summary.swept)}. summary.json has every point's."))
        if summary.swept else "",
        _network(summary, network_png),
        section("Algorithms", table(["Label", "Type", "Parameters", "Steps"], (
            [each.label, each.type, pairs(each.parameters),
             "; ".join(f"{key} {origin}" for key, origin in each.steps.items()) or show(None)]
            for each in first.algorithms), "listing")),
        section("Problem", _facts(first.problem), _holdings(summary, holdings_png)),
        section("Optimum", _optimum(first.optimum)),
        messages("Notes", summary.notes),
        section("References", references(summary, scenario, verdicts)),
        section("Scenario", tag("pre", scenario)))


def page(name: str, *content: str) -> str:
    stylesheet = Html(Path(__file__).with_name("report.css").read_text(encoding="utf-8"))
    head = tag("head", _HEAD, tag("title", f"{name} · gossipsim"), tag("style", stylesheet))
    body = tag("body", tag("h1", name), *content)
    return f'<!DOCTYPE html>\n<html lang="en">{head}\n{body}</html>\n'


def _verdict(summary: Summary, tables: Tables, verdicts: list[Verdict]) -> Html:
    headline, reasons = verdict_text(summary, verdicts)
    caveats = [tag("li", text) for text in caveats_of(summary, tables, verdicts)]
    return section("Verdict", tag("p", tag("strong", headline), f" {reasons}"),
                   tag("ul", *caveats) if caveats else "", css="verdict")


def _size(summary: Summary) -> str:
    counts = sorted({point.replications for point in summary.points})
    size = " to ".join(dict.fromkeys(map(show, (counts[0], counts[-1]))))
    size += " replication" if counts == [1] else " replications"
    return f"{len(summary.points):,} points · {size}" if len(summary.points) > 1 else size


def section(title: str, *content: str, css: str = "") -> Html:
    return tag("section", tag("h2", title), *content, css=css)


def messages(title: str, messages: list[str], css: str = "") -> str:
    items = tag("ul", *(tag("li", message) for message in messages))
    return section(title, items, css=css) if messages else ""


def _facts(fields: Fields) -> Html:
    return table([], ([quantity(key).name, show(value)] for key, value in fields.items()), "facts")


def _stopping(summary: Summary) -> Html:
    rules = [pairs({key: value for key, value in point.stop.items()
                    if key not in (*_SAFETY_LIMITS, "hold", "check_every")})
             for point in summary.points]
    where = "At the first point, a" if len(set(rules)) > 1 else "A"
    hold = summary.points[0].stop.get("hold", 0)
    held = f" The target must hold for {show(hold)} times the time that it took." if hold else ""
    return tag("p", f"{where} run stops at the first of: {rules[0]}.{held}", css="aside")


def _figure(plot: Plot, svg: bytes, summary: Summary) -> Html:
    title, text = _CAPTIONS.get(plot.kind) or _caption(plot, summary)
    return tag("figure", image(svg, "image/svg+xml", title),
               tag("figcaption", tag("b", f"{title}."), f" {text} ",
                   link(f"figures/{plot.name}.pdf", "PDF")))


def _caption(plot: Plot, summary: Summary) -> tuple[str, str]:
    shown = plot.value or plot.y
    name = (axis_title if plot.kind == "curves" else outcome_title)(shown, summary, plot)
    axes = (axis_title(column, summary, plot) for column in (plot.x, plot.y) if column != shown)
    measure = quantity(shown)
    return (f"{name} against {' and '.join(map(in_a_sentence, axes))}",
            f"{measure.name} is {measure.definition}." if measure.definition else "")


def _reading_guide(summary: Summary) -> Html:
    guide = "PNG, SVG and PDF files are in the folder figures."
    if (any(point.replications > 1 for point in summary.points)
            and any(plot.kind == "curves" for plot in summary.plots)):
        guide = ("Every run counts all along a curve: once ended, it ranks best if it reached the "
                 "target and worst if it diverged. A line ends when most runs have reached "
                 f"the target, or when the first one hits a limit. {guide}")
    return tag("p", guide, css="aside")


def _network(summary: Summary, png: bytes | None) -> str:
    graph = summary.points[0].graph
    if graph.get("agents", 1) == 1 and not png:
        return ""
    picture = (image(png, "image/png", "The agents and their links") if png
               else tag("p", "The network is too large to draw.", css="aside"))
    return section("Network", tag("div", _facts(graph), picture, css="beside"))


def _holdings(summary: Summary, png: bytes | None) -> str:
    if not png:
        return ""
    title = "Who holds which rows"
    which = " In the first replication." if summary.resample else ""
    return tag("figure", image(png, "image/png", title),
               tag("figcaption", tag("b", f"{title}."), which))


def _optimum(optimum: Fields | None) -> Html:
    if optimum is None:
        return tag("p", "No optimum was computed, so the error and the gap are not recorded.")
    keys = [key for key in _OPTIMUM_NAMES if key in optimum]
    keys += [key for key in optimum if key not in _OPTIMUM_NAMES]
    rows = ([_OPTIMUM_NAMES.get(key, quantity(key).name),
             "no bound known" if key.endswith("_bound") and optimum[key] is None
             else show(optimum[key], digits=10 if key == "objective" else 6)] for key in keys)
    return join([table([], rows, "facts"),
                 tag("p", "From a separate solve on one machine, not from the runs.", css="aside")])
