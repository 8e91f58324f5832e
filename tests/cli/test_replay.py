"""The replay file and the demo's server, without a browser."""

import json
import sys

import pytest

from program import BASIC, PROGRAM, ROOT

sys.path.append(str(ROOT / "tests" / "web"))

from replays import HUNDRED_AGENTS, LESSONS, ask, data_of, serving  # noqa: E402

DELAYED = BASIC + "network: {delay: 0.5}\nstop: {time: 30}\n"


def replay(work, source, *flags):
    work.call("replay", work.scenario(source), "--out", "page.html", *flags)
    return data_of((work.folder / "page.html").read_text())


def without_message_numbers(events):
    return [event[:3] + event[4:] for event in events]


def test_the_end_is_that_of_run(work):
    run, = replay(work, DELAYED)["runs"]
    results = work.run(DELAYED, "record.states=true")
    assert [run["final"]["error"]] == results.column("runs", "error")
    assert [x for x, in run["final"]["states"]] == results.column("states", "x1")


def test_a_window_is_a_part_of_the_whole(work):
    whole, = replay(work, DELAYED)["runs"]
    part, = replay(work, DELAYED, "--from", 10, "--until", 20)["runs"]
    inside = [event for event in whole["events"] if 10 <= event[0] <= 20]
    assert inside and without_message_numbers(part["events"]) == without_message_numbers(inside)
    assert part["start"]["error"] == [e[4] for e in whole["events"] if e[0] < 10 and e[4:]][-1]
    assert (part["end"], part["final"]) == (20, None)


def test_a_long_run_is_cut_with_a_note(work):
    data = replay(work, DELAYED, "--max-events", 100)
    assert len(data["runs"][0]["events"]) == 100
    note, = data["notes"]
    assert all(word in note for word in ("100 events", "--from", "--until", "--max-events"))


@pytest.mark.parametrize("flags, cause", [
    (["--from", 5, "--until", 2], "--until"), (["--from", 99], "before the window"),
    (["--algorithm", "admm"], "async-admm")])
def test_a_bad_choice_is_refused(work, flags, cause):
    process = work.call("replay", work.scenario(DELAYED), "--out", "page.html", *flags, status=2)
    assert cause in process.stderr and not (work.folder / "page.html").exists()


def test_a_large_graph_is_shown_in_part(work):
    data = replay(work, "{topology: {type: ring, agents: 1000}, algorithms: [async-admm], "
                        "stop: {time: 1}}")
    assert len(data["graph"]["ids"]) == 400 and "of 1000" in data["notes"][0]
    assert 300 < max(event[2] for event in data["runs"][0]["events"]) < 400


def test_a_foreign_file_is_not_overwritten(work):
    page = work.write("page.html", "<p>My slides</p>")
    process = work.call("replay", work.scenario(BASIC), "--out", page, status=2)
    assert "overwrite" in process.stderr and page.read_text() == "<p>My slides</p>"


def test_fifty_thousand_events_take_under_five_megabytes(work):
    data = replay(work, HUNDRED_AGENTS)
    assert len(data["graph"]["ids"]) == 100 and len(data["runs"][0]["events"]) >= 50_000
    assert (work.folder / "page.html").stat().st_size < 5e6


@pytest.fixture(scope="module")
def port():
    with serving(PROGRAM, LESSONS[0]) as port:
        yield port


def test_the_demo_answers_its_own_page(port):
    status, page = ask(port, "/", headers={"Host": f"localhost:{port}"})
    assert status == 200 and data_of(page)["live"]["loss"] == 0
    status, text = ask(port, "/run", '{"loss": 0.5}', {"Origin": f"http://127.0.0.1:{port}"})
    assert status == 200 and json.loads(text)["live"]["loss"] == 0.5


@pytest.mark.parametrize("headers", [
    {"Host": "other.example"}, {"Host": "127.0.0.1"}, {"Origin": "http://other.example"},
    {"Origin": "null"}])
def test_the_demo_refuses_a_foreign_host_or_origin(port, headers):
    assert ask(port, "/", headers=headers)[0] == ask(port, "/run", "{}", headers)[0] == 403


@pytest.mark.parametrize("path", ["/page.html", "/main.js", "/../README.md", "/run"])
def test_the_demo_serves_no_other_path(port, path):
    assert ask(port, path)[0] == 404


@pytest.mark.parametrize("edits, cause", [
    ('{"stop": {"time": 1e9}}', "stop"), ('{"topology": "file"}', "topology"),
    ('{"loss": 2}', "loss"), ('{"algorithms": ["magic"]}', "unknown algorithm"),
    ('{"events": [{"time": 1, "agent_down": "99"}]}', "99"), ("loss: 0.5", "JSON"),
    ('{"loss": 0, "loss": 1}', "twice"), ("{}\0{", "JSON"), ('{"loss": 1e999}', "JSON"),
    pytest.param(json.dumps({"events": [{"time": 1, "heal": True}] * 501}), "500", id="501")])
def test_the_demo_refuses_other_edits(port, edits, cause):
    status, text = ask(port, "/run", edits)
    assert status == 400 and cause in text


def test_the_demo_refuses_a_long_body_and_a_form(port):
    assert ask(port, "/run", "{}" + " " * 70_000)[0] == 413
    assert ask(port, "/run", "{}", {"Content-Type": "text/plain"})[0] == 415
    assert ask(port, "/run", "{}")[0] == 200


def test_a_port_in_use_is_reported(work, port):
    assert "--port" in work.call("demo", LESSONS[0], "--port", port, status=1).stderr
