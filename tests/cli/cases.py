"""Holds a case that `stress` has written to what it claims, by plain runs."""

import copy
import re

import yaml

REPAIRS = {"link_down": "link_up", "agent_down": "agent_up", "partition": "heal"}


def load_case(text):
    return yaml.safe_load(re.sub(r"\b(\d)e(-?\d+)\b", r"\1.0e\2", text.replace("e+", "e")))


def _edited(case, edit):
    lesser = copy.deepcopy(case)
    edit(lesser.get("network", {}))
    return lesser


def with_a_fault_less(case):
    network = case.get("network", {})
    for law in {"delay", "loss", "link_failures", "agent_failures"} & set(network):
        yield _edited(case, lambda keys: keys.pop(law))
    for key in ("messages", "links"):
        for entry in network.get(key, []):
            yield _edited(case, lambda keys: keys[key].remove(entry))
    events = sorted(network.get("events", []), key=lambda event: event["time"])
    for place, event in enumerate(events):
        for action in REPAIRS.keys() & set(event):
            repair = next(later for later in events[place:]
                          if later.get(REPAIRS[action]) in (event[action], True))
            yield _edited(case, lambda keys: [keys["events"].remove(it) for it in (event, repair)])
    for key, quickest in (("rate", max), ("probability", max), ("period", min)):
        if isinstance(values := case.get("clocks", {}).get(key), list):
            yield {**case, "clocks": {**case["clocks"], key: quickest(values)}}
