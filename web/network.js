// One run's network at the cursor.
'use strict';

const GLOW_SECONDS = 0.45;
const MOST_GLOWS = 60;
const MOST_MESSAGES_DRAWN = 2000;

/**
 * @typedef {{count: number, time: number, glow: number, isCurrent: boolean,
 *   subject: ?Subject, hovered: ?Subject}} Moment
 * An event stays marked for the time `glow`; `isCurrent` marks the run's last event alone.
 */

class NetworkView {
  /** @param {HTMLCanvasElement} canvas @param {Graph} graph @param {Tape} tape
   * @param {number} worst The error that gets the warmest colour. */
  constructor(canvas, graph, tape, worst) {
    this.surface = new Surface(canvas);
    this.graph = graph;
    this.tape = tape;
    this.worst = worst;
    this.geometry = new Geometry(graph, this.surface);
  }

  fit() {
    this.surface.fit();
    this.geometry = new Geometry(this.graph, this.surface);
  }

  /** @param {number[]} point @param {Moment} moment @returns {?Subject} */
  subjectAt(point, {count, time, glow}) {
    const {tape, geometry, graph: {edges}} = this;
    const {points, radius, dart} = geometry;
    const agent = nearest(points.map((centre) => distance(point, centre)), radius + 2);
    if (agent >= 0) return {pair: [agent, agent]};
    const flying = tape.inFlight(count, time);
    const message = nearest(flying.map((index) =>
      distance(point, geometry.ofMessage(tape.run.messages[index], time))), dart + 4);
    // During play, a passing message must not steal a click that was aimed at its link.
    if (message >= 0 && glow === 0) return {tape, message: flying[message]};
    const link = nearest(edges.map(([a, b]) => distanceToSegment(point, points[a], points[b])), 14);
    return link >= 0 ? {pair: edges[link]} : null;
  }

  /** @param {Moment} moment */
  draw(moment) {
    const {surface, tape} = this;
    const {count, time} = moment;
    surface.clear();
    this.highlight(moment.hovered, time, 0.15);
    this.highlight(moment.subject, time, 0.35);
    this.drawLinks(count);
    this.drawRecentEvents(moment);
    this.graph.ids.forEach((_, agent) => this.drawAgent(agent, count));
    for (const index of tape.inFlight(count, time).slice(-MOST_MESSAGES_DRAWN)) {
      const message = tape.run.messages[index];
      this.dartPath(this.geometry.ofMessage(message, time))
        .fill(tape.isDown(message, count) ? Colour.link : Colour.ink);
    }
  }

  /** @param {?Subject} subject @param {number} time @param {number} strength */
  highlight(subject, time, strength) {
    if (!subject) return;
    const {surface, geometry: {points, radius, dart}} = this;
    surface.pen.globalAlpha = strength;
    if ('pair' in subject) {
      const [a, b] = subject.pair;
      if (a === b) surface.circle(points[a], radius + 9).fill(Colour.focus);
      else surface.path([points[a], points[b]]).stroke(Colour.focus, 12);
    } else if (subject.tape === this.tape) {
      const message = this.tape.run.messages[subject.message];
      surface.circle(this.geometry.ofMessage(message, time), dart + 7).fill(Colour.focus);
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
      else surface.stroke(Colour.link, width);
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
    const {surface, geometry: {points, radius, hasCaptions, middle}} = this;
    const {error, x} = this.tape.agentAt(agent, count);
    const isDown = this.tape.isDown([agent, agent], count);
    const centre = points[agent];
    surface.circle(centre, radius).fill(isDown ? Colour.crashed : errorColour(error, this.worst));
    surface.stroke(isDown ? Colour.soft : Colour.ink, radius > 10 ? 1.5 : 1, isDown ? [4, 3] : []);
    if (radius < 8) return;
    const label = this.graph.labels[agent];
    const fits = label.length <= 3;
    const size = Math.max(label.length > 2 ? 8 : 10, radius * (label.length > 2 ? 0.8 : 1));
    if (fits) surface.text(label, centre, {size, colour: Colour.ink});
    const name = label.length > 14 ? `${label.slice(0, 13)}…` : label;
    const caption = [...(fits ? [] : [name]), ...(hasCaptions ? [formatNumber(x[0], 3)] : [])];
    if (caption.length === 0) return;
    const side = centre[1] < middle - 1 ? -1 : 1;
    surface.text(caption.join(': '), [centre[0], centre[1] + side * (radius + 0.75 * surface.em)],
      {size: (fits ? 0.95 : 0.8) * surface.em, colour: Colour.ink, halo: true});
  }
}
