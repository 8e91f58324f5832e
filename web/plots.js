// The two kinds of chart: the runs' errors, and one run's estimates.
'use strict';

/** @param {number} exponent */
function powerOfTen(exponent) {
  if (exponent === 0) return '1';
  return `10${[...String(exponent)].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)] || '⁻').join('')}`;
}

/** A step function that has its first value from the start, and the others from the listed events.
 * @param {Tape} tape @param {number[]} indexes @param {number} from @param {number[]} values */
function series({run: {events, end}}, indexes, from, values) {
  return {times: [from, ...indexes.map((i) => events[i][0])], end, values: values.map(orInfinity)};
}

/** Its first coordinate at the start, and after so many of its changes.
 * @param {Tape} tape @param {number} agent */
function pathOf(tape, agent, most = Infinity) {
  return [undefined, ...tape.changesOf[agent].slice(0, most)].map((i) => tape.agentAfter(agent, i).x[0]);
}

class ErrorPlot extends Chart {
  /** @param {HTMLCanvasElement} canvas @param {Cursor} cursor @param {Tape[]} tapes
   * @param {Tape[]} earlier The runs before the last edit.
   * @param {number} decades The least that it spans, so that slow progress looks slow. */
  constructor(canvas, cursor, tapes, earlier, decades) {
    /** @param {Tape} tape @returns {Curve} */
    const curveOf = (tape) => {
      const errors = series(tape, tape.changes, cursor.from,
        [tape.run.start.error, ...tape.changes.map((i) => tape.run.events[i][4])]);
      return {...errors, values: errors.values.map(Math.log10), colour: tape.colour, width: 2.5};
    };
    const curves = [
      ...earlier.map((tape) => ({...curveOf(tape), colour: '#8a93a5', width: 1.5, dashes: [5, 4]})),
      ...tapes.map(curveOf)];
    const [least, most] = extent(curves.flatMap((curve) => extent(curve.values)));
    const high = least <= most ? Math.floor(most) + 1 : 0;
    const low = Math.min(Math.floor(least), high - decades);
    super(canvas, cursor, {low, high, ticks: roundTicks(low, high, 5, 1), label: powerOfTen}, curves);
    this.tapes = tapes;
  }

  draw() {
    super.draw();
    this.tapes.forEach((tape, run) =>
      this.mark(Math.log10(tape.errorAt(this.cursor.counts[run])), tape.colour));
  }
}

/** One scale for all runs. It stops at a few times the early spread, or a run that blows up would
 * flatten everything else.
 * @param {Tape[]} tapes @returns {Scale} */
function estimateScale(tapes) {
  const optima = tapes.flatMap((tape) => tape.allEpochs.map((epoch) => epoch.optimum[0]));
  /** @param {number} most How many changes of each agent count. */
  const range = (most) => extent([...optima, ...tapes.flatMap((tape) =>
    tape.changesOf.flatMap((_, agent) => extent(pathOf(tape, agent, most))))]);
  const [[earlyLow, earlyHigh], [least, most]] = [range(1), range(Infinity)];
  const spread = earlyHigh - earlyLow || Math.abs(optima[0]) || 1;
  const low = Math.max(least, earlyLow - spread) - 0.08 * spread;
  const high = Math.min(most, earlyHigh + spread) + 0.08 * spread;
  return {low, high, ticks: roundTicks(low, high, 5), label: (tick) => formatNumber(tick, 6)};
}

class EstimatePlot extends Chart {
  /** @param {HTMLCanvasElement} canvas @param {Cursor} cursor @param {Scale} scale
   * @param {NetworkView} view */
  constructor(canvas, cursor, scale, view) {
    const {tape} = view;
    const width = tape.changesOf.length > 30 ? 0.7 : 1.3;
    const optima = tape.allEpochs.flatMap((epoch) => epoch.optimum.slice(0, 1));
    const moves = {...series(tape, [...tape.epochs.keys()], cursor.from, optima), end: cursor.end};
    super(canvas, cursor, scale, [
      ...tape.changesOf.map((changes, agent) => ({width,
        colour: tape.lies(agent, Infinity) ? Colour.alarm : tape.colour,
        ...series(tape, changes, cursor.from, pathOf(tape, agent).map((x, k) =>
          (tape.isAway(agent, k > 0 ? changes[k - 1] + 1 : 0) ? NaN : x)))})),
      ...(optima.length > 0 ? [{...moves, colour: Colour.ink, width: 1.5, dashes: [6, 5]}] : [])]);
    this.view = view;
  }

  /** @param {?Subject} subject */
  draw(subject = null) {
    super.draw();
    const {surface, cursor, view: {tape, ramp}} = this;
    const count = cursor.counts[cursor.runs.indexOf(tape.run)];
    const [optimum] = tape.epochAt(count).optimum;
    const y = this.y(optimum);
    if (Number.isFinite(optimum)) {
      surface.text(`optimum ${formatNumber(optimum)}`, [this.box.right, y + (y < 30 ? 12 : -12)],
        {align: 'right', colour: Colour.ink, halo: true});
    }
    /** @param {number} agent @param {number} radius */
    const markAgent = (agent, radius) => {
      const {error, x} = tape.agentAt(agent, count);
      if (!tape.isAway(agent, count)) this.mark(orInfinity(x[0]), errorColour(error, ramp), radius);
    };
    tape.changesOf.forEach((_, agent) => markAgent(agent, 4));
    if (subject && 'pair' in subject) subject.pair.forEach((agent) => markAgent(agent, 7));
  }
}
