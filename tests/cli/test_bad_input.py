import pytest

from program import BASIC


def test_a_mistake_is_named_with_its_place(work):
    assert 's.yaml:4:3: network.los: unknown key; did you mean "loss"?' in work.refuse(
        BASIC + "network:\n  los: 1")


def test_a_mistake_in_a_data_file_gives_its_line(work):
    work.write("rows.svm", "1 1:0.5\n-1 1:oops\n")
    assert "rows.svm:2:" in work.refuse(BASIC + "problem: {type: logistic, data: {path: rows.svm}}")


@pytest.mark.parametrize("arguments", [
    [], ["fly"], ["run"], ["run", "gone.yaml"], ["run", "."], ["run", "s.yaml", "--jobs", "0"],
    ["run", "s.yaml", "--set", "seed"], ["plot", "."]])
def test_bad_usage_exits_2(work, arguments):
    work.write("s.yaml", BASIC)
    assert work.call(*arguments, status=2).stderr
    assert [path.name for path in work.folder.iterdir()] == ["s.yaml"]
