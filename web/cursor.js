// The one time cursor that all runs share. Several events may have the same time, so it also
// counts how many of each run have happened.
'use strict';

class Cursor {
  /** @param {Tape[]} tapes @param {number} from @param {number} end */
  constructor(tapes, from, end) {
    this.runs = tapes.map((tape) => tape.run);
    this.from = from;
    this.end = end;
    this.time = from;
    this.counts = this.runs.map(({focus}) => focus + 1);
    /** Whether it rests on an event, rather than between two. */
    this.isOnEvent = false;
    this.restOnLastEvent();
  }

  get isAtEnd() {
    return this.time >= this.end && this.nextRun() < 0;
  }

  /** The run with the next event, or -1. At equal times the first run goes first. */
  nextRun() {
    const times = this.runs.map(({events}, run) => (events[this.counts[run]] || [Infinity])[0]);
    const next = Math.min(...times);
    return next === Infinity ? -1 : times.indexOf(next);
  }

  /** The run with the latest event so far, or -1. */
  lastRun() {
    const times = this.runs.map(({events}, run) => (events[this.counts[run] - 1] || [-1])[0]);
    const last = Math.max(...times);
    return last < 0 ? -1 : times.lastIndexOf(last);
  }

  /** @param {number} time */
  seek(time) {
    this.time = clamp(time, this.from, this.end);
    // Events' times are rounded, so the last may seem to lie past the end.
    const limit = time >= this.end ? Infinity : time > this.from ? time : -1;
    this.counts = this.runs.map(({events}) =>
      countWhile(events.length, (i) => events[i][0] <= limit));
    this.isOnEvent = false;
  }

  stepOn() {
    const run = this.nextRun();
    if (run < 0) return this.seek(this.end);
    this.counts[run]++;
    this.restOnLastEvent();
  }

  stepBack() {
    const run = this.lastRun();
    if (run >= 0 && this.isOnEvent) this.counts[run]--;
    this.restOnLastEvent();
  }

  restOnLastEvent() {
    const run = this.lastRun();
    this.isOnEvent = run >= 0;
    this.time = run < 0 ? this.from : this.runs[run].events[this.counts[run] - 1][0];
  }
}
