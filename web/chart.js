// Curves against time: strong up to the cursor, pale beyond it.
'use strict';

/**
 * @typedef {{times: number[], values: number[], end: number, colour: string, width: number,
 *   dashes?: number[]}} Curve A step function, with a gap at NaN.
 *   A dashed one is a backdrop, which never pales.
 * @typedef {{low: number, high: number, ticks: number[], label: (tick: number) => string}} Scale
 */

/** About `count` round numbers in a range.
 * @param {number} low @param {number} high @param {number} count */
function roundTicks(low, high, count, least = 0) {
  const rough = Math.max((high - low) / count, least);
  if (!(rough > 0)) return [low];
  const unit = 10 ** Math.floor(Math.log10(rough));
  const gap = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) || 10);
  const first = Math.ceil(low / gap);
  return Array.from({length: Math.floor(high / gap) - first + 1}, (_, i) => (first + i) * gap);
}

class Chart {
  /** @param {HTMLCanvasElement} canvas @param {Cursor} cursor @param {Scale} scale
   * @param {Curve[]} curves */
  constructor(canvas, cursor, scale, curves) {
    this.surface = new Surface(canvas);
    // Curves are drawn once, so that a frame costs the same however long the run is.
    this.past = new Surface(document.createElement('canvas'));
    this.future = new Surface(document.createElement('canvas'));
    this.cursor = cursor;
    this.scale = scale;
    this.curves = curves;
    this.box = {left: 0, right: 1, top: 0, bottom: 1};
  }

  /** @param {number} time */
  x(time) {
    const {box: {left, right}, cursor: {from, end}} = this;
    return left + (right - left) * (time - from) / (end - from || 1);
  }

  /** @param {number} value */
  y(value) {
    const {box: {top, bottom}, scale: {low, high}} = this;
    return bottom - (bottom - top) * clamp((value - low) / (high - low), -1, 2);
  }

  /** @param {number} x */
  timeAt(x) {
    const {box: {left, right}, cursor: {from, end}} = this;
    return from + (end - from) * (x - left) / (right - left);
  }

  fit() {
    const {surface, scale} = this;
    surface.fit();
    const {em, width, height} = surface;
    const longest = Math.max(...scale.ticks.map((tick) => scale.label(tick).length));
    this.box = {left: Math.max(2.7, 0.5 * longest + 0.6) * em, right: width - 0.8 * em,
      top: 0.5 * em, bottom: height - 1.3 * em};
    for (const layer of [this.past, this.future]) {
      layer.fit(surface.canvas);
      this.drawAxes(layer);
      layer.pen.beginPath();
      layer.pen.rect(0, this.box.top - 2, width, this.box.bottom - this.box.top + 4);
      layer.pen.clip();
      layer.pen.lineJoin = 'bevel';
    }
    for (const curve of this.curves) this.drawCurve(curve);
    this.future.pen.globalAlpha = 0.3;
    this.future.pen.resetTransform();
    this.future.pen.drawImage(this.past.canvas, 0, 0);
  }

  /** @param {Surface} layer */
  drawAxes(layer) {
    const {box: {left, right, bottom}, scale, cursor} = this;
    for (const tick of scale.ticks) {
      const y = this.y(tick);
      layer.path([[left, y], [right, y]]).stroke(Colour.grid, 1);
      layer.text(scale.label(tick), [left - 6, y], {align: 'right'});
    }
    layer.path([[left, bottom], [right, bottom]]).stroke(Colour.link, 1);
    const below = bottom + 0.8 * layer.em;
    layer.text('time', [0, below], {align: 'left'});
    for (const tick of roundTicks(cursor.from, cursor.end, (right - left) / (3.2 * layer.em))) {
      layer.text(formatNumber(tick, 6), [this.x(tick), below]);
    }
  }

  /** @param {Curve} curve */
  drawCurve({times, values, end, colour, width, dashes}) {
    /** @type {number[][][]} */
    const pieces = [[]];
    /** @param {number} time @param {number} value */
    const stepTo = (time, value) => {
      const points = pieces[pieces.length - 1];
      const [last, x, y] = [points[points.length - 1], this.x(time), this.y(value)];
      if (Number.isNaN(value)) {
        if (last) pieces.push([]);
        if (last) points.push([x, last[1]]);
      } else if (!last) points.push([x, y]);
      else if (x - last[0] > 1) points.push([x, last[1]], [x, y]);
      else if (Math.abs(y - last[1]) > 0.5) points.push([last[0], y]);
    };
    times.forEach((time, i) => stepTo(time, values[i]));
    stepTo(end, values[values.length - 1]);
    for (const points of pieces) {
      this.past.path(points).stroke(colour, width, dashes);
      if (dashes) this.future.path(points).stroke(colour, width, dashes);
    }
  }

  draw() {
    const {surface, box} = this;
    const {pen, canvas: {width, height}} = surface;
    const x = this.x(this.cursor.time);
    const seam = clamp(Math.round(x * devicePixelRatio), 1, width - 1);
    surface.clear();
    pen.save();
    pen.resetTransform();
    pen.drawImage(this.future.canvas, 0, 0);
    pen.clearRect(0, 0, seam, height);
    pen.drawImage(this.past.canvas, 0, 0, seam, height, 0, 0, seam, height);
    pen.restore();
    surface.path([[x, box.top], [x, box.bottom]]).stroke(Colour.ink, 1.5);
  }

  /** Marks a value at the cursor.
   * @param {number} value @param {string} colour */
  mark(value, colour, radius = 5) {
    const y = clamp(this.y(value), this.box.top, this.box.bottom);
    this.surface.circle([this.x(this.cursor.time), y], radius).fill(colour);
    this.surface.stroke(Colour.ink, 1);
  }
}
