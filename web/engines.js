// The two ways to rerun a scenario: the demo's server, and the engine inside a live page.
'use strict';

/**
 * Takes edits as JSON text. Only one call is open at a time.
 * @typedef {(edits: string) => Promise<Replay>} Engine
 * @typedef {{worker: string, module: string, setup: string}} Cargo
 */

/** @type {Engine} */
async function askServer(edits) {
  const request = {method: 'POST', headers: {'Content-Type': 'application/json'}, body: edits};
  const response = await fetch('/run', request).catch(() => {
    throw new Error('the demo does not answer; is gossipsim demo still running?');
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @param {Cargo} cargo @returns {Engine} */
function engineInWorker({worker: code, module, setup}) {
  const address = URL.createObjectURL(new Blob([code], {type: 'text/javascript'}));
  /** @type {?Worker} */
  let running = null;
  return (edits) => new Promise((resolve, reject) => {
    if (!running) {
      running = new Worker(address);
      running.postMessage({module, setup});
    }
    const worker = running;
    /** After a failure its memory cannot be trusted, so the next edit starts a new one.
     * @param {string} cause */
    const fail = (cause) => {
      worker.terminate();
      running = null;
      reject(new Error(`the engine stopped: ${cause}`));
    };
    worker.onerror = (event) => fail(event.message || 'this browser does not let it start');
    worker.onmessage = ({data}) => {
      if ('failure' in data) fail(data.failure);
      else if ('refusal' in data) reject(new Error(data.refusal));
      else resolve(JSON.parse(data.answer));
    };
    worker.postMessage(edits);
  });
}
