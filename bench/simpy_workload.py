"""The model of workload.yaml twice in Python: as a gossipsim protocol, and in SimPy.

Both do the same arithmetic on the same lists of arrays, with a running sum as the built-in has.
"""

import math
import random
from collections.abc import Generator
from typing import Any

import numpy as np
import simpy

import gossipsim as gs

RHO, RELAXATION = 1.0, 0.5
MEAN_DELAY, LOSS = 0.1, 0.05
DEGREE = 4


class Admm(gs.Protocol):
    def __init__(self, agent: gs.Agent) -> None:
        self.x, self.sum = np.zeros(agent.dimension), np.zeros(agent.dimension)
        self.u = [np.zeros(agent.dimension) for _ in range(agent.degree)]
        self.step = 1 / (RHO * agent.degree)

    def on_wake(self, agent: gs.Agent) -> None:
        self.offer(agent, agent.chosen_link, 0)

    def on_message(self, agent: gs.Agent, message: gs.Message) -> None:
        link = message.link
        if message.kind == 0:
            self.offer(agent, link, 1)
        u = self.u[link]
        change = RELAXATION * (message.vectors[0] - u)
        u += change
        self.sum += change

    def offer(self, agent: gs.Agent, link: int, kind: int) -> None:
        self.x = agent.prox(self.step, self.step * self.sum)
        agent.count_update()
        agent.send(link, kind, 2 * RHO * self.x - self.u[link])

    def estimate(self) -> Any:
        return self.x


class SimpyAgent:
    """It has the closed form of its prox, and never computes a message that is lost."""

    def __init__(self, model: "SimpyModel", dimension: int) -> None:
        self.model, self.env, self.draw = model, model.env, model.draw
        self.curvature = self.draw.uniform(0.5, 2)
        self.pull = self.curvature * np.array([self.draw.uniform(-3, 3) for _ in range(dimension)])
        self.shrink = 1 / (self.curvature + RHO * DEGREE)
        self.x, self.sum = np.zeros(dimension), np.zeros(dimension)
        self.u = [np.zeros(dimension) for _ in range(DEGREE)]
        # Opposite directions differ in their lowest bit.
        self.neighbors: list[SimpyAgent] = []
        self.env.process(self.clock())

    def clock(self) -> Generator[Any, None, None]:
        while True:
            yield self.env.timeout(self.draw.expovariate(1))
            self.model.events += 1
            self.offer(self.draw.getrandbits(2), 0)

    def on_message(self, arrival: Any) -> None:
        self.model.events += 1
        link, kind, vector = arrival.value
        if kind == 0:
            self.offer(link, 1)
        u = self.u[link]
        change = RELAXATION * (vector - u)
        u += change
        self.sum += change

    def offer(self, link: int, kind: int) -> None:
        self.x = self.shrink * (self.pull + self.sum)
        if self.draw.random() >= LOSS:
            message = link ^ 1, kind, 2 * RHO * self.x - self.u[link]
            arrival = self.env.timeout(self.draw.expovariate(1 / MEAN_DELAY), message)
            if self.model.has_callbacks:
                arrival.callbacks.append(self.neighbors[link].on_message)
            else:
                self.env.process(self.neighbors[link].receive(arrival))

    def receive(self, arrival: Any) -> Generator[Any, None, None]:
        yield arrival
        self.on_message(arrival)


class SimpyModel:
    """A message is a process, as is usual in SimPy; or a bare callback, which is its fastest."""

    def __init__(self, agents: int, dimension: int, has_callbacks: bool) -> None:
        self.has_callbacks = has_callbacks
        self.env, self.draw, self.events = simpy.Environment(), random.Random(1), 0
        self.agents = [SimpyAgent(self, dimension) for _ in range(agents)]
        side = math.isqrt(agents)
        for index, agent in enumerate(self.agents):
            row, column = divmod(index, side)
            agent.neighbors = [self.agents[(row + down) % side * side + (column + right) % side]
                               for down, right in ((0, 1), (0, -1), (1, 0), (-1, 0))]

    def error(self) -> float:
        optimum = sum(each.pull for each in self.agents) / sum(
            each.curvature for each in self.agents)
        return float(np.mean([((each.x - optimum) ** 2).sum() for each in self.agents]))
