"""Two sound methods, and ten with a mistake that shows only under a fault."""

import numpy as np

import gossipsim as gs

REQUEST, REPLY = 0, 1


class RunningTotals(gs.Protocol):
    """Push-sum on pairs (s, w), for scalar averages."""

    def __init__(self, agent):
        self.s, self.w = -agent.gradient(0)[0], 1.0
        self.sent = (0.0, 0.0)
        self.received = [(0.0, 0.0)] * agent.degree
        self.stamps = [-1] * agent.degree

    def share(self, agent):
        self.s, self.w = self.s / (agent.degree + 1), self.w / (agent.degree + 1)
        self.sent = (self.sent[0] + self.s, self.sent[1] + self.w)
        agent.count_update()

    def on_wake(self, agent):
        # A lone agent would halve its weight until nothing is left of it.
        if self.w > 1e-3:
            self.share(agent)
        agent.broadcast(0, *self.sent)

    def on_message(self, agent, message):
        if message.stamp > self.stamps[message.link]:
            self.stamps[message.link] = message.stamp
            self.take(message)

    def take(self, message):
        (s, w), (old_s, old_w) = totals(message), self.received[message.link]
        self.s, self.w = self.s + s - old_s, self.w + w - old_w
        self.received[message.link] = (s, w)

    def estimate(self):
        return self.s / self.w if self.w > 1e-9 else 0.0


def totals(message):
    s, w = message.vectors
    return s[0], w[0]


class AskingAdmm(gs.Protocol):
    def __init__(self, agent):
        self.x, self.u = np.zeros(agent.dimension), np.zeros((agent.degree, agent.dimension))

    def on_wake(self, agent):
        self.offer(agent, agent.chosen_link, REQUEST)

    def on_message(self, agent, message):
        if message.kind == REQUEST:
            self.offer(agent, message.link, REPLY, message.number)
        self.u[message.link] += (message.vectors[0] - self.u[message.link]) / 2

    def offer(self, agent, link, kind, number=0):
        self.x = agent.prox(1 / agent.degree, self.u.sum(0) / agent.degree)
        agent.count_update()
        agent.send(link, kind, 2 * self.x - self.u[link], number=number)

    def estimate(self):
        return self.x


class NoCheckForStaleMessages(RunningTotals):
    def on_message(self, agent, message):
        if totals(message)[1] > self.received[message.link][1]:
            self.take(message)
        self.received[message.link] = totals(message)


class SharesWithoutTotals(RunningTotals):
    def on_wake(self, agent):
        self.share(agent)
        agent.broadcast(0, self.s, self.w)

    def on_message(self, agent, message):
        self.received[message.link] = (0.0, 0.0)
        self.take(message)


class TotalsKeptOverAReset(RunningTotals):
    disk = {}

    def __init__(self, agent):
        super().__init__(agent)
        if agent.now > 0:
            self.sent = self.disk[agent.index]
        self.disk[agent.index] = self.sent

    def share(self, agent):
        super().share(agent)
        self.disk[agent.index] = self.sent


class ResendsWithoutDropping(SharesWithoutTotals):
    """It sends each share again until that is confirmed, and counts every copy."""

    def __init__(self, agent):
        super().__init__(agent)
        self.open, self.count = {}, 0

    def on_wake(self, agent):
        if self.open:
            for number, (link, *share) in self.open.items():
                agent.send(link, REQUEST, *share, number=number)
            return
        self.share(agent)
        for link in range(agent.degree):
            self.count += 1
            self.open[self.count] = (link, self.s, self.w)
            agent.send(link, REQUEST, self.s, self.w, number=self.count)

    def on_message(self, agent, message):
        if message.kind == REPLY:
            self.open.pop(message.number, None)
        else:
            super().on_message(agent, message)
            agent.send(message.link, REPLY, number=message.number)


class AtomicExchange(gs.Protocol):
    def __init__(self, agent):
        self.x = -agent.gradient(0)

    def on_wake(self, agent):
        agent.send(agent.chosen_link, REQUEST, self.x)

    def on_message(self, agent, message):
        if message.kind == REQUEST:
            self.x = (self.x + message.vectors[0]) / 2
            agent.send(message.link, REPLY, self.x)
        else:
            self.x = message.vectors[0]
        agent.count_update()

    def estimate(self):
        return self.x


class WaitsForEver(AskingAdmm):
    is_waiting = False

    def on_wake(self, agent):
        if not self.is_waiting:
            super().on_wake(agent)
        self.is_waiting = True

    def on_message(self, agent, message):
        self.is_waiting &= message.kind != REPLY
        super().on_message(agent, message)


class TrustsTheOrder(AskingAdmm):
    def __init__(self, agent):
        super().__init__(agent)
        self.stamps = [-1] * agent.degree

    def on_message(self, agent, message):
        if message.stamp < self.stamps[message.link]:
            raise ValueError("a message has overtaken another")
        self.stamps[message.link] = message.stamp
        super().on_message(agent, message)


class GivesUpOnSilentNeighbours(AskingAdmm):
    def __init__(self, agent):
        super().__init__(agent)
        self.unanswered = [0] * agent.degree

    def on_wake(self, agent):
        self.unanswered[agent.chosen_link] += 1
        if self.unanswered[agent.chosen_link] <= 5:
            super().on_wake(agent)

    def on_message(self, agent, message):
        if self.unanswered[message.link] <= 5:
            self.unanswered[message.link] = 0
            super().on_message(agent, message)


class KnowsEveryRequest(AskingAdmm):
    """After a reset, a reply may come to a request that it has forgotten."""

    def __init__(self, agent):
        super().__init__(agent)
        self.asked = {}

    def on_wake(self, agent):
        number = agent.random_below(2**30)
        self.asked[number] = agent.now
        self.offer(agent, agent.chosen_link, REQUEST, number)

    def on_message(self, agent, message):
        if message.kind == REPLY:
            del self.asked[message.number]
        super().on_message(agent, message)


class AssumesEqualRates(gs.Protocol):
    """Its falling step follows the time, so an agent that wakes more often weighs more."""

    def __init__(self, agent):
        self.x = np.zeros(agent.dimension)

    def on_wake(self, agent):
        self.x = self.x - agent.gradient(self.x) * 2 / (4 + agent.now)
        agent.count_update()
        agent.send(agent.chosen_link, REQUEST, self.x)

    def on_message(self, agent, message):
        if message.kind == REQUEST:
            move = (message.vectors[0] - self.x) / 4
            agent.send(message.link, REPLY, move)
            self.x = self.x + move
        else:
            self.x = self.x - message.vectors[0]

    def estimate(self):
        return self.x
