// Numbers, events and messages in plain words.
'use strict';

/** @param {?number} value */
function formatNumber(value, digits = 4) {
  if (value === null || !Number.isFinite(value)) return 'overflow';
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return (isPlain ? String(rounded) : rounded.toExponential().replace('+', '')).replace(/-/g, '−');
}

/** What stands for an agent's error, and over how many decades it may well fall.
 * @param {Replay} replay */
function measureOf({optimum}) {
  return optimum.length > 0 ?
    {name: 'error', one: 'an error', title: 'Error', meaning: 'mean squared distance to the optimum',
      best: 'optimum', worst: 'far off', decades: 6} :
    {name: 'loss', one: 'a training loss', title: 'Training loss',
      meaning: 'the agents’ mean, on a draw of the rows', best: 'low loss', worst: 'high', decades: 2};
}

class Wording {
  /** @param {Replay} replay */
  constructor(replay) {
    this.names = replay.graph.labels;
    this.dimension = replay.dimension;
    this.measure = measureOf(replay);
    this.isDirected = Boolean(replay.graph.arrows);
  }

  /** @param {number[]} x */
  vector(x, digits = 4) {
    const entries = x.map((entry) => formatNumber(entry, digits)).join(', ');
    return this.dimension === 1 ? entries : `(${entries}${this.dimension > x.length ? ', …' : ''})`;
  }

  /** @param {number[]} pair */
  pair([a, b]) {
    return a === b ? `Agent ${this.names[a]}` : `Link ${this.names[a]}–${this.names[b]}`;
  }

  /** @param {Tape} tape @param {number} index @returns {string} One sentence. */
  event(tape, index) {
    const [, kind, agent, other] = tape.run.events[index];
    const name = this.names[agent];
    if (kind === Kind.linkDown || kind === Kind.linkUp) {
      const fate = kind === Kind.linkDown ? 'goes down' : 'is repaired';
      return `The link between agents ${name} and ${this.names[other]} ${fate}.`;
    }
    if (kind === Kind.linkAbsent || kind === Kind.linkPresent) {
      const ends = this.isDirected ? `from agent ${name} to` : `between agents ${name} and`;
      return `The link ${ends} ${this.names[other]} ${kind === Kind.linkAbsent ? 'leaves' : 'appears'}.`;
    }
    if (tape.epochs.has(index)) return this.epoch(tape, index);
    if (kind === Kind.agentDown) return `Agent ${name} crashes.`;
    if (kind === Kind.busy) return `Agent ${name} sets to work, and is busy until it is done.`;
    if (kind === Kind.abandon) return `Agent ${name} has lost the work that it was doing.`;
    const message = kind === Kind.notice ? undefined : tape.run.messages[other];
    const noun = message ? `${tape.run.words[message[5]]} from agent ${this.names[message[0]]}` :
      'message from an agent that is not shown';
    if (kind === Kind.wait) return `The ${noun} waits, as agent ${name} is busy.`;
    if (kind === Kind.lose) {
      if (message && tape.waits[other] < index) {
        return `The ${noun} is dropped from the inbox of agent ${name}.`;
      }
      const cause = tape.isAway(agent, index) ? ', which has left' :
        tape.isDown([agent, agent], index) ? ', which is down' :
          message && tape.isDown(message, index) ? ', as their link is down' :
            message && tape.isAbsent(message, index) ? ', as their link is absent' : '';
      return `The ${noun} is lost on its way to agent ${name}${cause}.`;
    }
    const causes = {
      [Kind.wake]: 'wakes', [Kind.agentUp]: 'comes back', [Kind.timer]: 'is woken by its timer',
      [Kind.done]: 'finishes its work',
      [Kind.notice]: other < 0 ? 'hears of a neighbour' :
        `hears that agent ${this.names[other]} has ${tape.isAway(other, index) ? 'left' : 'joined'}`};
    const deeds = [
      causes[kind] || `receives the ${noun}`,
      ...this.move(tape, index), ...this.sending(tape, index)];
    const last = deeds.pop();
    const [, nextKind] = tape.run.events[index + 1] || [];
    if (deeds.length === 0) {
      return `Agent ${name} ${last}${nextKind === Kind.busy ? '' : ' and keeps its estimate'}.`;
    }
    return `Agent ${name} ${deeds.join(', ')} and ${last}.`;
  }

  /** @param {Tape} tape @param {number} index */
  epoch(tape, index) {
    const [, kind, agent] = tape.run.events[index];
    const who = agent < 0 ? 'An agent that is not shown' : `Agent ${this.names[agent]}`;
    const deed = {[Kind.leave]: 'leaves', [Kind.join]: 'joins', [Kind.lie]: 'begins to lie'}[kind];
    const [before, after] = [index, index + 1].map((count) => this.vector(tape.epochAt(count).optimum));
    return (deed ? `${who} ${deed}` : 'The costs change') +
      (before === after ? '.' : `, and the optimum moves from ${before} to ${after}.`);
  }

  /** @param {Tape} tape @param {number} index */
  move(tape, index) {
    const event = tape.run.events[index];
    if (event.length === 4) return [];
    const [before, after] = [index, index + 1].map((count) =>
      this.vector(tape.agentAt(event[2], count).x));
    return [before === after ? `adjusts its estimate near ${after}` :
      `moves its estimate from ${before} to ${after}`];
  }

  /** @param {Tape} tape @param {number} index */
  sending(tape, index) {
    const sent = tape.sentBy(index);
    if (sent.length === 0) return [];
    const words = [...new Set(sent.map((message) => tape.run.words[message[5]]))];
    const peers = [...new Set(sent.map((message) => this.names[message[1]]))];
    const whom = peers.length === 1 ? `agent ${peers[0]}` : `${peers.length} neighbours`;
    return [`sends its ${words.join(' and ')} to ${whom}`];
  }

  /** @param {Tape} tape @param {number} index @param {number} count */
  message(tape, index, count) {
    const [from, to, sent, arrives, , word, queued, ...values] = tape.run.messages[index];
    const landing = tape.landings[index];
    const hasWaited = tape.waits[index] < count;
    const fate = landing >= count ? (hasWaited ? 'waiting since' : 'due at') :
      hasWaited ? 'reached the inbox at' :
        tape.run.events[landing][1] === Kind.lose ? 'lost at' : 'delivered at';
    return `The ${tape.run.words[word]} from agent ${this.names[from]} to ${this.names[to]} ` +
      `carries ${values.length > 0 ? this.vector(values, 6) : 'no value'}` +
      (values.length > 0 && tape.lies(from, Math.min(landing, count)) ? ', but its sender lies; ' : '; ') +
      `sent at ${formatNumber(sent, 5)}, ` +
      (queued > 0 ? `queued until ${formatNumber(sent + queued, 5)}, ` : '') +
      `${fate} ${formatNumber(arrives, 5)}.`;
  }

  /** @param {Run} run */
  ending({label, final, end}) {
    const when = `at time ${formatNumber(end)}`;
    if (!final) return `The recording of ${label} ends ${when}.`;
    if (final.status === 'diverged') return `“${label}” diverged ${when}.`;
    return `“${label}” ends ${when} with ${this.measure.one} of ${formatNumber(final.error)}.`;
  }
}
