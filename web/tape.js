// One recorded run, indexed so that its state after any number of events is found by bisection.
'use strict';

/** @param {number[]} pair */
const pairKey = ([a, b]) => `${Math.min(a, b)} ${Math.max(a, b)}`;

/** @param {Map<string, number[]>} lists @param {string} key @param {number} item */
function appendUnder(lists, key, item) {
  const list = lists.get(key) || [];
  list.push(item);
  lists.set(key, list);
}

class Tape {
  /** @param {Run} run @param {string} colour @param {Replay} replay */
  constructor(run, colour, {graph, changing}) {
    this.run = run;
    this.colour = colour;
    /** The events that changed any estimate.
     * @type {number[]} */
    this.changes = [];
    /** The same for each agent.
     * @type {number[][]} */
    this.changesOf = run.start.agents.map(() => []);
    /** The failures and repairs of each link and agent.
     * @type {Map<string, number[]>} */
    this.faults = new Map();
    this.downAtStart = new Set(run.start.down.map(pairKey));
    this.changing = changing;
    /** @type {(pair: number[]) => string} */
    this.linkKey = graph.arrows ? (pair) => pair.slice(0, 2).join(' ') : pairKey;
    /** The comings and goings of each link of a changing graph.
     * @type {Map<string, number[]>} */
    this.presences = new Map();
    this.presentAtStart = new Set(run.start.present.map(this.linkKey));
    /** The event that ends each message's flight. */
    this.landings = run.messages.map(() => Infinity);
    /** The event from which each message lies in its receiver's inbox. */
    this.waits = run.messages.map(() => Infinity);
    for (const message of run.start.waiting) this.waits[message] = -1;
    /** The events that begin and end each agent's work.
     * @type {number[][]} */
    this.workOf = run.start.agents.map(() => []);
    /** By the event that begins each. */
    this.epochs = new Map(run.epochs.map((epoch) => [epoch.event, epoch]));
    run.events.forEach((event, index) => this.addToIndex(event, index));
    let latest = -1;
    this.latestLanding = this.landings.map((index) => (latest = Math.max(latest, index)));
  }

  /** @param {number[]} event @param {number} index */
  addToIndex(event, index) {
    const [, kind, agent, other] = event;
    if (event.length > 4) {
      this.changes.push(index);
      for (const own of this.epochs.has(index) ? this.changesOf : [this.changesOf[agent]]) own.push(index);
    }
    if (kind >= Kind.leave) return;
    if (kind === Kind.wait) {
      if (other >= 0) this.waits[other] = index;
    } else if (kind >= Kind.linkAbsent) {
      appendUnder(this.presences, this.linkKey([agent, other]), index);
    } else if (kind >= Kind.busy) {
      this.workOf[agent].push(index);
    } else if (kind >= Kind.linkDown && kind <= Kind.agentUp) {
      appendUnder(this.faults, pairKey([agent, kind >= Kind.agentDown ? agent : other]), index);
    } else if (other >= 0) {
      this.landings[other] = index;
    }
  }

  /** The last of the listed events among the first `count`.
   * @param {number[]} indexes @param {number} count @returns {number[] | undefined} */
  last(indexes, count) {
    return this.run.events[indexes[countWhile(indexes.length, (i) => indexes[i] < count) - 1]];
  }

  /** An agent's error and estimate after one of its changes, or else at the start.
   * @param {number} agent @param {number} [index] */
  agentAfter(agent, index) {
    const epoch = index === undefined ? this.run.start : this.epochs.get(index);
    const [error, ...x] = epoch ? epoch.agents[agent] : this.run.events[Number(index)].slice(5);
    return {error: orInfinity(error), x};
  }

  /** @param {number} agent @param {number} count */
  agentAt(agent, count) {
    const changes = this.changesOf[agent];
    return this.agentAfter(agent, changes[countWhile(changes.length, (i) => changes[i] < count) - 1]);
  }

  /** @param {number} count @returns {Epoch} */
  epochAt(count) {
    const {epochs, start} = this.run;
    return epochs[countWhile(epochs.length, (i) => epochs[i].event < count) - 1] || start;
  }

  /** @param {number} agent @param {number} count */
  isAway(agent, count) {
    return this.epochAt(count).absent.includes(agent);
  }

  /** @param {number} agent @param {number} count */
  lies(agent, count) {
    return this.epochAt(count).liars.includes(agent);
  }

  get allEpochs() {
    return [this.run.start, ...this.run.epochs];
  }

  /** @param {number} count */
  errorAt(count) {
    const event = this.last(this.changes, count);
    return orInfinity(event ? event[4] : this.run.start.error);
  }

  /** @param {number[]} pair @param {number} count */
  isDown(pair, count) {
    if (this.faults.size + this.downAtStart.size === 0) return false;
    const event = this.last(this.faults.get(pairKey(pair)) || [], count);
    if (!event) return this.downAtStart.has(pairKey(pair));
    return event[1] === Kind.linkDown || event[1] === Kind.agentDown;
  }

  /** In that direction, if the graph has directions.
   * @param {number[]} pair @param {number} count */
  isAbsent(pair, count) {
    if (this.isAway(pair[0], count) || this.isAway(pair[1], count)) return true;
    if (!this.changing) return false;
    const event = this.last(this.presences.get(this.linkKey(pair)) || [], count);
    return event ? event[1] === Kind.linkAbsent : !this.presentAtStart.has(this.linkKey(pair));
  }

  /** @param {number[]} pair @param {number} count */
  isApart([a, b], count) {
    return this.isAbsent([a, b], count) && this.isAbsent([b, a], count);
  }

  /** @param {number} agent @param {number} count */
  isBusy(agent, count) {
    const event = this.last(this.workOf[agent], count);
    return event ? event[1] === Kind.busy : this.run.start.busy.includes(agent);
  }

  /** What a message in flight waits for, if anything.
   * @param {number} index @param {number} count @param {number} time */
  waitsFor(index, count, time) {
    if (this.waits[index] < count) return 'agent';
    const [, , sent, , , , queued] = this.run.messages[index];
    return queued > 0 && time < sent + queued ? 'link' : null;
  }

  get hasWork() {
    return this.run.start.busy.length > 0 || this.workOf.some((events) => events.length > 0);
  }

  get hasWaiting() {
    return this.run.messages.some((message, index) => message[6] > 0 || this.waits[index] < Infinity);
  }

  /** The messages that one event sent.
   * @param {number} index */
  sentBy(index) {
    const {events, messages} = this.run;
    const time = events[index][0];
    const first = countWhile(messages.length, (i) => messages[i][2] < time);
    const end = countWhile(messages.length, (i) => messages[i][2] <= time);
    return messages.slice(first, end).filter((message) => message[4] === index);
  }

  /** @param {number} count @param {number} time */
  inFlight(count, time) {
    const {messages} = this.run;
    const flying = [];
    let index = countWhile(messages.length, (i) => this.latestLanding[i] < count);
    for (; index < messages.length && messages[index][2] <= time; index++) {
      if (messages[index][4] < count && this.landings[index] >= count) flying.push(index);
    }
    return flying;
  }
}
