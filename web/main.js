// Starts the page.
'use strict';

const player = new Player(JSON.parse(byId('replay-data').textContent || ''));
const demo = player.scene.replay.live && new LiveDemo(player, player.scene.replay.live);
connectTransport(player);
connectPointer(player, (pair) => demo && demo.toggle(pair));
player.draw();
