// Everything that is built from one set of data: its tapes, cursor, views and headings.
'use strict';

/** @param {Replay} replay */
function showHeadings(replay) {
  const {name, lesson, notes, live, dimension} = replay;
  const {title, meaning, best, worst} = measureOf(replay);
  for (const [id, text] of Object.entries({measure: title, meaning, best, worst})) setText(byId(id), text);
  byId('error').setAttribute('aria-label', `${title} against time`);
  document.title = `${name} · gossipsim`;
  setText(byId('name'), name);
  setText(byId('caption'), (lesson && lesson.caption) || '');
  setText(byId('question'), (lesson && lesson.question) || '');
  setText(byId('coordinate'), dimension > 1 ? `first of ${dimension} coordinates` : '');
  byId('ramp').style.background =
    `linear-gradient(to right, ${ERROR_RAMP.map((channels) => `rgb(${channels})`)})`;
  byId('notes').textContent = '';
  for (const note of [...notes, ...(live ? live.warnings : [])]) {
    setText(addChild(byId('notes'), 'li'), note);
  }
}

/** @param {Run} run @param {string} colour */
function addRunPanel({label}, colour) {
  byId('runs').append(/** @type {HTMLTemplateElement} */ (byId('run')).content.cloneNode(true));
  const panel = /** @type {HTMLElement} */ (byId('runs').lastElementChild);
  const [heading, canvas] = [panel.getElementsByTagName('span')[0], panel.getElementsByTagName('canvas')[0]];
  setText(heading, label);
  heading.style.color = colour;
  canvas.setAttribute('aria-label', `The network under ${label}`);
  return canvas;
}

/** @param {Run} run */
function addEstimatePanel({label}) {
  const frame = addChild(byId('estimates'), 'div');
  frame.className = 'frame';
  const canvas = frame.appendChild(document.createElement('canvas'));
  canvas.setAttribute('role', 'img');
  canvas.setAttribute('aria-label', `Estimates against time under ${label}`);
  return canvas;
}

/** First updates count too, since agents may happen to start at the optimum.
 * @param {Tape[]} tapes */
function worstEarlyError(tapes) {
  const errors = tapes.flatMap((tape) => tape.changesOf.flatMap(([first = 0], agent) =>
    [0, first + 1].map((count) => tape.agentAt(agent, count).error)));
  return extent(errors)[1] || 1;
}

class Scene {
  /** @param {Replay} replay @param {Tape[]} earlier The runs before the last edit. */
  constructor(replay, earlier) {
    const {runs, graph, from} = replay;
    this.replay = replay;
    this.wording = new Wording(replay);
    const {measure} = this.wording;
    this.tapes = runs.map((run, i) => new Tape(run, Colour.runs[i], replay));
    const end = Math.max(...[...this.tapes, ...earlier].map((tape) => tape.run.end));
    this.cursor = new Cursor(this.tapes, from, end);

    showHeadings(replay);
    listSubjects(graph, this.wording);
    const epochs = this.tapes.flatMap((tape) => tape.allEpochs);
    byId('key-absent').hidden = !replay.changing;
    byId('key-away').hidden = !epochs.some((epoch) => epoch.absent.length > 0);
    byId('key-liar').hidden = !epochs.some((epoch) => epoch.liars.length > 0);
    byId('key-busy').hidden = !this.tapes.some((tape) => tape.hasWork);
    byId('key-waiting').hidden = !this.tapes.some((tape) => tape.hasWaiting);
    byId('numbers').hidden = graph.ids.length > MOST_AGENTS_WITH_CAPTIONS;
    byId('before').hidden = earlier.length === 0;
    byId('runs').textContent = byId('estimates').textContent = '';
    const ramp = {worst: worstEarlyError(this.tapes), decades: measure.decades};
    const slowings = graph.ids.map((id) => slowingOf(replay.live, id));
    this.networks = this.tapes.map((tape) =>
      new NetworkView(addRunPanel(tape.run, tape.colour), graph, tape, ramp, slowings));
    const scale = estimateScale(this.tapes);
    this.estimates = this.networks.map((view) =>
      new EstimatePlot(addEstimatePanel(view.tape.run), this.cursor, scale, view));
    this.errors = new ErrorPlot(/** @type {HTMLCanvasElement} */ (byId('error')), this.cursor,
      this.tapes, earlier, measure.decades - 1);
  }

  fit() {
    for (const view of [...this.networks, ...this.estimates, this.errors]) view.fit();
  }

  showStatuses() {
    const {cursor} = this;
    byId('runs').querySelectorAll('.status').forEach((status, run) => {
      const {final, end} = cursor.runs[run];
      const hasEnded = cursor.time >= end && end < cursor.end;
      const state = cursor.time >= end && final && final.status === 'diverged' ? 'diverged · ' :
        hasEnded ? 'ended · ' : '';
      const error = formatNumber(this.tapes[run].errorAt(cursor.counts[run]), 3);
      setText(status, `${state}${this.wording.measure.name} ${error}`);
    });
  }

  /** What just happened. */
  story() {
    const {cursor, tapes, wording} = this;
    const run = cursor.lastRun();
    if (cursor.isAtEnd && !cursor.isOnEvent) {
      return cursor.runs.map((each) => wording.ending(each)).join(' ');
    }
    if (run < 0) return 'Press Play to watch, or Step to follow one event at a time.';
    const prefix = tapes.length > 1 ? `${tapes[run].run.label}: ` : '';
    return prefix + wording.event(tapes[run], cursor.counts[run] - 1);
  }
}
