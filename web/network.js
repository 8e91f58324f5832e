// One run's network at the cursor.
'use strict';

const GLOW_SECONDS = 0.45;
const MOST_GLOWS = 60;
const MOST_MESSAGES_DRAWN = 2000;
const MOST_ABSENT_LINKS_DRAWN = 60;

/**
 * @typedef {{count: number, time: number, glow: number, isCurrent: boolean,
 *   subject: ?Subject, hovered: ?Subject}} Moment
 * An event stays marked for the time `glow`; `isCurrent` marks the run's last event alone.
 */

class NetworkView {
  /** @param {HTMLCanvasElement} canvas @param {Graph} graph @param {Tape} tape
   * @param {Ramp} ramp
   * @param {number[]} slowings The factor by which each agent has been slowed. */
  constructor(canvas, graph, tape, ramp, slowings) {
    this.surface = new Surface(canvas);
    this.graph = graph;
    this.tape = tape;
    this.ramp = ramp;
    this.slowings = slowings;
    this.geometry = new Geometry(graph, this.surface);
  }

  fit() {
    this.surface.fit();
    this.geometry = new Geometry(this.graph, this.surface);
  }

  /** @param {number[]} point @param {Moment} moment @returns {?Subject} */
  subjectAt(point, moment) {
    const {count, time, glow} = moment;
    const {tape, geometry, graph: {edges}} = this;
    const {points, radius, dart} = geometry;
    const agent = nearest(points.map((centre) => distance(point, centre)), radius + 2);
    if (agent >= 0) return {pair: [agent, agent]};
    const flying = tape.inFlight(count, time);
    const message = nearest(
      flying.map((index) => distance(point, this.placeOf(index, moment))), dart + 4);
    // During play, a passing message must not steal a click that was aimed at its link.
    if (message >= 0 && glow === 0) return {tape, message: flying[message]};
    const link = nearest(edges.map(([a, b]) => distanceToSegment(point, points[a], points[b])), 14);
    return link >= 0 ? {pair: edges[link]} : null;
  }

  /** @param {Moment} moment */
  draw(moment) {
    const {count} = moment;
    this.surface.clear();
    this.highlight(moment.hovered, moment, 0.15);
    this.highlight(moment.subject, moment, 0.35);
    this.drawLinks(count);
    this.drawRecentEvents(moment);
    this.graph.ids.forEach((_, agent) => this.drawAgent(agent, count));
    this.drawMessages(moment);
    this.graph.ids.forEach((_, agent) => this.drawWords(agent, count));
  }

  /** @param {number} index @param {Moment} moment */
  placeOf(index, {count, time}) {
    const {tape} = this;
    return this.geometry.ofMessage(tape.run.messages[index], time, tape.waitsFor(index, count, time));
  }

  /** Those that wait at one end of a link are one yellow dart, with their number.
   * @param {Moment} moment */
  drawMessages(moment) {
    const {surface, tape, geometry: {dart}} = this;
    const {count, time} = moment;
    /** @type {Map<string, {index: number, size: number}>} */
    const queues = new Map();
    const moving = [];
    for (const index of tape.inFlight(count, time)) {
      const waitsFor = tape.waitsFor(index, count, time);
      if (waitsFor) {
        const key = `${tape.run.messages[index].slice(0, 2)} ${waitsFor}`;
        queues.set(key, {index, size: 1 + (queues.get(key) || {size: 0}).size});
      } else {
        moving.push(index);
      }
    }
    for (const index of moving.slice(-MOST_MESSAGES_DRAWN)) {
      const message = tape.run.messages[index];
      const colour = tape.lies(message[0], count) ? Colour.alarm : Colour.ink;
      this.dartPath(this.placeOf(index, moment)).fill(this.isDoomed(message, count) ? Colour.link : colour);
    }
    for (const {index, size} of queues.values()) {
      const [x, y, dx, dy] = this.placeOf(index, moment);
      this.dartPath([x, y, dx, dy]).fill(Colour.wake);
      surface.pen.closePath();
      surface.stroke(Colour.ink, 1);
      if (size === 1) continue;
      surface.text(String(size), [x - 2 * dart * dy, y + 2 * dart * dx], {colour: Colour.ink, halo: true});
    }
  }

  /** @param {number[]} message @param {number} count */
  isDoomed(message, count) {
    return this.tape.isDown(message, count) || this.tape.isAbsent(message, count);
  }

  /** @param {?Subject} subject @param {Moment} moment @param {number} strength */
  highlight(subject, moment, strength) {
    if (!subject) return;
    const {surface, geometry: {points, radius, dart}} = this;
    surface.pen.globalAlpha = strength;
    if ('pair' in subject) {
      const [a, b] = subject.pair;
      if (a === b) surface.circle(points[a], radius + 9).fill(Colour.focus);
      else surface.path([points[a], points[b]]).stroke(Colour.focus, 12);
    } else if (subject.tape === this.tape) {
      surface.circle(this.placeOf(subject.message, moment), dart + 7).fill(Colour.focus);
    }
    surface.pen.globalAlpha = 1;
  }

  /** @param {number} count */
  drawLinks(count) {
    const {surface, geometry: {points, radius}} = this;
    const width = this.graph.edges.length > 150 ? 1 : clamp(radius / 7, 1.5, 3);
    for (const edge of this.graph.edges) {
      surface.path([points[edge[0]], points[edge[1]]]);
      if (this.tape.isDown(edge, count)) surface.stroke(Colour.alarm, width + 0.5, [5, 6]);
      else if (!this.tape.isApart(edge, count)) surface.stroke(Colour.link, width);
      else if (this.graph.edges.length <= MOST_ABSENT_LINKS_DRAWN) surface.stroke(Colour.soft, 1, [1, 5]);
    }
    for (const arrow of this.graph.arrows || []) {
      if (this.tape.isAbsent(arrow, count)) continue;
      surface.path(this.geometry.arrowhead(arrow))
        .stroke(this.tape.isDown(arrow, count) ? Colour.alarm : Colour.soft, width);
    }
  }

  /** @param {Moment} moment */
  drawRecentEvents({count, time, glow, isCurrent}) {
    const {events} = this.tape.run;
    if (isCurrent) this.drawEvent(events[count - 1], 0);
    if (glow === 0 || reducedMotion.matches) return;
    for (const event of events.slice(Math.max(0, count - MOST_GLOWS), count)) {
      if (time - event[0] < glow) this.drawEvent(event, (time - event[0]) / glow);
    }
  }

  /** @param {number[]} event @param {number} age From 0, just now, to 1, faded away. */
  drawEvent([, kind, agent, other], age) {
    const {surface, geometry, tape} = this;
    const {points, radius, dart} = geometry;
    const message = tape.run.messages[other];
    surface.pen.globalAlpha = 1 - age;
    if (kind === Kind.wake || kind === Kind.timer) {
      surface.circle(points[agent], radius * (1 + 0.5 * age) + 4).stroke(Colour.wake, dart / 2);
    } else if (kind === Kind.deliver && message && (age === 0 || message[2] === message[3])) {
      surface.path([points[message[0]], points[agent]]).stroke(tape.colour, dart / 3);
      this.dartPath(geometry.along(message, 1)).fill(tape.colour);
    } else if (kind === Kind.lose && message) {
      const [x, y] = geometry.along(message, 0.9);
      const arm = 0.8 * dart;
      surface.path([[x - arm, y - arm], [x + arm, y + arm]]).stroke(Colour.alarm, dart / 2.5);
      surface.path([[x - arm, y + arm], [x + arm, y - arm]]).stroke(Colour.alarm, dart / 2.5);
    }
    surface.pen.globalAlpha = 1;
  }

  /** @param {number[]} place A point and a direction. */
  dartPath([x, y, dx, dy]) {
    const size = this.geometry.dart;
    return this.surface.path([[1.1, 0], [-0.9, 0.8], [-0.5, 0], [-0.9, -0.8]].map(([on, aside]) =>
      [x + size * (on * dx - aside * dy), y + size * (on * dy + aside * dx)]));
  }

  /** @param {number} agent @param {number} count */
  drawAgent(agent, count) {
    const {surface, geometry: {points, radius}} = this;
    const {error} = this.tape.agentAt(agent, count);
    const isDown = this.tape.isDown([agent, agent], count);
    const centre = points[agent];
    if (this.tape.isAway(agent, count)) {
      surface.circle(centre, radius).fill('#fff');
      surface.stroke(Colour.soft, 1, [1, 3]);
      return;
    }
    if (this.tape.lies(agent, count)) {
      surface.path([[1, 0], [0, 1], [-1, 0], [0, -1]].map((corner) =>
        corner.map((offset, axis) => centre[axis] + (1.42 * radius + 2) * offset))).fill(Colour.alarm);
    }
    surface.circle(centre, radius).fill(isDown ? Colour.crashed : errorColour(error, this.ramp));
    surface.stroke(isDown ? Colour.soft : Colour.ink, radius > 10 ? 1.5 : 1, isDown ? [4, 3] : []);
    if (!isDown && this.tape.isBusy(agent, count)) {
      const tooth = Math.PI * (radius + 2) / 12;
      surface.circle(centre, radius + 2).stroke(Colour.ink, clamp(radius / 4, 2, 5), [tooth, tooth]);
    }
  }

  /** Drawn last, since messages may wait on top of them.
   * @param {number} agent @param {number} count */
  drawWords(agent, count) {
    const {surface, geometry: {points, radius, hasCaptions, middle}} = this;
    const side = points[agent][1] < middle - 1 ? -1 : 1;
    if (this.slowings[agent] > 1) {
      surface.text('slow', [points[agent][0], points[agent][1] - side * (radius + 0.6 * surface.em)],
        {size: 0.8 * surface.em, colour: Colour.alarm, halo: true});
    }
    if (radius < 7) return;
    const {x} = this.tape.agentAt(agent, count);
    const centre = points[agent];
    const label = this.graph.labels[agent];
    const fits = label.length <= 3;
    const size = Math.max(label.length > 2 ? 8 : 10, radius * (label.length > 2 ? 0.8 : 1));
    if (fits) surface.text(label, centre, {size, colour: Colour.ink});
    const name = label.length > 14 ? `${label.slice(0, 13)}…` : label;
    const hasValue = hasCaptions && !this.tape.isAway(agent, count);
    const caption = [...(fits ? [] : [name]), ...(hasValue ? [formatNumber(x[0], 3)] : [])];
    if (caption.length === 0) return;
    surface.text(caption.join(': '), [centre[0], centre[1] + side * (radius + 0.75 * surface.em)],
      {size: (fits ? 0.95 : 0.8) * surface.em, colour: Colour.ink, halo: true});
  }
}
