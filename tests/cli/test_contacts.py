"""Contact traces in each form, against the times at which their links should be up."""

import gzip
import json
import random

import pytest

UNIX = 1_385_982_020


def scenario(stop=None, **keys):
    return json.dumps({"topology": {"type": "contacts", "path": "trace", **keys},
                       "problem": "average", "algorithms": ["push-sum"],
                       "stop": stop or {"time": 1000}})


def changes(work, text, stop=None, **keys):
    work.write("trace", text)
    changes.results = work.run(scenario(stop, **keys), flags=("--no-plots", "--trace"))
    return {(float(row["time"]), frozenset((row["agent"], row["peer"])),
             row["event"] == "link_present")
            for row in changes.results.table("events") if row["event"].startswith("link_")}


def expected_changes(contacts):
    up = {(time, frozenset((str(a), str(b)))) for start, end, a, b in contacts
          for time in range(start, end)}
    return ({(time, pair, True) for time, pair in up if (time - 1, pair) not in up}
            | {(time + 1, pair, False) for time, pair in up if (time + 1, pair) not in up})


def overlapping_contacts(draw, duration=None):
    starts = [0, *(draw.randrange(300) for _ in range(120))]
    return [(start, start + (duration or draw.randint(1, 40)), *draw.sample(range(500, 506), 2))
            for start in starts]


def shuffled(draw, rows):
    return "".join(draw.sample(rows, len(rows)))


@pytest.mark.parametrize("origin", [0, UNIX])
@pytest.mark.parametrize("header, row", [
    ("", "{t} {a} {b}\n"), ("", "{t}\t{a}\t{b}\t2BIO3\tMP*\n"), ("", "{t} {a} {b} 1 2\n"),
    ("t,i,j,Ci,Cj\n", "{t},{a},{b},x,y\n"), ("i;j;time\n", "{a};{b};{t}\n"),
    (",time,duration,one,other\n", "7,{t},20,{a},{b}\n"),
    ("id,time,user_a,user_b\n", "501,{t},{a},{b}\n"), ("t,weight,from,to\n", "{t},1,{a},{b}\n")])
def test_rows_with_one_time(work, header, row, origin):
    draw = random.Random(row)
    contacts = overlapping_contacts(draw, 20)
    rows = [row.format(t=origin + start, a=a, b=b) for start, _, a, b in contacts]
    assert changes(work, header + shuffled(draw, rows), duration=20) == expected_changes(contacts)


@pytest.mark.parametrize("origin", [0, UNIX])
@pytest.mark.parametrize("header, row", [
    ("", "{s} {e} {a} {b}\n"), ("# a remark\n", "{s},{e},{a},{b},0.5\n"),
    ("source,target,start,end\n", "{a},{b},{s},{e}\n")])
def test_rows_with_a_start_and_an_end(work, header, row, origin):
    draw = random.Random(row)
    contacts = overlapping_contacts(draw)
    rows = [row.format(s=origin + start, e=origin + end, a=a, b=b) for start, end, a, b in contacts]
    assert changes(work, header + shuffled(draw, rows)) == expected_changes(contacts)


@pytest.mark.parametrize("seed", range(4))
def test_rows_of_the_one_simulator(work, seed):
    draw = random.Random(seed)
    contacts = overlapping_contacts(draw)
    rows = [row for start, end, a, b in contacts
            for row in (f"{start}.00 CONN {a} {b} up\n", f"{end}.00 CONN {b} {a} down\n")]
    text = gzip.compress(shuffled(draw, [*rows, "3 C M1 500 501 1000\n"]).encode())
    assert changes(work, text) == expected_changes(contacts)


def test_switches_that_do_not_pair_up(work):
    text = "1 CONN 1 2 down\n2 CONN 1 2 up\n3 CONN 2 1 up\n4 CONN 1 2 down\n5 CONN 2 3 up\n" \
           "6 CONN 1 3 up\n9 CONN 1 3 down\n"
    assert changes(work, text) == expected_changes([(2, 4, 1, 2), (5, 9, 2, 3), (6, 9, 1, 3)])
    assert "a link that is not up: 1" in changes.results.stderr


def test_a_repeated_trace_keeps_a_link_that_spans_its_end(work):
    cycle = [(0, 2, 1, 2), (7, 10, 1, 2), (3, 10, 2, 3), (0, 1, 1, 3)]
    found = changes(work, "".join("{} {} {} {}\n".format(*row) for row in cycle), {"time": 29.5},
                    repeat=True)
    unrolled = [(start + shift, end + shift, a, b) for start, end, a, b in cycle
                for shift in (0, 10, 20)]
    assert found == {change for change in expected_changes(unrolled) if change[0] < 30}
    assert "warning" not in changes.results.stderr


def test_rounding_opens_no_gap_between_readings(work):
    for origin in (0, UNIX):
        text = "".join(f"{origin + tenth / 10:.1f} a b\n" for tenth in range(50))
        assert sorted(time for time, *_ in changes(work, text, duration=0.1)) == [0, 5]


def test_check_says_how_it_was_read(work):
    work.write("trace", f"{UNIX + 40} 1 2 A A\n{UNIX} 2 3 A B\n")
    note, = work.check(scenario({"time": 60}, duration=20))["notes"]
    assert note.endswith('read as rows of "time id id", parted by blanks; further columns ignored; '
                         f"rows put in order of time; time 0 is its {UNIX}; 2 contacts among 3 "
                         "agents, from time 0 to 60")
    work.write("trace", "31220 1 2\n")
    shown = work.check(scenario(duration=20))
    assert "times as written" in shown["notes"][0]
    assert "do not join all agents until time 31220" in shown["warnings"][0]


@pytest.mark.parametrize("stop", [{"time": 50}, {"updates": 200}])
def test_a_trace_that_ends_before_the_run_is_reported(work, stop):
    changes(work, "0 5 1 2\n", stop)
    assert "the trace ends" in changes.results.stderr


def test_the_largest_part_of_a_disconnected_trace(work):
    text = "0 2 1 2\n1 3 2 3\n4 5 2 3\n0 9 7 8\n"
    assert changes(work, text, component="largest") == expected_changes(
        [(0, 2, 1, 2), (1, 3, 2, 3), (4, 5, 2, 3)])
    assert "over all time is disconnected: it has 2 components" in work.refuse(scenario())


@pytest.mark.parametrize("text, keys, cause", [
    ("0 1 2\n", {}, 'need "duration"'), (f"{UNIX} 454 640 MP MP\n", {}, 'need "duration"'),
    ("20 1157 1232 3B 3B\n", {}, 'set "format"'),
    ("20 1157 1232 1 2\n40 1232 1300 2 2\n", {}, 'set "format"'),
    ("0 5 1 2\n3 8 2 3\n", {"duration": 1}, 'set "format"'),
    ("0 CONN 1 2 up\n1 CONN 1 2 down\n", {"duration": 1}, 'remove "duration"'),
    ("0 5 1 2\n3 8 2 3\n9 4 1 3\n", {}, "trace:3: this contact ends at 4"),
    ("0 1 2\nsoon 2 3\n", {"duration": 1}, 'trace:2: the time "soon"'),
    (f"1 2 {UNIX}\n", {"duration": 1}, "column 3 looks like the time"),
    ("time,i,j,state\n0,1,2,up\n", {"duration": 1}, "CONN"),
    ("1 2 20\n2 3 40\n", {"duration": 1}, 'read as rows of "time id id"'),
    ("0,1,2\n#REF!,2,3\n", {"duration": 1}, "trace:2: #REF!"),
    ("0 1 2\n5 2\n", {"duration": 1}, "trace:2: expected"),
    ("0 CONN 1 2 up\n1 CONN 1 2 off\n", {}, "trace:2: expected"),
    ("3 3 1 2\n", {}, "no contact lasts"), ("t i j\n", {"duration": 1}, "no contacts"),
    ("-1e308 1 2\n1e308 2 3\n", {"duration": 1}, "too far apart"),
])
def test_a_doubtful_or_broken_trace_is_refused(work, text, keys, cause):
    work.write("trace", text)
    assert cause in work.refuse(scenario(**keys))


def test_format_settles_a_doubt(work):
    assert changes(work, "0 5 1 2\n3 1 2 2\n", format="instants", duration=2) == expected_changes(
        [(0, 2, 5, 1), (3, 5, 1, 2)])
