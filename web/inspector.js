// The values of the chosen agent, link or message.
'use strict';

/** Lists the agents and links, for those who cannot point at them.
 * @param {Graph} graph @param {Wording} wording */
function listSubjects(graph, wording) {
  const pairs = [...graph.ids.map((_, agent) => [agent, agent]), ...graph.edges];
  setOptions('subject', [['Inspect…', ''], ...pairs.map((pair) => [wording.pair(pair), pairKey(pair)])]);
}

/** @param {Scene} scene @param {Subject} subject */
function describeSubject({tapes, cursor, wording}, subject) {
  if ('message' in subject) {
    return wording.message(subject.tape, subject.message, cursor.counts[tapes.indexOf(subject.tape)]);
  }
  const [a, b] = subject.pair;
  return tapes.map((tape, run) => {
    const count = cursor.counts[run];
    const isDown = tape.isDown(subject.pair, count);
    const prefix = tapes.length > 1 ? `${tape.run.label}: ` : '';
    if (a !== b) {
      const flying = tape.inFlight(count, cursor.time)
        .filter((index) => pairKey(tape.run.messages[index]) === pairKey(subject.pair));
      const queued = flying.filter((index) => tape.waitsFor(index, count, cursor.time) === 'link');
      const state = isDown ? 'down' : tape.isApart(subject.pair, count) ? 'absent' : 'up';
      return `${prefix}${state}, ${flying.length} in flight` +
        (queued.length > 0 ? `, of which ${queued.length} queued` : '');
    }
    if (tape.isAway(a, count)) return `${prefix}away`;
    const {error, x} = tape.agentAt(a, count);
    const inbox = tape.inFlight(count, cursor.time).filter((index) =>
      tape.run.messages[index][1] === a && tape.waitsFor(index, count, cursor.time) === 'agent');
    return `${prefix}estimate ${wording.vector(x, 6)}, ${wording.measure.name} ${formatNumber(error, 3)}` +
      (tape.lies(a, count) ? ', lies and does not count' : '') +
      (isDown ? ', crashed' : tape.isBusy(a, count) ? ', busy' : '') +
      (inbox.length > 0 ? `, ${inbox.length} waiting` : '');
  }).join('; ');
}

/** Whether a link or agent is down at the cursor. The run that lasts longest knows best.
 * @param {Scene} scene @param {number[]} pair */
function isDownNow({tapes, cursor}, pair) {
  const ends = tapes.map((tape) => tape.run.end);
  const run = ends.indexOf(Math.max(...ends));
  return tapes[run].isDown(pair, cursor.counts[run]);
}

/** @param {Scene} scene @param {?Subject} subject */
function showSubject(scene, subject) {
  const isLive = scene.replay.live !== null;
  const hint = isLive ? 'Click a link to cut or repair it. Click an agent to see its values or change it.' :
    'Click an agent or a message to see its values.';
  setText(byId('values'), subject ? describeSubject(scene, subject) : hint);
  const pair = subject && 'pair' in subject ? subject.pair : null;
  const verbs = pair && pair[0] !== pair[1] ? ['Cut', 'Repair'] : ['Crash', 'Revive'];
  setText(byId('break'), verbs[Number(pair !== null && isDownNow(scene, pair))]);
}

/** The message in flight that follows the chosen one.
 * @param {Scene} scene @param {?Subject} subject @returns {?Subject} */
function nextMessage({tapes, cursor}, subject) {
  const flying = tapes.flatMap((tape, run) =>
    tape.inFlight(cursor.counts[run], cursor.time).map((message) => ({tape, message})));
  const place = flying.findIndex(({tape, message}) =>
    subject && 'message' in subject && subject.tape === tape && subject.message === message);
  return flying[(place + 1) % flying.length] || null;
}
