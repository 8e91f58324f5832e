// The buttons, sliders, keys and pointer gestures that drive the player.
'use strict';

/** @param {Player} player */
function showTransport({scene: {cursor}, isPlaying, speed}) {
  setText(byId('play'), isPlaying ? 'Pause' : cursor.isAtEnd ? 'Replay' : 'Play');
  const decimals = clamp(3 - Math.floor(Math.log10(cursor.end - cursor.from)), 0, 9);
  setText(byId('time'), cursor.time.toFixed(decimals));
  setText(byId('pace'), `${formatNumber(speed, 2)}/s`);
  inputById('scrub').valueAsNumber = (cursor.time - cursor.from) / (cursor.end - cursor.from || 1);
  byId('scrub').setAttribute('aria-valuetext', cursor.time.toFixed(decimals));
}

/** @param {Player} player */
function connectTransport(player) {
  const [scrub, speed] = [inputById('scrub'), inputById('speed')];
  const usual = player.speed;
  Object.assign(speed, {min: -3, max: 2, value: 0});
  /** @param {number} decades */
  const changeSpeed = (decades) => {
    speed.valueAsNumber += decades;
    player.speed = usual * 10 ** speed.valueAsNumber;
    player.draw();
  };
  /** @param {number} share */
  const seek = (share) => player.move((cursor) =>
    cursor.seek((1 - share) * cursor.from + share * cursor.end));
  /** @type {Record<string, () => void>} */
  const keys = {
    ' ': () => player.togglePlay(),
    'ArrowLeft': () => player.move((cursor) => cursor.stepBack()),
    'ArrowRight': () => player.move((cursor) => cursor.stepOn()),
    'Home': () => seek(0),
    'End': () => seek(1),
    '-': () => changeSpeed(-0.2),
    '+': () => changeSpeed(0.2),
    '=': () => changeSpeed(0.2),
    'm': () => player.inspect(nextMessage(player.scene, player.subject)),
    'Escape': () => player.inspect(null),
  };
  byId('play').onclick = keys[' '];
  byId('back').onclick = keys.ArrowLeft;
  byId('step').onclick = keys.ArrowRight;
  scrub.oninput = () => seek(scrub.valueAsNumber);
  speed.oninput = () => changeSpeed(0);
  byId('subject').onchange = () => {
    const {value} = selectById('subject');
    player.inspect(value ? {pair: value.split(' ').map(Number)} : null);
  };
  document.onkeydown = (event) => {
    const action = keys[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey || isKeyOfControl(event)) return;
    event.preventDefault();
    action();
  };
}

/** A focused control keeps the keys that it needs.
 * @param {KeyboardEvent} event */
function isKeyOfControl({target, key}) {
  const element = /** @type {Element} */ (target);
  if (element.matches('select')) return key !== 'Escape';
  if (element.matches('input')) return /^(Arrow|Home|End)/.test(key);
  return key === ' ' && element.matches('button, summary');
}

/** @param {Player} player @param {(pair: number[]) => void} onLinkClick */
function connectPointer(player, onLinkClick) {
  /** @param {MouseEvent} event */
  const subjectUnder = ({target, offsetX, offsetY}) => {
    const {networks} = player.scene;
    const run = networks.findIndex((view) => view.surface.canvas === target);
    return run < 0 ? null : networks[run].subjectAt([offsetX, offsetY], player.moment(run));
  };
  byId('runs').onclick = (event) => {
    const subject = subjectUnder(event);
    player.inspect(subject);
    if (subject && 'pair' in subject && subject.pair[0] !== subject.pair[1]) onLinkClick(subject.pair);
  };
  byId('runs').onpointermove = byId('runs').onpointerleave = (event) => {
    player.hovered = event.type === 'pointermove' ? subjectUnder(event) : null;
    byId('runs').style.cursor = player.hovered ? 'pointer' : '';
    if (!player.isPlaying) player.draw();
  };
  /** @param {MouseEvent} event */
  const scrubChart = ({target, offsetX}) => {
    const {errors, estimates} = player.scene;
    const chart = [errors, ...estimates].find((each) => each.surface.canvas === target);
    if (chart) player.move((cursor) => cursor.seek(chart.timeAt(offsetX)));
  };
  byId('charts').onclick = scrubChart;
  byId('charts').onmousemove = (event) => event.buttons === 1 && scrubChart(event);
}
