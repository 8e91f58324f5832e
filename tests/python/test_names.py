"""The public names: documented, typed and complete."""

import ast
import inspect
import re
import sys
from pathlib import Path

import gossipsim as gs
from gossipsim import _engine
from program import ROOT
from samples import finish


def public(thing):
    return {name for name in vars(thing) if not name.startswith("_")}


def parameters(function):
    return [each.arg for each in ast.walk(function.args) if isinstance(each, ast.arg)]


def test_the_stub_has_the_engines_members_and_their_arguments():
    stub = ast.parse(Path(gs.__file__).with_name("_engine.pyi").read_text())

    def compare(owner, written):
        members = {each.name: each for each in written.body if hasattr(each, "name")}
        assert set(members) == public(owner)
        for name, member in members.items():
            real = vars(owner)[name]
            if isinstance(member, ast.ClassDef):
                compare(real, member)
            elif member.decorator_list:
                assert inspect.isdatadescriptor(real), name
            else:
                signature = ast.parse(f"def {real.__doc__.splitlines()[0]}: ...").body[0]
                assert parameters(signature) == parameters(member), name

    compare(_engine, stub)


def test_agent_has_the_members_of_its_cpp_namesake():
    header = (ROOT / "include/gossipsim/protocol.hpp").read_text()
    body = header.split("class Agent {")[1].split("};")[0]
    assert set(re.findall(r"virtual \S+ (\w+)\(", body)) == public(gs.Agent)


def test_every_name_has_a_docstring_and_is_in_the_manual():
    manual = "".join((ROOT / "docs" / f"{page}.md").read_text()
                     for page in ("python", "python-methods", "own-problems"))
    assert all(getattr(gs, name).__doc__ and re.search(rf"[`.]{name}\b", manual)
               for name in gs.__all__)
    for cls in (gs.Agent, gs.Message, gs.Round, gs.Setting, gs.Observation, gs.CostRequest,
                gs.Attack):
        assert all(vars(cls)[name].__doc__ and f"`{name}" in manual for name in public(cls)), cls


def test_without_the_engine_the_package_says_what_to_install():
    said = finish([sys.executable, "-B", "-c", f"""
import sys; sys.path.insert(0, {str(ROOT / "analysis")!r})
from gossipsim import *
assert load
run({{}})"""], status=1).stderr
    assert "ImportError: this gossipsim only reads and draws results" in said
