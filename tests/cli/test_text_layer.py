"""Every reader takes the same encodings, line ends and packing, and the same limits."""

import gzip
import lzma
import os

import pytest

from program import BASIC, under_two_gigabytes

FILES = {
    "s.yaml": "name: Zürich €\ntopology: {type: file, path: links}\n\nalgorithms: [async-admm]\n"
              "problem: {type: least-squares, l2: 1, data: {path: rows}}\nrecord: {states: true}\n",
    "links": "Zürich Genève\n\nGenève Bern\n",
    "rows": "1 1:2 2:1 # größer\n\n-1 1:0.5\n3 2:4\n",
}
FORMS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 with a mark": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "bare cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in two parts": lambda text: gzip.compress(text[:9].encode("utf-16")) + gzip.compress(
        text[9:].encode("utf-16-le")),
}


def run_in_form(work, encode):
    for name, text in FILES.items():
        work.write(name, encode(text))
    results = work.run(work.folder / "s.yaml")
    return results.summary["name"], results.table("states")


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_result(work, form):
    name, states = run_in_form(work, FORMS[form])
    assert name == "Zürich €" and states[1]["agent"] == "Genève"
    assert (name, states) == run_in_form(work, str.encode)


def test_a_guessed_code_page_is_noted(work):
    scenario = work.write("s.yaml", (BASIC + "name: é").encode("cp1252"))
    assert "read as Windows-1252" in work.run(scenario).stderr
    scenario = work.write("s.yaml", (BASIC + "name: Сеть").encode("cp1251"))
    assert "look garbled" in work.run(scenario).stderr


@pytest.mark.parametrize("content, message", [
    (gzip.compress(BASIC.encode())[:-12], "damaged or cut short"),
    (lzma.compress(BASIC.encode())[:-12], "xz data is damaged"),
    (b"PK\x03\x04\0\0", "save the sheet as CSV"),
    (b"a: 1\nb: \x81\n", "line 2 is neither UTF-8"),
    ("a: Zürich\nb: ".encode() + b"\xe9\n", "line 2 is not UTF-8, though the rest is"),
    (b"a: 1\nbbbbbbbbbbbbbb: \0\n", "not a text file")], ids=range(6))
def test_what_is_not_text_is_named(work, content, message):
    assert message in work.refuse(work.write("s.yaml", content))


@pytest.mark.slow  # The sanitizers cannot run under an address-space limit.
@pytest.mark.parametrize("settings", [
    ["topology={type: ring, agents: 1e12}"],
    ["topology={type: torus, rows: 7000, columns: 7000}"],
    ["topology={type: complete, agents: 1e6}"],
    ["problem.dimension=2e7"],
    ["topology={type: ring, agents: 1000}", "problem.dimension=1e6"],
    ["topology={type: ring, agents: 1000}", "problem={type: least-squares, data: {path: wide}}"],
    ["problem={type: least-squares, data: {path: wider}}"],
    ["topology={type: file, path: bomb.gz}"],
    ["topology={type: file, path: huge}"],
    ["topology={type: file, path: /dev/zero}"],
    ["name=" + "[" * 5000]], ids=range(11))
def test_input_past_a_limit_is_refused_before_memory_is_spent(work, settings):
    work.write("wide", "1 1:1 20000000:1\n2 2:1\n")
    work.write("wider", "1 1:1 4000000000:1\n2 2:1\n")
    work.write("bomb.gz", gzip.compress(b"1 2\n" * (1 << 20)) * 2000)
    os.truncate(work.write("huge", "1 2\n"), 5 << 30)
    options = [word for setting in settings for word in ("--set", setting)]
    process = work.call("run", work.scenario(BASIC), *options, status=2,
                        preexec_fn=under_two_gigabytes)
    assert any(word in process.stderr for word in ("limit", "from 1 to", "at most"))
