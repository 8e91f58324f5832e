"""report.html and the figures of a stress folder."""

from pathlib import Path

from .findings import Finding, Findings, read_findings
from .margins import draw_margins
from .markup import Html, image, join, link, show, table, tag
from .publish import put_in_place
from .report import messages, page, section
from .style import FORMATS, export, house_style
from .summary import read_text
from .wording import listed

_FAILURES = {"biased": "is biased", "stalls": "stalls", "diverges": "diverges",
             "raises": "raises an exception"}
_GUIDE = ("A margin is the most of a fault at which the algorithm held on your scenario. The "
          "verdict also covers random networks, large and small, half of which have delay as well. "
          "Each case is the least that was left of a failure, and gossipsim run repeats it. A "
          "verdict of holds is evidence, and no proof; trials.csv has every trial.")


def publish_findings(folder: Path) -> None:
    findings = read_findings(folder)
    files, sections = {}, []
    for label, rows in findings.by_algorithm().items():
        figure = ""
        if len(rows) > 1:
            with house_style():
                images = export(draw_margins(rows, findings.trials), FORMATS)
            stem = rows[0].figure
            files.update({folder / "figures" / f"{stem}.{end}": images[end] for end in images})
            figure = tag("figure", image(images["svg"], "image/svg+xml", f"The margins of {label}"),
                         tag("figcaption", "The outcome against each fault's size. ",
                             link(f"figures/{stem}.pdf", "PDF")))
        sections.append(section(label, findings_table(rows, with_links=True), figure,
                                *_tracebacks(rows)))
    files[folder / "report.html"] = page(
        findings.name,
        tag("p", f"What breaks each algorithm · gossipsim {findings.version}", css="aside"),
        section("Verdict", *verdicts_in_words(findings), css="verdict"),
        tag("p", _GUIDE, css="aside"),
        messages("Warnings", findings.warnings, css="warnings"), *sections,
        messages("Notes", findings.notes),
        section("Scenario", tag("pre", read_text(folder / "scenario.yaml")))).encode()
    put_in_place(files, folder)


def verdicts_in_words(findings: Findings) -> list[Html]:
    return [tag("p", tag("strong", label), f" {_verdict(rows)}")
            for label, rows in findings.by_algorithm().items()]


def findings_table(rows: list[Finding], with_links: bool) -> Html:
    def story(row: Finding) -> Html:
        files = [(row.case, "Scenario"), (row.replay, "Replay")] if with_links else []
        return join([row.story, *(join([" ", link(name, text)]) for name, text in files if name)])

    def margin(row: Finding) -> str:
        return show(None) if row.margin is None else f"{show(row.margin, 3)} ({row.size})"

    return table(["Fault", "Verdict", "Margin", "Trials", "What happens"],
                 ([row.fault, tag("b", row.verdict) if row.case else row.verdict, margin(row),
                   show(row.trials), story(row)] for row in rows), "listing findings")


def _verdict(rows: list[Finding]) -> str:
    if rows[0].verdict != "holds":
        failure = _FAILURES.get(rows[0].verdict, "is too slow to judge")
        return f"{failure} even with no fault, so no fault was tried."
    clauses = []
    for verdict, words in {**_FAILURES, "refused": "refuses to run", "unclear": "is unclear",
                           "holds": "holds"}.items():
        if faults := [row.fault for row in rows[1:] if row.verdict == verdict]:
            every = len(faults) == len(rows) - 1
            clauses.append(f"{words} under {'every fault' if every else listed(faults, 8)}")
    return "; ".join(clauses) + "."


def _tracebacks(rows: list[Finding]) -> list[Html]:
    texts = dict.fromkeys(row.traceback for row in rows if row.traceback)
    return [join([tag("p", "Raised under ",
                      listed([row.fault for row in rows if row.traceback == text], 9), ":"),
                  tag("pre", text)]) for text in texts]
