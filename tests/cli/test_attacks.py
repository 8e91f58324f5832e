"""Attackers and robust rules, against their definitions in NumPy."""

import itertools

import numpy as np
import pytest
from scipy import stats

import robust
from rows import states, write_table

AGENTS, DIMENSION, ROUNDS, STEP = 9, 3, 8, 0.2
DRAW = np.random.default_rng(5)
EDGES = [pair for pair in itertools.combinations(range(AGENTS), 2) if DRAW.random() < 0.75]
W = robust.mixing(AGENTS, EDGES)
CURVATURES, CENTERS = DRAW.uniform(0.5, 2, AGENTS), DRAW.normal(size=(AGENTS, DIMENSION))
START = [0.5, -1, 2]
LIES = np.isin(np.arange(AGENTS), [2, 6])
GROUND = {
    "topology": {"type": "edges", "edges": [[a + 1, b + 1] for a, b in EDGES]},
    "problem": {"dimension": DIMENSION, "curvature": CURVATURES.tolist(),
                "center": CENTERS.tolist(), "start": START},
    "clocks": "periodic", "stop": {"time": ROUNDS}, "record": {"states": True}}
COMPLETE = "topology: {type: complete, agents: 8}\n"


def descend(x, v, heard, rule, faulty):
    others = np.flatnonzero((W[v] > 0) & (np.arange(AGENTS) != v))
    mixed = robust.RULES[rule](x[v], heard[others], W[v, others], faulty)
    return mixed - STEP * CURVATURES[v] * (x[v] - CENTERS[v])


def sent_to(victim, x, attack, lies):
    if not (W[victim] * lies)[np.arange(AGENTS) != victim].any():
        return x
    return np.where(lies[:, None], robust.lie(attack, x, lies, victim, W[victim]), x)


def optimum_of(agents):
    return np.average(CENTERS[agents], axis=0, weights=CURVATURES[agents])


@pytest.mark.parametrize("attack", robust.ATTACKS, ids=lambda attack: attack["type"])
@pytest.mark.parametrize("begins", [0, 3.5])
def test_every_rule_and_attack_in_rounds(work, attack, begins):
    cases = list(itertools.product(robust.RULES, [1, 2]))
    results = work.run({
        **GROUND, "adversary": {"agents": [3, 7], "attack": attack, "from": begins},
        "algorithms": [{"type": "sync-gradient", "label": f"{rule} {faulty}", "step": STEP,
                        "power": 0, "aggregate": robust.rule_key(rule, faulty)}
                       for rule, faulty in cases]})
    for (rule, faulty), found in zip(cases, states(results).reshape(len(cases), AGENTS, -1)):
        x = np.tile(np.array(START, dtype=float), (AGENTS, 1))
        for done in range(ROUNDS):
            lies = LIES & (done >= begins)
            x = np.array([descend(x, v, sent_to(v, x, attack, lies), rule, faulty)
                          for v in range(AGENTS)])
        np.testing.assert_allclose(found, x, rtol=0, atol=1e-12)
        run, = results.table("runs", algorithm=f"{rule} {faulty}")
        honest = x[~LIES]
        assert float(run["error"]) == pytest.approx(
            ((honest - optimum_of(~LIES)) ** 2).sum(axis=1).mean(), rel=1e-10)
        assert float(run["consensus"]) == pytest.approx(honest.var(axis=0).sum(), rel=1e-9)


@pytest.mark.parametrize("attack", robust.ATTACKS[2:], ids=lambda attack: attack["type"])
def test_every_rule_with_agents_that_wake_one_by_one(work, attack):
    order = np.random.default_rng(1).integers(AGENTS, size=150)
    results = work.run({
        **GROUND, "adversary": {"agents": [3, 7], "attack": attack}, "stop": {"time": 200},
        "clocks": {"type": "script", "wakeups": [[k + 1, int(v) + 1] for k, v in enumerate(order)]},
        "algorithms": [{"type": "async-gradient", "label": rule, "step": STEP, "power": 0,
                        "aggregate": robust.rule_key(rule, 2)} for rule in robust.RULES]})
    for rule, found in zip(robust.RULES, states(results).reshape(-1, AGENTS, DIMENSION)):
        x = np.tile(np.array(START, dtype=float), (AGENTS, 1))
        heard = np.full((AGENTS, AGENTS, DIMENSION), np.nan)
        for v in order:
            x[v] = descend(x, v, np.where(np.isnan(heard[v]), x[v], heard[v]), rule, 2)
            for w in np.flatnonzero(W[v] > 0):
                heard[w, v] = sent_to(w, x, attack, LIES)[v]
        np.testing.assert_allclose(found, x, rtol=0, atol=1e-12)


@pytest.mark.parametrize("server_trains", [False, True])
@pytest.mark.parametrize("attack", robust.ATTACKS[:4], ids=lambda attack: attack["type"])
def test_a_server_aggregates_the_changes(work, attack, server_trains):
    curvatures = CURVATURES * np.append(server_trains, np.ones(AGENTS - 1))
    results = work.run({
        **GROUND, "topology": {"type": "star", "agents": AGENTS},
        "problem": {**GROUND["problem"], "curvature": curvatures.tolist()},
        "adversary": {"agents": [3, 7], "attack": attack},
        "algorithms": [{"type": "fedavg", "label": rule, "step": STEP,
                        "aggregate": robust.rule_key(rule, 2)} for rule in robust.RULES]})
    assert "goes by the honest changes" in results.stderr
    weights = np.full(AGENTS - 1, 1 / (AGENTS - 1 + server_trains))
    for rule, found in zip(robust.RULES, states(results)[::AGENTS]):
        x = np.array(START, dtype=float)
        for _ in range(ROUNDS):
            changes = -STEP * curvatures[:, None] * (x - CENTERS)
            own, heard = changes[0], changes[1:]
            heard[LIES[1:]] = robust.lie(attack, heard, LIES[1:], None, None)
            if not server_trains and rule in ("trimmed-mean", "median"):
                x += np.median(heard, axis=0) if rule == "median" else stats.trim_mean(heard, 2 / 8)
            else:
                x += robust.RULES[rule](own, heard, weights, 2)
        np.testing.assert_allclose(found, x, rtol=0, atol=1e-12)


def test_gaussian_noise_is_centred_on_the_honest_mean(work):
    # With a weight of a half and no gradient, the victim moves by half the noise.
    results = work.run("""
        topology: {type: path, agents: 2}
        problem: {dimension: 4000, start: 3, center: 3}
        clocks: {type: script, wakeups: [[1, 2], [2, 1]]}
        adversary: {agents: [2], attack: {type: gaussian, sd: 5}}
        algorithms: [{type: async-gradient, step: 0.1}]
        record: {states: true}""")
    assert stats.kstest(states(results)[0], stats.norm(3, 2.5).cdf).pvalue > 1e-3


@pytest.mark.parametrize("problem, classes", [("logistic", 2), ("softmax", 4), ("svm", 2)])
def test_label_flip_is_training_on_mirrored_labels(work, problem, classes):
    draw = np.random.default_rng(2)
    features, labels = draw.normal(size=(32, 3)), np.arange(32) % classes
    mirrored = np.where(np.arange(32) // 8 == 1, classes - 1 - labels, labels)

    def run(name, own, **keys):
        return work.run({
            "topology": {"type": "ring", "agents": 4}, "stop": {"time": 10},
            "problem": {"type": problem, "l2": 1, "split": "contiguous",
                        "data": {"path": write_table(work, name, features, own)}},
            "algorithms": [{"type": "async-admm", "rho": 1},
                           {"type": "sync-gradient", "step": 0.05, "batch": 3}],
            "record": {"states": True}, **keys}, out=name[0])

    attacked = run("a.csv", labels, adversary={"agents": [2], "attack": "label-flip"})
    assert (states(attacked) == states(run("m.csv", mirrored))).all()
    assert (states(attacked) != states(run("h.csv", labels))).any()


@pytest.mark.parametrize("value", ["nan", "inf", "-inf", 1e308])
@pytest.mark.parametrize("problem", [
    "average", "{type: logistic, l1: 0.1, l2: 1, data: {type: clusters, rows: 40, features: 3}}",
    "{type: softmax, l2: 1, data: {type: clusters, rows: 40, features: 3, classes: 3}}",
    "{type: svm, data: {type: clusters, rows: 40, features: 3}}", "dispatch",
    "{type: mlp, hidden: [2], data: {type: clusters, rows: 40, features: 3}}"],
    ids=lambda text: text.replace("{type: ", "")[:3])
def test_no_method_crashes_on_what_is_not_finite(work, problem, value):
    scenario = (f"{COMPLETE}problem: {problem}\nstop: {{time: 12}}\n"
                f"adversary: {{agents: [8], attack: {{type: constant, value: {value}}}}}\n")
    able = work.refuse(scenario + "algorithms: [fista]").split("these can run here: ")[1].strip()
    runs = work.run(f"{scenario}algorithms: [{able}]").table("runs")
    assert len(runs) > 5 and sum(run["status"] == "diverged" for run in runs) > len(runs) / 2


@pytest.mark.parametrize("value", ["nan", "inf", "-inf", -1e308])
@pytest.mark.parametrize("method", ["sync-gradient", "async-gradient", "fedavg"])
def test_a_robust_rule_takes_what_is_not_finite_for_farthest(work, method, value):
    rules = ", ".join(f"{{type: {method}, step: 0.2, label: {rule}, aggregate: {rule}}}"
                      for rule in list(robust.RULES)[1:])
    results = work.run(f"""
        topology: {{type: complete, agents: 8}}
        problem: {{dimension: 2, center: 1}}
        adversary: {{agents: [8], attack: {{type: constant, value: {value}}}}}
        algorithms: [{rules}]
        stop: {{time: 3000}}""")
    assert max(results.column("runs", "error")) < 1e-6


def test_shares_are_nested_and_spare_the_server(work):
    points = work.run("""
        topology: {type: star, agents: 10}
        adversary: {share: 0, attack: sign-flip}
        algorithms: [fedavg]
        stop: {time: 2}
        sweep: {adversary.share: [0, 0.2, 0.5, 0.9]}""").summary["points"]
    drawn = [set(point.get("timeline", {}).get("attackers", ())) for point in points]
    assert list(map(len, drawn)) == [0, 2, 5, 9]
    assert drawn[1] < drawn[2] < drawn[3] and "1" not in drawn[3]


def test_no_target_counts_before_the_attack_or_in_passing(work):
    late = work.run("""
        topology: {type: complete, agents: 8}
        problem: {center: 1}
        adversary: {agents: [8], attack: constant, from: 200}
        algorithms: [async-admm]
        stop: {time: 400, error: 1e-8}""")
    assert min(late.column("curves", "error")) < 1e-20
    assert late.table("runs")[0]["status"] == "limit"
    # On its way from 0 to 100, the one honest agent stands at its optimum from time 2 to 2.4.
    dragged = work.run("""
        topology: {type: path, agents: 2}
        problem: {center: 50, curvature: 1e-9}
        clocks: {type: script, wakeups: [[1, 2], [2, 1], [2.4, 1], [3, 1]]}
        adversary: {agents: [2], attack: constant}
        algorithms: [{type: async-gradient, step: 1}]
        stop: {time: 4, error: 1e-3, check_every: 1}""")
    assert min(dragged.column("curves", "error")) < 1e-3
    assert dragged.table("runs")[0]["status"] == "limit"


@pytest.mark.parametrize("sets, cause", [
    (["adversary.agents=[1, 2, 3, 4, 5]"], 'agents "1", "2", "3", "4" and "5" lying, no honest'),
    (["adversary.agents=[2, 2]"], 'agent "2" is listed twice'),
    (["adversary.agents=[9]"], '"9"'),
    (["adversary.share=0.2"], 'exactly one of "agents" and "share"'),
    (["adversary.attack=label-flip"], "label-flip needs a problem with data"),
    (["adversary.attack=label-flip", "problem={type: least-squares, data: {type: sparse-signal, "
      "features: 64}}"], "these labels are measurements"),
    (["algorithms=[fista]"], "runs on one machine, so it can take no attackers"),
    (["algorithms=[{type: nids, aggregate: median}]"], "aggregate"),
    (["algorithms=[fedavg]", "topology={type: star, agents: 5}", "adversary.agents=[1]"],
     'its server, agent "1", is an attacker'),
    (["problem.curvature=[0, 1, 0, 0, 0]"], "every curvature is 0")])
def test_refusals(work, sets, cause):
    assert cause in work.refuse("""
        topology: {type: ring, agents: 5}
        adversary: {agents: [2], attack: alie}
        algorithms: [async-gradient]""", *sets)


@pytest.mark.parametrize("sets, remark", [
    (["adversary.agents=[2, 4]"], 'with agents "2" and "4" lying, the graph is disconnected: '
     'nothing honest joins agent "3" to agent "1"'),
    (["adversary.from=500"], 'runs end before agent "2" begins to lie'),
    (["algorithms.0.aggregate=trimmed-mean"], 'too few neighbours at agents "1", "3", "4" and "5"'),
    (["algorithms.0.aggregate={type: ios, faulty: 0}"], 'neighbours of agents "1" and "3"'),
    (["adversary={share: 0.05, attack: alie}"], "rounds to none"),
    (["algorithms=[nids]"], "nids sends more or other than its x")])
def test_remarks(work, sets, remark):
    plain = """
        topology: {type: ring, agents: 5}
        adversary: {agents: [2], attack: alie}
        algorithms: [async-gradient]"""
    assert work.run(plain).stderr == ""
    assert remark in work.run(plain, *sets).stderr


def test_a_robust_rule_is_biased_with_no_attacker(work):
    mean, *others = work.run({
        **GROUND, "stop": {"time": 40000},
        "algorithms": [{"type": "sync-gradient", "label": rule, "step": STEP, "aggregate": rule}
                       for rule in robust.RULES]}).column("runs", "error")
    assert mean < 1e-4 and min(others) > 1e-3


@pytest.mark.parametrize("server_trains", [0, 1])
def test_a_server_skips_a_round_with_too_few_answers(work, server_trains):
    results = work.run({
        "topology": {"type": "star", "agents": 8}, "network": {"loss": 0.5},
        "problem": {"curvature": [server_trains] + [1] * 7, "center": [10] + [2] * 7},
        "adversary": {"agents": [8], "attack": {"type": "constant", "value": "nan"}},
        "algorithms": [{"type": "fedavg", "label": rule, "aggregate": rule, "step": 0.05}
                       for rule in list(robust.RULES)[1:]],
        "stop": {"time": 20000}, "record": {"states": True}})
    assert min(results.column("runs", "lost")) > 1000
    assert states(results).min() > 1.99 and states(results).max() < (8 if server_trains else 2.01)
