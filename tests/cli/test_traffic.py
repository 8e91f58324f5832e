"""Bits, passes, and links that take time to send."""

import numpy as np
import pytest

from program import KITE, ROOT, data_files, under_megabytes

TRACED = ("--no-plots", "--trace")
STAR = """
topology: {type: edges, edges: [[hub, a], [hub, b], [hub, c]]}
clocks: {type: script, wakeups: [[1, hub]]}
network: {delay: 0.25}
algorithms: [daspdsds]
stop: {time: 50}
"""


def times_by_message(results, event):
    return {row["message"]: float(row["time"]) for row in results.table("events", event=event)}


def last(results, column):
    return results.column("runs", column)[0]


@pytest.mark.parametrize("dimension", [1, 7])
def test_a_message_has_a_header_and_64_bits_a_number(work, dimension):
    numbers = {"async-admm": dimension, "pg-extra": dimension, "gossip-average": dimension,
               "daspdsds": 2 * dimension, "gradient-tracking": 2 * dimension,
               "push-sum": dimension + 1}
    results = work.run(KITE, f"problem={{type: average, dimension: {dimension}}}",
                       f"algorithms=[{', '.join(numbers)}]")
    for row in results.table("curves"):
        assert int(row["bits"]) == 64 * (1 + numbers[row["algorithm"]]) * int(row["messages"])
    assert min(results.column("runs", "bits")) > 0


@pytest.mark.parametrize("load", [0.2, 0.5, 0.8])
def test_a_link_is_an_m_d_1_queue(work, load):
    results = work.run(f"""
topology: {{type: path, agents: 2}}
clocks: {{type: poisson, rate: {load / 2}}}
network: {{bandwidth: 96, delay: 1}}
algorithms: [daspdsds]
stop: {{messages: 40000}}
""", flags=TRACED)
    events = results.table("events")
    turns, arrived = ({row["message"]: float(row["time"]) for row in events if row["event"] == kind}
                      for kind in ("transmit", "deliver"))
    # Lindley's recursion: a message takes 2 to send, once the one before it has left.
    free, waits, misses = {"1": 0, "2": 0}, [], []
    for row in events:
        if row["event"] == "send" and row["message"] in arrived:
            message, sent = row["message"], float(row["time"])
            turn = max(sent, free[row["agent"]])
            free[row["agent"]] = turn + 2
            waits.append(turn - sent)
            misses += [turns.get(message, sent) - turn, arrived[message] - (turn + 2 + 1)]
    assert np.abs(misses).max() < 1e-9
    batches = [batch.mean() for batch in np.array_split(waits, 25)]
    expected = load * 2 / (2 * (1 - load))
    assert np.mean(waits) == pytest.approx(expected, abs=4 * np.std(batches, ddof=1) / 5)
    # All wait but the first of each busy spell. Spells have Borel's law, so their number among n
    # messages has the variance n × load.
    assert len(turns) / 40000 == pytest.approx(load, abs=4 * (load / 40000) ** 0.5)
    assert "warning" not in results.stderr


@pytest.mark.parametrize("sets, left", [
    (["network.bandwidth=96"], [3, 3, 3]),
    (["network.uplink={hub: 192, default: 1}"], [2, 3, 4]),
    (["network.uplink=192", "network.bandwidth=96"], [3, 4, 5]),
    (["network.uplink=96", "network.bandwidth=1e6"], [3, 5, 7]),
    (["network.uplink=192", "network.links=[{between: [a, hub], bandwidth: 12}]"], [17, 3, 4]),
    (["network.bandwidth=96", "clocks.wakeups=[[1, hub], [2, hub]]"], [3, 3, 3, 5, 5, 5]),
])
def test_a_message_queues_is_sent_at_the_least_rate_and_is_then_delayed(work, sets, left):
    arrived = times_by_message(work.run(STAR, *sets, flags=TRACED), "deliver")
    assert [time - 0.25 for _, time in sorted(arrived.items())] == left


def test_a_lost_message_was_still_sent(work):
    results = work.run(STAR, "network.uplink=192",
                       "network.links=[{between: [hub, a], loss: 1}]", flags=TRACED)
    assert list(times_by_message(results, "deliver").values()) == [3.25, 4.25]
    assert (last(results, "lost"), last(results, "bits")) == (1, 3 * 192)


def test_a_ready_agent_waits_until_its_messages_have_left(work):
    results = work.run(STAR, "clocks=ready", "compute=1", "network.uplink=192", flags=TRACED)
    assert results.column("events", "time", event="wake", agent="hub")[:3] == [0, 4, 8]
    assert results.column("events", "time", event="wake", agent="a")[:3] == [0, 2, 4]


@pytest.mark.parametrize("barrier", ["false", "true"])
@pytest.mark.parametrize("sets", [
    [],
    ["network.delay={type: exponential, mean: 1}"],
    ["clocks=ready", "compute=1", "network.delay=0.3"],
    ["clocks=ready", "compute={type: lognormal, mean: 1, sigma: 1.5}", "network.bandwidth=2000"],
    ["clocks=ready", "compute=0.01", "network.uplink=5000"],
    ["clocks.rate=20", "compute={type: exponential, mean: 1}", "network.bandwidth=1000"],
    ["clocks=periodic", "network.bandwidth=500", "network.delay={type: uniform, max: 5}"],
])
def test_repairing_a_tenth_of_the_messages_adds_under_three_tenths_to_the_bits(work, sets, barrier):
    results = work.run(f"""
topology: {{type: grid, agents: 16}}
problem: {{dimension: 100}}
algorithms: [{{type: pg-extra, barrier: {barrier}}}, {{type: sync-admm, barrier: {barrier}}}]
stop: {{updates: 3200}}
sweep: {{network.loss: [0, 0.1]}}
""", *sets)
    perfect, lossy = (results.column("runs", "bits", point=point) for point in (0, 1))
    # An update sends 3 messages, but 4 in the middle and 2 in a corner. Each of the four corners is
    # two links from the middle, and so within two rounds of it.
    assert perfect == pytest.approx([3 * 3200 * 6464] * 2, abs=4 * 2 * 6464)
    for run in results.table("runs", point=1):
        landed = int(run["lost"]) + int(run["delivered"])
        assert int(run["lost"]) == pytest.approx(0.1 * landed, abs=4 * (0.1 * 0.9 * landed) ** 0.5)
    assert max(lossy) <= 1.3 * min(perfect)


@pytest.mark.slow
@pytest.mark.parametrize("sets, before, after", [
    (["network.bandwidth=64"], "is offered 3 times the bits", "faster than a link"),
    (["network.uplink={3: 288, default: 1e4}"], 'the uplink of "3" is offered 2 times',
     "faster than a link"),
    (["algorithms=[async-admm]", "clocks=ready", "compute=1",
      "network.uplink={3: 9, default: 1e6}"], 'the uplink of "3" is offered', "faster than a link"),
    (["algorithms=[async-admm]", "compute={mean: {3: 5, default: 0}, inbox: all}"],
     'agent "3" gets about 7.5 times the requests', "faster than an agent"),
])
def test_a_load_that_never_clears_is_warned_of_and_bounded(work, sets, before, after):
    scenario = KITE + "algorithms: [daspdsds]\nstop: {time: 1e12, memory: 20}\n"
    assert before in " ".join(work.check(scenario, *sets)["warnings"])
    process = work.call("run", "s.yaml", "--out", "out", "--no-plots", "--jobs", 1,
                        *(f"--set={each}" for each in sets), preexec_fn=under_megabytes(600))
    assert after in process.stderr and "outgrew 20 MB" in process.stderr


def test_bits_and_passes_are_limits_outcomes_and_axes(work):
    scenario = f"""
topology: {{type: ring, agents: 5}}
problem: {{type: logistic, l2: 1, data: {{path: {ROOT}/scenarios/data/heart_scale}}}}
algorithms: [daspdsds, fista]
stop: {{error: 1e-6}}
"""
    whole = work.run(scenario, "plots=[{x: bits, y: error}, {x: passes, y: gap}]", flags=())
    assert {"error-vs-bits.png", "gap-vs-passes.png"} <= {
        path.name for path in whole.folder.rglob("*.png")}
    for name in ("bits", "passes"):
        assert whole.column("statistics", f"{name}_to_error") == whole.column("runs", name)
    assert whole.column("runs", "passes") == [last(whole, "updates") / 5,
                                              whole.column("runs", "time")[1]]
    assert [row["busy"] for row in whole.table("runs")] == ["0", ""]

    bits = work.run(scenario, "stop.bits=10000", out="bits")
    assert 10000 <= last(bits, "bits") < 10000 + 2 * 64 * 27
    assert "limit of 10000 bits" in bits.stdout
    assert bits.column("statistics", "bits_to_error")[0] == np.inf
    passes = work.run(scenario, "stop.passes=2.5", out="passes")
    assert passes.column("runs", "passes") == [2.6, 3]
    assert work.run(scenario, "stop.bits=1e15", out="far").table("runs") == whole.table("runs")


def test_a_finished_timed_study_grows_to_the_same_bytes(work):
    scenario = KITE + """
clocks: ready
compute: {type: exponential, mean: 1}
network: {bandwidth: 300, loss: 0.1}
algorithms: [daspdsds, sync-admm]
stop: {bits: 100000}
"""
    whole = work.run(scenario, "replications=3", out="whole", flags=TRACED)
    work.run(scenario, flags=TRACED)
    grown = work.run(scenario, "replications=3", flags=(*TRACED, "--resume"))
    assert data_files(grown.folder) == data_files(whole.folder)
    assert work.run(scenario, "replications=3", out="untraced").table("curves") == (
        whole.table("curves"))
