// Where a graph's agents, links and messages lie on a surface.
'use strict';

const MOST_AGENTS_WITH_CAPTIONS = 12;

/** @param {number[]} a @param {number[]} b */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @param {number[]} point @param {number[]} a @param {number[]} b */
function distanceToSegment(point, a, b) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const along = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy || 1);
  const share = clamp(along, 0, 1);
  return distance(point, [a[0] + share * dx, a[1] + share * dy]);
}

/** The index of the least distance, or -1 if none is within reach.
 * @param {number[]} distances @param {number} reach */
function nearest(distances, reach) {
  const [least] = extent(distances);
  return least <= reach ? distances.indexOf(least) : -1;
}

class Geometry {
  /** @param {Graph} graph @param {Surface} surface */
  constructor({positions, edges}, {width, height, em}) {
    const room = Math.min(width, height) / Math.sqrt(positions.length);
    const largest = clamp(0.19 * room, 3, 1.6 * em);
    this.hasCaptions = positions.length <= MOST_AGENTS_WITH_CAPTIONS;
    const margin = largest + (this.hasCaptions ? 1.25 : 0.5) * em;
    const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
      extent(positions.map((position) => position[axis])));
    const scale = Math.min((width - 2 * margin) / (right - left || 1e-9),
      (height - 2 * margin) / (top - bottom || 1e-9));
    this.points = positions.map(([x, y]) => [
      width / 2 + scale * (x - (left + right) / 2), height / 2 - scale * (y - (bottom + top) / 2)]);
    // Agents shrink to leave room for messages on a typical link.
    const typical = median(edges.map(([a, b]) => distance(this.points[a], this.points[b])));
    this.radius = clamp(0.23 * typical || largest, largest / 2, largest);
    this.middle = height / 2;
    this.dart = clamp(0.45 * this.radius, 4, 0.65 * em);
  }

  /** A point between two agents' rims. Each direction has its own lane, so that crossing messages
   * do not hide each other.
   * @param {number[]} pair @param {number} share */
  along([from, to], share) {
    const [a, b] = [this.points[from], this.points[to]];
    const length = distance(a, b) || 1;
    const [dx, dy] = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
    const rim = Math.min(this.radius + this.dart, 0.4 * length);
    const gone = rim + share * (length - 2 * rim);
    const lane = 0.4 * this.dart;
    return [a[0] + gone * dx - lane * dy, a[1] + gone * dy + lane * dx, dx, dy];
  }

  /** An open one, to tell it from a message, at the receiver's rim.
   * @param {number[]} pair */
  arrowhead(pair) {
    const [, , dx, dy] = this.along(pair, 1);
    const [x, y] = this.points[pair[1]];
    return [[1, 0.55], [0, 0], [1, -0.55]].map(([back, aside]) => {
      const [away, across] = [this.radius + 2 + 1.3 * this.dart * back, 1.3 * this.dart * aside];
      return [x - away * dx - across * dy, y - away * dy + across * dx];
    });
  }

  /** A message without delay stands halfway, as all on their way do when motion is unwelcome.
   * @param {number[]} message @param {number} time @param {?string} waitsFor */
  ofMessage(message, time, waitsFor) {
    if (waitsFor) return this.along(message, waitsFor === 'link' ? 0 : 1);
    const [, , sent, arrives, , , queued] = message;
    const departs = sent + queued;
    const isStill = orInfinity(arrives) <= departs || reducedMotion.matches;
    return this.along(message,
      isStill ? 0.5 : clamp((time - departs) / (orInfinity(arrives) - departs), 0, 1));
  }
}
