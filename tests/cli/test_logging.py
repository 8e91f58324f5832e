"""--verbose, --quiet and --log."""

import re

from program import BASIC

NOISY = BASIC + "replications: 2\nclocks: {rate: {1: 0, default: 1}}\n"


def test_verbose_adds_details_and_changes_nothing_else(work):
    plain = work.run(NOISY)
    verbose = work.run(NOISY, flags=["--no-plots", "--verbose"])
    lines = verbose.stderr.splitlines()
    assert [line for line in lines if not line.startswith("detail: ")] == plain.stderr.splitlines()
    assert sum("stopped by time" in line for line in lines) == 2 and "rho" in verbose.stderr
    assert verbose.stdout == plain.stdout and plain.stderr.startswith("warning: ")


def test_a_log_has_every_level_and_is_appended_to(work):
    quiet = work.run(NOISY, flags=["--no-plots", "--quiet", "--log", "out/run.log"])
    assert "detail" not in quiet.stderr
    work.call("check", "s.yaml", "--set", "seed=x", "--log", "out/run.log", status=2)
    lines = (work.folder / "out/run.log").read_text().splitlines()
    assert all(re.match(r"\[gossipsim\] \d{4}-\d\d-\d\d [\d:.]+ \[\d+\] ", line) for line in lines)
    for part in ("detail: ", "warning: ", "must be a whole number"):
        assert any(part in line for line in lines)


def test_labels_stay_text_in_a_log(work):
    work.run(BASIC, 'algorithms.0.label="{0} %v\\n\\e[2J"', flags=["--no-plots", "--log", "l"])
    assert "{0} %v\\x0a\\x1b[2J" in (work.folder / "l").read_text()


def test_a_log_never_spoils_another_file(work):
    scenario = work.write("s.yaml", BASIC)
    assert "--log" in work.call("check", scenario, "--log", scenario, status=2).stderr
    assert scenario.read_text() == BASIC
    assert "--log" in work.call("check", scenario, "--log", "s.yaml/log", status=2).stderr
