// Plays a scene: keeps the clock and the choice of subject, and draws when either changes.
'use strict';

/** A speed at which a typical message is in sight for half a second, as far as the run then takes
 * between 45 seconds and five minutes.
 * @param {Cursor} cursor */
function usualSpeed({from, end, runs: [{messages}]}) {
  const delay = median(messages.map(([, , sent, arrives]) => arrives - sent));
  const span = end - from || 1;
  return clamp(2 * delay || Infinity, span / 300, span / 45);
}

class Player {
  /** @param {Replay} replay */
  constructor(replay) {
    this.scene = new Scene(replay, []);
    this.isPlaying = false;
    /** Simulated time per second. */
    this.speed = usualSpeed(this.scene.cursor);
    /** @type {?Subject} */
    this.subject = null;
    /** @type {?Subject} */
    this.hovered = null;
    this.onInspect = () => {};
    this.lastFrame = 0;
    this.isFrameDue = false;
    this.scene.fit();
    new ResizeObserver(() => {
      this.scene.fit();
      this.draw();
    }).observe(byId('runs'));
  }

  /** Shows new data at the same time.
   * @param {Replay} replay @param {Tape[]} earlier */
  load(replay, earlier) {
    const {time} = this.scene.cursor;
    const {subject, scene: {replay: {graph: {ids}}}} = this;
    this.scene = new Scene(replay, earlier);
    this.scene.cursor.seek(time);
    this.scene.fit();
    this.hovered = null;
    // Agents change places when one is added or removed.
    this.inspect(subject && 'pair' in subject ?
      {pair: subject.pair.map((agent) => replay.graph.ids.indexOf(ids[agent]))} : null);
  }

  /** @param {?Subject} subject */
  inspect(subject) {
    const list = selectById('subject');
    list.value = subject && 'pair' in subject ? pairKey(subject.pair) : '';
    // It may not be in the edited graph.
    this.subject = list.selectedIndex < 0 ? null : subject;
    if (!this.subject) list.value = '';
    this.onInspect();
    this.draw();
  }

  /** Pauses and moves the cursor.
   * @param {(cursor: Cursor) => void} movement */
  move(movement) {
    this.isPlaying = false;
    movement(this.scene.cursor);
    this.draw();
  }

  togglePlay() {
    const {cursor} = this.scene;
    this.isPlaying = !this.isPlaying;
    if (this.isPlaying && cursor.isAtEnd) cursor.seek(cursor.from);
    this.lastFrame = performance.now();
    this.draw();
  }

  /** @param {number} now */
  advance(now) {
    this.isFrameDue = false;
    if (!this.isPlaying) return;
    const {cursor} = this.scene;
    // A hidden tab gets no frames, and should not leap on its return.
    cursor.seek(cursor.time + this.speed * clamp((now - this.lastFrame) / 1000, 0, 0.25));
    this.lastFrame = now;
    this.isPlaying = !cursor.isAtEnd;
    this.draw();
  }

  /** @param {number} run @returns {Moment} */
  moment(run) {
    const {cursor} = this.scene;
    return {count: cursor.counts[run], time: cursor.time, subject: this.subject,
      hovered: this.hovered, glow: this.isPlaying ? GLOW_SECONDS * this.speed : 0,
      isCurrent: !this.isPlaying && !(cursor.isAtEnd && !cursor.isOnEvent) && cursor.lastRun() === run};
  }

  draw() {
    const {scene, isPlaying} = this;
    scene.networks.forEach((view, run) => view.draw(this.moment(run)));
    scene.estimates.forEach((plot) => plot.draw(this.subject));
    scene.errors.draw();
    scene.showStatuses();
    showSubject(scene, this.subject);
    showTransport(this);
    setText(byId('story'), isPlaying ? 'Pause or step to read what each event does.' : scene.story());
    if (isPlaying && !this.isFrameDue) {
      this.isFrameDue = true;
      requestAnimationFrame((now) => this.advance(now));
    }
  }
}
