"""Data files in the forms that users have, read through the program."""

import csv
import gzip
import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

from program import BASIC, ROOT

CORPUS = Path(os.environ.get("GOSSIPSIM_CORPUS", "/nonexistent"))
needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason="GOSSIPSIM_CORPUS is not set")

A = np.array([[1.5, -2], [0.25, 3], [4, 0], [-1, 1250.5]])
B = np.array([1, -1, 1, -1])
ROWS = "1.5,-2,1\n0.25,3,-1\n4,0,1\n-1,1250.5,-1\n"
HEAD = "a,b,y\n"
LIBSVM = "1 1:1.5 2:-2\n-1 1:0.25 2:3\n1 1:4\n-1 1:-1 2:1250.5\n"
ARFF = "% x\n@RELATION r\n@attribute a real\n@attribute b real\n@attribute y {-1,1}\n@data\n"


def labelled(positive, negative):
    return ROWS.replace(",1\n", f",{positive}\n").replace(",-1\n", f",{negative}\n")


def prefixed(*cells):
    return "".join(f"{cell},{row}\n" for cell, row in zip(cells, ROWS.split()))


def european(text):
    return text.replace(",", ";").replace(".", ",")


def scenario(path, keys="", problem="least-squares", more="l2: 1"):
    data = f"{{type: file, path: {json.dumps(str(path))}{keys and ', ' + keys}}}"
    return BASIC + f"problem: {{type: {problem}, data: {data}, {more}}}\n"


def check(work, content, keys="", problem="least-squares"):
    return work.check(scenario(work.write("d", content), keys, problem))


def ridge(a, b):
    return pytest.approx(np.linalg.solve(a.T @ a + np.eye(a.shape[1]), a.T @ b), rel=1e-8)


FORMS = {
    "plain": (ROWS, "", "commas; no header; the label is column 3"),
    "header": (HEAD + ROWS, "", 'header on line 1; the label is column 3 ("y")'),
    "quoted header": ('"a, ""x""","b\nc","y"\n' + ROWS, "", "header on line 1"),
    "tabs": (("a 1,b,y\n" + ROWS).replace(",", "\t"), "", "tabs"),
    "blanks": (" " + (HEAD + ROWS).replace(",", "  \t"), "format: whitespace", "blanks"),
    "pipes": (ROWS.replace(",", " | "), "", "pipes"),
    "decimal commas": (european(HEAD + ROWS), "", "semicolons, with decimal commas"),
    "decimal commas and blanks": (european(ROWS).replace(";", " "), "", "blanks, with decimal"),
    "sep line": ("sep=;\n" + european(ROWS), "", "no header; the label"),
    "thousands": (european(ROWS).replace("1250", "1.250"), "decimal: comma", "decimal commas"),
    "text label": (labelled("Yes", "no").strip(), "", '"Yes" is read as +1 (2 rows)'),
    "positive": (labelled("a", "b").replace("3,b", "3,c"), "positive: a", '"b", "c" as -1'),
    "numeric positive": (labelled("2.0", "7"), "positive: 2", "label 2 is read as +1"),
    "title": ("Survey of 2020\n\n" + HEAD + ROWS, "", "header on line 3; skipped 1 line"),
    "padded title": ("Survey,,\n,,\n" + ROWS, "", "no header; skipped 1 line"),
    "title and blanks": ("A survey of four sites\n" + ROWS.replace(",", " "), "", "skipped 1"),
    "count": ("4\n" + ROWS, "", "skipped 1 line"),
    "counts": ("4,2\n" + HEAD + ROWS, "", "header on line 2"),
    "counts and classes": ("4,2,no,yes\n" + ROWS, "", "no header; skipped 1 line"),
    "units": (HEAD + "m,m,\n" + ROWS, "label: Y", "header on line 1"),
    "NumPy": ("# a b y\n" + ROWS.replace(",", " "), "header: true", 'column 3 ("y")'),
    "comments": ("# made, in 2020\n" + ROWS + "% end\n", "", "no header"),
    "skip": ("7,7,7\n" + ROWS, "skip: 1", "no header"),
    "ARFF": (ARFF + ROWS, "skip: 6", "no header"),
    "header of numbers": ("0,1,2\n" + ROWS, "header: true", "header on line 1"),
    "trailing delimiters": (ROWS.replace("\n", ",\n") + ",,,\n", "", "label is column 3"),
    "trailing under a header": (HEAD + ROWS.replace("\n", ",\n"), "", "label is column 3"),
    "pandas": ("," + HEAD + prefixed(0, 1, 2, 3), "", "row names"),
    "R": (('"a","b","y"\n' + prefixed('"7"', '"2"', '"9"', '"4"')).replace(",", " "), "",
          "row names"),
    "ignore": ("id," + HEAD + prefixed("#1", "#2", "x", "y"), "ignore: id", "column 4"),
    "ignore the last": (ROWS.replace("\n", ",x,9\n"), "ignore: [4, 5]", "label is column 3"),
    "label first": (prefixed(*B), "label: 1, ignore: 4", "label is column 1"),
    "missing": ("#N/A,1,1\n" + ROWS + "1,?,1\n1,2,\n,2,1\n", "missing: drop", "4 of 8 rows"),
    "packed UTF-16": (gzip.compress((HEAD + ROWS).replace("\n", "\r").encode("utf-16")), "",
                      "header on line 1"),
    "LIBSVM": (LIBSVM, "", "LIBSVM; feature indices count from 1"),
    "LIBSVM from 0": (LIBSVM.replace(" 1:", " 0:").replace(" 2:", " 1:"), "", "count from 0"),
    "LIBSVM text labels": (LIBSVM.replace("-1 1", "ham 1").replace("1 1:", "spam 1:"), "",
                           '"spam" is read as +1'),
    "LIBSVM missing": (LIBSVM + "1 1:nan\n", "missing: drop", "1 of 5 rows"),
    "LIBSVM title": ("Four rows\n" + LIBSVM, "skip: 1", "LIBSVM"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_optimum_and_says_how_it_was_read(work, form):
    content, keys, note = FORMS[form]
    found = check(work, content, keys)
    assert (found["rows"], found["features"], found["nonzeros"]) == (4, 2, 7)
    assert found["optimum"] == ridge(A, B)
    assert note in "\n".join(found["notes"])


@pytest.mark.parametrize("content, keys, words", [
    (ROWS + "1,?,1\n", "", ["d:5:", "column 2", "missing: drop"]),
    (HEAD + ROWS + "1,2,\n", "", ["d:6:", "label", "missing: drop"]),
    ("a,b,c,y\n" + ROWS.replace("\n", ",\n"), "", ["d:2:", "label", "missing"]),
    (",,M\n" + labelled("M", "R"), "", ["d:1:", "missing"]),
    ("1,2,\n?,2,1\n", "missing: drop", ["none is left"]),
    (ROWS + "1,2\n", "missing: drop", ["d:5:", "row has 2", "3 columns"]),
    ("1,2\n" + ROWS, "", ["d:1:", "row has 2", "skip"]),
    (HEAD + ROWS + "1,1,250.5,1\n", "", ["d:6:", "row has 4"]),
    (HEAD + "1,5,2,5,1\n3,5,4,5,0\n", "", ["d:1:", "3 names", "5 cells"]),
    (ROWS + '1,"1,250",1\n', "", ["d:5:", "1,250", "decimal"]),
    ('1,"1,250",1\n2,"3,000",0\n', "", ["d:1:", "decimal: point"]),
    ("1;1.250;1\n2;3.000;0\n", "", ["d:1:", "decimal: comma"]),
    ((HEAD + "about 1,2,1\n" + ROWS).replace(",", " "), "", ["d:2:", "row has 4"]),
    ("4 1\n" + "0.5 1\n" * 4, "", ["d:1:", "count", "skip"]),
    ("0,1,2\n" + ROWS, "", ["d:1:", "header: true"]),
    ("0,1\n" + "0.5,1\n1.5,0\n" * 3, "", ["d:1:", "header: true"]),
    ("about 1,2,1\n" + ROWS, "", ["d:1:", "header: false"]),
    (ROWS + "inf,1,1\n", "", ["d:5:", "finite"]),
    (ROWS + "1,1,#DIV/0!\n", "positive: 1", ["d:5:", "label"]),
    (ROWS + '"1,1,1\n', "", ["d:5:", "quote"]),
    ("," + HEAD + prefixed(7, 2, 9, 4), "", ["ignore: 1"]),
    ("town," + HEAD + prefixed(*"pqrs"), "", ['"town"', "ignore"]),
    (ROWS + "1,1,3\n", "", ["has 3 (-1, 1, 3)", "positive"]),
    (labelled(1, 1), "", ["has 1"]),
    (ROWS, "positive: 5", ["no row has"]),
    (labelled("yes", "no") + "1,1,Yes\n", "positive: yes", ["letter case"]),
    (HEAD + ROWS, "label: z", ['"z"', '"y"']),
    ("a,a,y\n" + ROWS, "ignore: a", ["give its number"]),
    (ROWS, "label: y", ["no header"]),
    (ROWS, "label: 4", ["has 3"]),
    (ROWS, "label: 1, ignore: 1", ["both"]),
    (ROWS, "features: 5", ["features", "has 2"]),
    (ROWS, "skip: 9", ["no line"]),
    (ROWS, "format: tsv", ["no rows of data"]),
    (HEAD, "", ["no rows of data"]),
    ("", "", ["no rows of data"]),
    (LIBSVM, "label: 1", ["label", "LIBSVM"]),
    (LIBSVM, "ignore: 1", ["ignore", "LIBSVM"]),
    (LIBSVM, "features: 1", ["d:1:", "index 2"]),
    ("4\n" + LIBSVM, "", ["count", "skip"]),
    ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n2 2 2\n", "", ["Matrix Market"]),
    (ARFF + ROWS, "", ["ARFF", "skip: 6"]),
])
def test_a_doubtful_file_is_refused_with_the_cause(work, content, keys, words):
    message = work.refuse(scenario(work.write("d", content), keys, "logistic"))
    assert all(word in message for word in words), message


def test_a_row_of_units_and_a_column_of_row_numbers_are_warned_of(work):
    rows = "".join(f"{k},{k % 3}.5,{k % 2}\n" for k in range(1, 13))
    path = work.write("d", "id,a,y\n-,kg,-\n" + rows)
    warnings = work.call("check", work.scenario(scenario(path))).stderr
    assert "d:2: text below the header" in warnings and "ignore: 1" in warnings


def test_a_first_row_that_may_be_pandas_names_is_warned_of_until_a_key_settles_it(work):
    path = work.write("d", "0,1\n3,7\n5,2\n")
    for keys, rows, warns in ("", 3, True), ("header: false", 3, False), ("header: true", 2, False):
        process = work.call("check", work.scenario(scenario(path, keys)), "--json")
        assert json.loads(process.stdout)["rows"] == rows
        assert ("d:1: read as data" in process.stderr) == warns


@pytest.mark.parametrize("content, keys, warns", [
    ("id,a,y\np,1,2\nq,2,5\nTotal,3,7\n", "ignore: id", True),
    (",a,y\np,1,2\nq,2,5\nAll,3,7\n", "", True),
    ("id,a,y\np,1,2\nq,2,5\nTotal,3,\n", "ignore: id, missing: drop", False),
    ("kind,a\nAML,1\nALL,2\n", "label: kind", False)])
def test_a_row_of_totals_that_is_read_as_data_is_warned_of(work, content, keys, warns):
    process = work.call("check", work.scenario(scenario(work.write("d", content), keys)))
    assert ("sums up the others" in process.stderr) == warns


def test_the_larger_of_two_numbers_is_the_positive_class(work):
    expected = check(work, ROWS, problem="logistic")["optimum"]
    assert check(work, labelled(10, "9.000"), problem="logistic")["optimum"] == expected


@pytest.mark.parametrize("content", [ROWS, LIBSVM])
def test_the_intercept_is_appended_after_standardizing(work, content):
    a = np.column_stack([(A - A.mean(axis=0)) / A.std(axis=0), np.ones(4)])
    assert check(work, content, "standardize: true, intercept: true")["optimum"] == ridge(a, B)


def test_a_constant_feature_is_standardized_to_zero(work):
    assert check(work, "0.1,1,1\n0.1,2,0\n0.1,6,1\n", "standardize: true")["nonzeros"] == 3


def test_features_adds_empty_columns(work):
    assert check(work, LIBSVM, "features: 3")["optimum"] == ridge(np.c_[A, np.zeros(4)], B)


def test_standardizing_wide_sparse_data_is_refused_before_it_fills_memory(work):
    path = work.write("d", "1 20000000:1\n" * 100_000)
    message = work.refuse(scenario(path, "standardize: true"))
    assert "standardize" in message and "GB" in message


def test_the_written_scenario_keeps_column_names_apart_from_numbers(work):
    path = work.write("d", "3,2,1\n" + ROWS)
    first = work.run(scenario(path, 'header: true, label: "1"'))
    second = work.run(first.folder / "scenario.yaml", out="again")
    assert first.table("curves") == second.table("curves")


def is_slow(row):
    return "objective" in row and (CORPUS / row["file"]).stat().st_size > 1e6


def corpus_rows(name):
    if not CORPUS.is_dir():
        return [pytest.param({}, id="absent")]
    with open(CORPUS / name, encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [pytest.param(row, id=row["file"], marks=pytest.mark.slow if is_slow(row) else ())
                for row in rows if row.get("problem") != "svm"]


@needs_corpus
@pytest.mark.parametrize("row", corpus_rows("datasets.tsv"))
def test_a_real_file_gives_its_counts(work, row):
    found = work.check(scenario(CORPUS / row["file"], "missing: drop", more="reference: false"))
    for count in ("rows", "features", "nonzeros"):
        assert found[count] == int(row[count])


@needs_corpus
@pytest.mark.parametrize("row", corpus_rows("optima.tsv"))
def test_a_real_file_gives_its_objective(work, row):
    penalties = f"l1: {row['l1']}, l2: {row['l2']}"
    found = work.check(scenario(CORPUS / row["file"], "", row["problem"], penalties))
    assert found["objective"] == pytest.approx(float(row["objective"]), rel=1e-7)


@needs_corpus
@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["daspdsds", "async-admm"])
def test_wide_data_runs_in_under_a_gigabyte(work, algorithm):
    sets = [f"problem.data.path={CORPUS / 'sofia_demo.train'}", f"algorithms=[{algorithm}]",
            "replications=1", "network={}", "stop={time: 20}", "record.points=10"]
    process = work.start("run", ROOT / "scenarios/examples/heart-abilene.yaml", "--out", "out",
                         "--no-plots", *(word for s in sets for word in ("--set", s)),
                         stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    assert usage.ru_maxrss * 1024 < 1e9
