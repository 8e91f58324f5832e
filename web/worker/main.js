// Runs the engine of a live page, away from the thread that draws; see sim/browser/entry_points.cpp.
'use strict';

/**
 * @typedef {{HEAPU8: Uint8Array, _resize_buffer: (size: number) => void, _buffer_data: () => number,
 *   _buffer_size: () => number, _take_setup: () => number, _take_edits: () => number}} Exports
 * @typedef {{loadEngine: (options: {wasmBinary: ArrayBuffer}) => Promise<Exports>,
 *   DecompressionStream: new (format: string) => TransformStream}} Globals
 */

const globals = /** @type {Globals} */ (/** @type {unknown} */ (self));
/** @type {?Promise<Exports>} */
let started = null;

/** @param {string} packed Gzip, in base 64. */
async function unpack(packed) {
  const binary = atob(packed);
  const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
  const stream = new Blob([bytes]).stream().pipeThrough(new globals.DecompressionStream('gzip'));
  return new Response(stream).arrayBuffer();
}

/** The memory may grow in any call, so no view of it is kept.
 * @param {Exports} engine @param {() => number} entry @param {string} request */
function call(engine, entry, request) {
  const bytes = new TextEncoder().encode(request);
  engine._resize_buffer(bytes.length);
  engine.HEAPU8.set(bytes, engine._buffer_data());
  const isAccepted = entry();
  const start = engine._buffer_data();
  const text = new TextDecoder().decode(engine.HEAPU8.subarray(start, start + engine._buffer_size()));
  return isAccepted ? {answer: text} : {refusal: text};
}

/** @param {{module: string, setup: string}} cargo */
async function start({module, setup}) {
  const engine = await unpack(module).then((wasmBinary) => globals.loadEngine({wasmBinary})).catch(() => {
    throw new Error('it does not load; the page may be damaged, or the browser older than 2023');
  });
  const {refusal} = call(engine, engine._take_setup, setup);
  if (refusal) throw new Error(refusal);
  return engine;
}

// The first message is the cargo. Each later one is the text of some edits, and gets one reply.
self.onmessage = ({data}) => {
  if (!started) {
    started = start(data);
    return;
  }
  started.then((engine) => call(engine, engine._take_edits, data))
    .catch((error) => ({failure: String(error && error.message || error)}))
    .then((reply) => self.postMessage(reply));
};
