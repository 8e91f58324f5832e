// The live controls: send all edits so far to an engine, and show the run that comes back.
'use strict';

class LiveDemo {
  /** @param {Player} player @param {Offer} offer @param {Engine} engine */
  constructor(player, offer, engine) {
    this.player = player;
    this.offer = offer;
    this.engine = engine;
    /** Each accepted state of the edits; the last is on show.
     * @type {Edits[]} */
    this.history = [{}];
    this.queue = Promise.resolve();
    this.waiting = 0;
    this.tools = new Tools(player, (change) => this.edit(change));
    /** @param {string[]} names */
    const options = (names) => names.map((name) => [name, name]);
    setOptions('first', options(offer.algorithms));
    setOptions('second', [['nothing', ''], ...options(offer.algorithms)]);
    setOptions('topology', [['as written', ''], ...options(offer.topologies)]);
    setOptions('selection', [['as written', ''], ...options(offer.selections)]);
    this.usualLongestDelay = 20 * offer.delay || 2;
    byId('live').hidden = false;
    byId('copy').hidden = !hasAddress;
    this.connect();
    this.showControls();
    if (location.hash) this.followLink();
  }

  get edits() {
    return this.history[this.history.length - 1];
  }

  connect() {
    /** @param {string} id @param {(value: string) => Edits} change */
    const onChange = (id, change) => byId(id).addEventListener('change', () => {
      const changed = change(inputById(id).value);
      this.edit((edits) => ({...edits, ...changed}));
    });
    const algorithms = () => ({algorithms:
      [...new Set([selectById('first').value, selectById('second').value])].filter(Boolean)});
    onChange('first', algorithms);
    onChange('second', algorithms);
    // The old graph's links are gone, and its agents may have had other names.
    onChange('topology', (value) => ({topology: value || undefined, events: [], graph: [], slow: []}));
    onChange('selection', (value) => ({selection: value || undefined}));
    onChange('loss', (value) => ({loss: Number(value)}));
    onChange('delay', (value) => ({delay: Number(value)}));
    onChange('factor', (value) => ({step: 2 ** Number(value)}));
    byId('live').oninput = () => this.showSliderValues();
    byId('undo').onclick = () => this.undo();
    byId('reset').onclick = () => this.edit(() => ({}));
    byId('save').onclick = () => this.save();
    byId('copy').onclick = () => this.queue.then(() => copyLink(this.edits));
    window.onhashchange = () => this.followLink();
  }

  /** @param {(edits: Edits) => Edits} change */
  edit(change) {
    this.rerun(() => [this.history, JSON.stringify(change(this.edits))]);
  }

  undo() {
    this.rerun(() => {
      const place = Math.max(0, this.history.length - 2);
      return [this.history.slice(0, place), JSON.stringify(this.history[place])];
    });
  }

  followLink() {
    this.rerun(() => [this.history, editsInAddress()], 'The link’s edits were not made');
  }

  /** Edits wait their turn, so each builds on the last one accepted.
   * @param {() => [Edits[], string]} next The history to keep, and the edits that follow it. */
  rerun(next, refusal = 'Not changed') {
    this.waiting++;
    byId('live').setAttribute('aria-busy', 'true');
    this.queue = this.queue.then(async () => {
      const [kept, edits] = next();
      const replay = await this.engine(edits);
      this.offer = /** @type {Offer} */ (replay.live);
      this.history = [...kept, this.offer.edits];
      setText(byId('refusal'), '');
      byId('link').hidden = true;
      this.player.load(replay, kept.length > 0 ? this.player.scene.tapes : []);
      putInAddress(this.edits);
    }).catch((error) => setText(byId('refusal'), `${refusal}: ${error.message}`)).then(() => {
      if (--this.waiting === 0) this.showControls();
    });
  }

  showControls() {
    const {edits, offer} = this;
    const [first, second = ''] = this.player.scene.replay.runs.map((run) => run.label);
    const longest = Math.max(this.usualLongestDelay, offer.delay);
    Object.assign(inputById('delay'), {max: longest, step: longest / 100});
    const values = {first, second, topology: edits.topology || '', selection: edits.selection || '',
      loss: offer.loss, delay: offer.delay, factor: Math.log2(edits.step || 1)};
    for (const [id, value] of Object.entries(values)) inputById(id).value = String(value);
    inputById('undo').disabled = this.history.length === 1;
    inputById('reset').disabled = Object.keys(edits).length === 0;
    byId('live').setAttribute('aria-busy', 'false');
    this.showSliderValues(offer.loss, offer.delay, edits.step || 1);
    this.tools.show();
  }

  /** A link can give values that lie between a slider's steps, or beyond its end. */
  showSliderValues(loss = inputById('loss').valueAsNumber, delay = inputById('delay').valueAsNumber,
    factor = 2 ** inputById('factor').valueAsNumber) {
    setText(byId('loss-value'), `${formatNumber(100 * loss, 3)}%`);
    setText(byId('delay-value'), formatNumber(delay, 3));
    setText(byId('factor-value'), `× ${formatNumber(factor, 2)}`);
  }

  save() {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([this.offer.scenario], {type: 'application/yaml'}));
    link.download = 'edited-scenario.yaml';
    link.click();
    URL.revokeObjectURL(link.href);
  }
}
