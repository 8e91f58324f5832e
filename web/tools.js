// What can be done to the chosen agent or link.
'use strict';

const SLOWING_FACTORS = [1, 2, 5, 10, 100];

/** A failure goes before the wake-ups of its own instant, which the class has already seen. So it
 * is put at the next time that the data's nine digits can tell apart.
 * @param {number} time */
function justAfter(time) {
  return Number((time * (1 + 2e-8) || 1e-9).toPrecision(9));
}

/** What is on show is then out of date, as at the second click of a double one. */
const isEditPending = () => byId('live').getAttribute('aria-busy') === 'true';

/** @param {?Offer} offer @param {string} id */
function slowingOf(offer, id) {
  const [, factor] = (offer && offer.edits.slow || []).find(([slowed]) => slowed === id) || [id, 1];
  return factor;
}

/** Drops what names an agent [a, a] or a link [a, b] that is about to go.
 * @param {Edits} edits @param {string[]} gone @returns {Edits} */
function without({events = [], slow = [], ...rest}, [a, b]) {
  /** @param {unknown} ids */
  const isGone = (ids) => [a, b].every((id) => [ids].flat().includes(id));
  return {...rest, slow: slow.filter(([id]) => !isGone(id)),
    events: events.filter((event) => !Object.values(event).some(isGone))};
}

class Tools {
  /** @param {Player} player @param {(change: (edits: Edits) => Edits) => void} edit */
  constructor(player, edit) {
    this.player = player;
    this.edit = edit;
    /** @param {string} id @param {string} type @param {(pair: number[], value: string) => void} action */
    const on = (id, type, action) => byId(id).addEventListener(type, () => {
      const {subject} = player;
      if (subject && 'pair' in subject) action(subject.pair, inputById(id).value);
    });
    on('break', 'click', (pair) => this.toggle(pair));
    on('slow', 'change', (pair, factor) => this.slowDown(this.idsOf(pair)[0], Number(factor)));
    on('join', 'change', ([agent], other) => this.reshape({add_link: this.idsOf([agent, Number(other)])}));
    on('grow', 'click', (pair) => this.reshape({add_agent: this.idsOf(pair)[0]}));
    on('remove', 'click', (pair) => {
      if (isEditPending()) return;
      const [a, b] = this.idsOf(pair);
      this.reshape(a === b ? {remove_agent: a} : {remove_link: [a, b]}, [a, b]);
    });
    player.onInspect = () => this.show();
    byId('tools').hidden = false;
    this.show();
  }

  /** @param {number[]} pair */
  idsOf(pair) {
    return pair.map((agent) => this.player.scene.replay.graph.ids[agent]);
  }

  /** Cuts or repairs a link, or crashes or revives an agent.
   * @param {number[]} pair */
  toggle(pair) {
    if (isEditPending()) return;
    const {scene} = this.player;
    const time = justAfter(scene.cursor.time);
    if (time >= scene.cursor.end) {
      return setText(byId('refusal'), 'The run is over. Move the time back, and try again.');
    }
    const [a, b] = this.idsOf(pair);
    const action = `${a === b ? 'agent' : 'link'}_${isDownNow(scene, pair) ? 'up' : 'down'}`;
    scene.cursor.seek(time);
    this.edit((edits) =>
      ({...edits, events: [...edits.events || [], {time, [action]: a === b ? a : [a, b]}]}));
  }

  /** @param {string} id @param {number} factor */
  slowDown(id, factor) {
    this.edit((edits) => {
      const slow = (edits.slow || []).filter(([other]) => other !== id);
      if (factor > 1) slow.push([id, factor]);
      return {...edits, slow};
    });
  }

  /** @param {GraphChange} change @param {string[]} [gone] */
  reshape(change, gone) {
    this.edit((edits) => ({...gone ? without(edits, gone) : edits, graph: [...edits.graph || [], change]}));
  }

  show() {
    const {subject, scene: {replay: {graph, live}}} = this.player;
    const [a, b] = subject && 'pair' in subject ? subject.pair : [-1, -2];
    const reshapes = Boolean(live && live.reshapes);
    const linked = new Set((graph.arrows || graph.edges.flatMap(([from, to]) => [[from, to], [to, from]]))
      .filter(([from]) => from === a).map(([, to]) => to));
    const strangers = graph.labels.map((label, agent) => [label, String(agent)])
      .filter((_, agent) => a === b && agent !== a && !linked.has(agent));
    setOptions('join', [['Link to…', ''], ...strangers]);
    const factor = a === b ? slowingOf(live, graph.ids[a]) : 1;
    setOptions('slow', [...new Set([...SLOWING_FACTORS, factor])].sort((x, y) => x - y)
      .map((each) => [each === 1 ? 'Full speed' : `${each}× slower`, String(each)]));
    selectById('slow').value = String(factor);
    const usable = {break: a >= 0, slow: a === b, join: reshapes && strangers.length > 0,
      grow: reshapes && a === b, remove: reshapes && a >= 0};
    for (const [id, isUsable] of Object.entries(usable)) inputById(id).disabled = !isUsable;
  }
}
