// The live demo: sends all edits so far to the engine, and shows the run that comes back.
'use strict';

/**
 * @typedef {{time: number, [action: string]: number | string | string[]}} Fault
 * @typedef {{algorithms?: string[], topology?: string, loss?: number, delay?: number,
 *   step?: number, events: Fault[]}} Edits
 */

/** A failure goes before the wake-ups of its own instant, which the class has already seen. So it
 * is put at the next time that the data's nine digits can tell apart.
 * @param {number} time */
function justAfter(time) {
  return Number((time * (1 + 2e-8) || 1e-9).toPrecision(9));
}

/** @param {Edits} edits @returns {Promise<Replay>} */
async function fetchRun(edits) {
  const request = {method: 'POST', headers: {'Content-Type': 'application/json'}};
  const response = await fetch('/run', {...request, body: JSON.stringify(edits)}).catch(() => {
    throw new Error('the demo does not answer; is gossipsim demo still running?');
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

class LiveDemo {
  /** @param {Player} player @param {Offer} offer */
  constructor(player, offer) {
    this.player = player;
    this.offer = offer;
    /** Each accepted state of the edits; the last is on show.
     * @type {Edits[]} */
    this.history = [{events: []}];
    this.queue = Promise.resolve();
    this.waiting = 0;
    /** @param {string[]} names */
    const options = (names) => names.map((name) => [name, name]);
    setOptions('first', options(offer.algorithms));
    setOptions('second', [['nothing', ''], ...options(offer.algorithms)]);
    setOptions('topology', [['as in the file', ''], ...options(offer.topologies)]);
    const longest = 20 * offer.delay || 2;
    Object.assign(inputById('delay'), {max: longest, step: longest / 100});
    byId('live').hidden = false;
    this.connect();
    this.showControls();
  }

  get edits() {
    return this.history[this.history.length - 1];
  }

  connect() {
    /** @param {string} id @param {(value: string) => Partial<Edits>} change */
    const onChange = (id, change) => byId(id).addEventListener('change', () => {
      const changed = change(inputById(id).value);
      this.edit((edits) => ({...edits, ...changed}));
    });
    const algorithms = () => ({algorithms:
      [...new Set([selectById('first').value, selectById('second').value])].filter(Boolean)});
    onChange('first', algorithms);
    onChange('second', algorithms);
    onChange('loss', (value) => ({loss: Number(value)}));
    onChange('delay', (value) => ({delay: Number(value)}));
    onChange('factor', (value) => ({step: 2 ** Number(value)}));
    byId('topology').onchange = () => {
      const topology = selectById('topology').value || undefined;
      // The old graph's links are gone, and its agents may have had other names.
      this.edit((edits) => ({...edits, topology, events: []}));
    };
    byId('live').oninput = () => this.showSliderValues();
    byId('undo').onclick = () =>
      this.rerun(() => this.history.slice(0, Math.max(1, this.history.length - 1)));
    byId('reset').onclick = () => this.rerun(() => this.history.slice(0, 1));
    byId('save').onclick = () => this.save();
    byId('break').onclick = () => {
      const {subject} = this.player;
      if (subject && 'pair' in subject) this.toggle(subject.pair);
    };
  }

  /** Cuts or repairs a link, or crashes or revives an agent.
   * @param {number[]} pair */
  toggle(pair) {
    const {scene} = this.player;
    const time = justAfter(scene.cursor.time);
    if (time >= scene.cursor.end) {
      return setText(byId('refusal'), 'The run is over. Move the time back, and try again.');
    }
    const [a, b] = pair.map((agent) => scene.replay.graph.ids[agent]);
    const action = `${a === b ? 'agent' : 'link'}_${isDownNow(scene, pair) ? 'up' : 'down'}`;
    scene.cursor.seek(time);
    this.edit((edits) => ({...edits, events: [...edits.events, {time, [action]: a === b ? a : [a, b]}]}));
  }

  /** @param {(edits: Edits) => Edits} change */
  edit(change) {
    this.rerun(() => [...this.history, change(this.edits)]);
  }

  /** Edits wait their turn, so each builds on the last one accepted.
   * @param {() => Edits[]} nextHistory */
  rerun(nextHistory) {
    this.waiting++;
    byId('live').setAttribute('aria-busy', 'true');
    this.queue = this.queue.then(async () => {
      const history = nextHistory();
      const replay = await fetchRun(history[history.length - 1]);
      this.history = history;
      this.offer = /** @type {Offer} */ (replay.live);
      setText(byId('refusal'), '');
      this.player.load(replay, history.length > 1 ? this.player.scene.tapes : []);
    }).catch((error) => setText(byId('refusal'), `Not changed: ${error.message}`)).then(() => {
      if (--this.waiting === 0) this.showControls();
    });
  }

  showControls() {
    const {edits, offer} = this;
    const [first, second = ''] = this.player.scene.replay.runs.map((run) => run.label);
    const values = {first, second, topology: edits.topology || '', loss: offer.loss,
      delay: offer.delay, factor: Math.log2(edits.step || 1)};
    for (const [id, value] of Object.entries(values)) inputById(id).value = String(value);
    inputById('undo').disabled = inputById('reset').disabled = this.history.length === 1;
    byId('live').setAttribute('aria-busy', 'false');
    this.showSliderValues();
  }

  showSliderValues() {
    setText(byId('loss-value'), `${Math.round(100 * inputById('loss').valueAsNumber)}%`);
    setText(byId('delay-value'), formatNumber(inputById('delay').valueAsNumber, 3));
    setText(byId('factor-value'), `× ${formatNumber(2 ** inputById('factor').valueAsNumber, 2)}`);
  }

  save() {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([this.offer.scenario], {type: 'application/yaml'}));
    link.download = 'edited-scenario.yaml';
    link.click();
    URL.revokeObjectURL(link.href);
  }
}
