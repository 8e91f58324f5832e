// The data that the engine hands over; see docs/replay-format.md.
'use strict';

/**
 * @typedef {{ids: string[], labels: string[], positions: number[][], edges: number[][],
 *   arrows?: number[][]}} Graph
 * @typedef {{optimum: number[], agents: number[][], absent: number[], liars: number[]}} Epoch
 * @typedef {{label: string, end: number, events: number[][], messages: number[][], words: string[],
 *   focus: number, start: Epoch & {error: number, down: number[][], present: number[][],
 *     busy: number[], waiting: number[]}, epochs: (Epoch & {event: number})[],
 *   final: ?{status: string, error: number}}} Run
 * @typedef {{time: number, [action: string]: number | string | string[]}} Fault
 * @typedef {{[action: string]: string | string[]}} GraphChange
 * @typedef {{algorithms?: string[], topology?: string, selection?: string, loss?: number,
 *   delay?: number, step?: number, graph?: GraphChange[], slow?: [string, number][],
 *   events?: Fault[]}} Edits
 * @typedef {{algorithms: string[], topologies: string[], selections: string[], reshapes: boolean,
 *   edits: Edits, loss: number, delay: number, warnings: string[], scenario: string}} Offer
 * @typedef {{name: string, lesson: ?{caption?: string, question?: string}, notes: string[],
 *   graph: Graph, changing: boolean, dimension: number, optimum: number[], from: number,
 *   runs: Run[], live: ?Offer}} Replay
 */

/**
 * What is being inspected: a link [a, b], an agent [a, a], or a message of one run.
 * @typedef {{pair: number[]} | {tape: Tape, message: number}} Subject
 */

const Kind = {
  wake: 0, deliver: 2, lose: 3, linkDown: 4, linkUp: 5, agentDown: 6, agentUp: 7, timer: 8,
  busy: 9, done: 10, abandon: 11, wait: 12, linkAbsent: 15, linkPresent: 16,
  leave: 17, join: 18, lie: 19, newCosts: 20, notice: 21};

/** JSON has no infinity, so an overflow arrives as null.
 * @param {?number} value */
function orInfinity(value) {
  return value === null ? Infinity : value;
}

/**
 * How many of the indexes below `length` pass a test that holds up to some index and never after.
 * @param {number} length @param {(index: number) => boolean} passes
 */
function countWhile(length, passes) {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @param {number} value @param {number} low @param {number} high */
function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

/** @param {number[]} values */
function median(values) {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** The least and the greatest of the finite values.
 * @param {number[]} values */
function extent(values) {
  const finite = values.filter(Number.isFinite);
  return [finite.reduce((a, b) => Math.min(a, b), Infinity),
    finite.reduce((a, b) => Math.max(a, b), -Infinity)];
}
