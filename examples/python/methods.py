"""A plugin with two methods, a cost and a measure. From this folder:

    gossipsim run scenario.yaml --plugin methods.py
"""

import numpy as np

import gossipsim as gs

REQUEST, REPLY = 0, 1


class PairwiseAdmm(gs.Protocol):
    """Randomized ADMM, as the built-in async-admm does it."""

    message_names = ("request", "reply")
    vectors_per_link = 1

    def __init__(self, agent, rho=gs.Parameter(
            help="the penalty", least=1e-12,
            automatic=lambda setting, others: setting.automatic_penalty)):
        self.rho, self.x = rho, np.zeros(agent.dimension)
        self.u = np.zeros((agent.degree, agent.dimension))

    @classmethod
    def objection(cls, setting):
        return "needs a neighbour to ask" if setting.agents == 1 else None

    def on_wake(self, agent):
        self.offer(agent, agent.chosen_link, REQUEST)

    def on_message(self, agent, message):
        if message.kind == REQUEST:
            self.offer(agent, message.link, REPLY)
        self.u[message.link] += (message.vectors[0] - self.u[message.link]) / 2

    def offer(self, agent, link, kind):
        step = 1 / (self.rho * agent.degree)
        self.x = agent.prox(step, step * self.u.sum(0))
        agent.count_update()
        agent.send(link, kind, 2 * self.rho * self.x - self.u[link])

    def estimate(self):
        return self.x


class Extra(gs.RoundProtocol):
    """PG-EXTRA, in rounds."""

    def __init__(self, agent, step=gs.Parameter(
            help="the constant step", least=1e-12,
            automatic=lambda setting, others: setting.mixing_step_bound / 2)):
        self.step, self.x = step, np.zeros(agent.dimension)
        self.correction = np.zeros(agent.dimension)

    def on_round(self, agent, round):
        disagreement = sum(agent.mixing_weight(link) * (self.x - round.heard(link))
                           for link in range(agent.degree))
        move = disagreement + self.step * agent.gradient(self.x) + self.correction
        self.x = agent.prox_penalty(self.step, self.x - move)
        self.correction += disagreement / 2
        agent.count_update()
        round.publish(self.x)

    def estimate(self):
        return self.x


class Huber(gs.Cost):
    """A robust mean of readings, of which every fifth is far off."""

    ridge = 0.05

    def __init__(self, request, width=1.0):
        self.width = width
        self.reading = np.array([(50 if request.agent % 5 == 4 else 2) + request.uniform()
                                 for _ in range(request.dimension)])

    def value(self, x):
        distance = np.abs(x - self.reading)
        inside = np.minimum(distance, self.width)
        return inside @ (distance - inside / 2) + self.ridge / 2 * x @ x

    def gradient(self, x):
        return np.clip(x - self.reading, -self.width, self.width) + self.ridge * x

    def smoothness(self):
        return 1 + self.ridge

    def convexity(self):
        return self.ridge


@gs.measure
def worst_error(observation):
    return ((observation.estimates - observation.optimum) ** 2).sum(1).max()
