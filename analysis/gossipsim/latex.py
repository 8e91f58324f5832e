"""outcome.tex: the outcomes as a booktabs table, which needs no other package."""

import re
import textwrap
import unicodedata

from .columns import TO_TARGET
from .outcome_cells import (Cell, case_cells, cases_of, failed_cell, further_outcomes,
                            outcome_cell)
from .quantities import quantity
from .summary import Summary
from .tables import Tables
from .wording import axis_title, outcome_title

# So many fit the text of an article.
_MOST_COLUMNS = 5
_HEADING_WIDTH = 13

_GREEK = ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma "
          "tau upsilon phi chi psi omega "
          "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega")
_SPELLED = {
    **{char: "\\" + char for char in "&%$#_{}"},
    **{char: f"{{{char}}}" for char in "[*`"},
    **{char: f"$\\{name}$"
       for char, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK.split())},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": "$<$", ">": "$>$", "|": "$|$", '"': r"\texttt{\char34}", "–": "--", "—": "---", "’": "'",
    "∞": r"$\infty$", "‖": r"$\|$", "−": "$-$", "×": r"$\times$", "≤": r"$\le$", "≥": r"$\ge$",
    "½": r"$\frac{1}{2}$", "²": "$^2$", "ℓ": r"$\ell$", "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}",
    "ł": r"\l{}", "Ł": r"\L{}", "æ": r"\ae{}", "Æ": r"\AE{}"}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
                    "`'^~=u.\"rHvc"))


def outcomes_in_latex(summary: Summary, tables: Tables) -> str:
    main, further = summary.main_outcome, further_outcomes(summary, tables)
    # Other points' main outcomes are never left out. Then come the other costs of the target, or
    # without one the measures.
    mains = list(dict.fromkeys(point.main_outcome for point in summary.points
                               if point.main_outcome != main))
    further = sorted((name for name in further if name not in mains),
                     key=lambda name: summary.column(name).is_cost or name in ("rate", "busy"))
    further = mains + further[:max(0, _MOST_COLUMNS - 3 - len(summary.swept) - len(mains))]
    names = [*(axis_title(key, summary) for key in summary.swept), "Algorithm"]
    titles = [outcome_title(main, summary), "Failed", *(
        quantity(name).name if name.endswith(TO_TARGET) and main.endswith(TO_TARGET)
        else outcome_title(name, summary) for name in further)]
    sides = r"@{\quad}".join("l" * len(names) + "r" * len(titles))
    lines = [r"% Needs \usepackage{booktabs}. Medians, with their 95% intervals beneath them.",
             rf"\begin{{tabular}}{{@{{}}{sides}@{{}}}}", r"\toprule",
             _row([*(_heading(name, "l") for name in names),
                   *(_heading(title, "r") for title in titles)]), r"\midrule"]
    for point, algorithm in cases_of(summary):
        numbers = [outcome_cell(tables, main, point, algorithm),
                   failed_cell(tables, point, algorithm),
                   *(outcome_cell(tables, name, point, algorithm) for name in further)]
        lines += _rows(case_cells(summary, point, algorithm), numbers)
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", ""])


def as_text(text: str) -> str:
    """A character that LaTeX has no name for is spelled out, as in the figures."""
    plain = unicodedata.normalize("NFC", " ".join(text.split()))
    # Two hyphens would join into a dash.
    return "-{}".join("".join(map(_character, part)) for part in re.split("-(?=-)", plain))


def _character(char: str) -> str:
    if char in _SPELLED or " " <= char <= "~":
        return _SPELLED.get(char, char)
    letter, *marks = list(unicodedata.normalize("NFD", char))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(char):04X}]"


def _numbers(text: str) -> str:
    powers = re.sub(r"(\d)e\+?(-?)0*(\d+)", r"\1$\\cdot 10^{\2\3}$", as_text(text))
    return re.sub(r"(^| )-", r"\1$-$", powers) if text != "–" else powers


def _heading(title: str, side: str) -> str:
    lines = textwrap.wrap(title, _HEADING_WIDTH, break_long_words=False, break_on_hyphens=False)
    return (rf"\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}" + r"\\".join(map(as_text, lines))
            + r"\end{tabular}") if len(lines) > 1 else as_text(title)


def _rows(names: list[Cell], numbers: list[Cell]) -> list[str]:
    first = _row([*(as_text(cell.text) for cell in names),
                  *(_numbers(cell.text) for cell in numbers)])
    remarks = [*(as_text(cell.remark) for cell in names),
               *(_numbers(cell.remark) for cell in numbers)]
    if not any(remarks):
        return [first]
    return [first + "[-0.5ex]", _row([each and rf"\scriptsize {each}" for each in remarks])]


def _row(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"
