"""The page on which mkdocstrings shows the public names of the Python package."""

from pathlib import Path

import griffe

from .pages import Navigation, write_page
from .project import ROOT

_INTRODUCTION = """# Python reference

Every name that `import gossipsim` gives. [Python](docs/python.md),
[Methods in Python](docs/python-methods.md) and [Your own problem](docs/own-problems.md) show
them in use."""
_SHORTHANDS = ["simulation.arguments.Scenario", "simulation.arguments.Changes",
               "simulation.calls.Measures", "simulation.listener.Progress", "summary.Fields",
               "simulation.interfaces.MeasureFunction", "_engine._Vector"]
_FUNCTIONS, _RETURNED, _OWN, _LENT, _ERRORS = _SECTIONS = (
    "Functions", "What they return", "For your own methods and problems", "What those are given",
    "Errors and warnings")
_WITHOUT_CONSTRUCTOR = '\n    options: {filters: ["!^_"]}'


def write_reference(pages: Path) -> Navigation:
    # Read and not imported, because the compiled engine need not be built.
    package = griffe.load("gossipsim", search_paths=[ROOT / "analysis"], allow_inspection=False)
    members = [package[str(name)] for name in package.exports]
    returned = {str(each.returns) for each in members if each.is_function}
    blocks = [_INTRODUCTION]
    for section in _SECTIONS:
        options = _WITHOUT_CONSTRUCTOR if section == _RETURNED else ""
        blocks += [f"## {section}", *(f"::: {each.path}{options}" for each in members
                                      if _section_of(each, returned) == section)]
    write_page(pages / "reference.md", *blocks, "## Types in the signatures",
               "These are abbreviations, which the package does not export.",
               *(f"::: gossipsim.{path}" for path in _SHORTHANDS))
    return ["reference.md"]


def _section_of(member: griffe.Alias, returned: set[str]) -> str:
    if member.is_function:
        return _FUNCTIONS
    if member.name in returned:
        return _RETURNED
    if member.name.endswith(("Error", "Warning")):
        return _ERRORS
    return _LENT if member.final_target.module.name == "_engine" else _OWN
