// Starts the page.
'use strict';

/** @type {Player} */
let player;
/** @type {?LiveDemo} */
let demo = null;

/** @param {Replay} replay @param {Engine} engine */
function start(replay, engine) {
  document.body.classList.remove('starting');
  player = new Player(replay);
  demo = replay.live && new LiveDemo(player, replay.live, engine);
  connectTransport(player);
  connectPointer(player, (pair) => demo && demo.tools.toggle(pair));
  player.draw();
}

/** @type {Replay | Cargo} */
const content = JSON.parse(byId('replay-data').textContent || '');
if ('runs' in content) {
  start(content, askServer);
} else {
  const engine = engineInWorker(content);
  engine('{}').then((replay) => start(replay, engine), (error) =>
    setText(byId('starting'), `This lesson cannot start: ${error.message}.`));
}
