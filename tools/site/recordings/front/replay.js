/** Stands in for Python on the website: it answers an action by looking up a recorded scene. */

/** @import {Action, Panel, Scene} from "../../../../npcourse/explorers/front/types.js" */
/** @import {Recorded, Stop} from "./store.js" */
import { html } from "../../../../npcourse/explorers/front/dom.js";
import { ExplorerView } from "../../../../npcourse/explorers/front/explorer.js";
import { Store } from "./store.js";

const NOTE = "A recording, with some of the settings. The notebooks have them all.";
const UNLOADED = "This part of the recording did not load. Check your connection, and try again.";

class Replay {
  #state = 0;
  /** Where a drag began. Its stops hold until it ends, and so do its panel's axes.
   * @type {{key: string, state: number, from: Recorded} | undefined} */
  #gesture;
  #store;
  #now;

  /** @param {Store} store @param {Recorded} first */
  constructor(store, first) {
    this.#store = store;
    this.#now = first;
  }

  /** @param {Action[]} actions @returns {Promise<Scene>} */
  async ask(actions) {
    const before = this.#state;
    let { alert } = this.#now.scene;
    try {
      for (const action of actions) await this.#take(action);
      ({ alert } = this.#now.scene);
    } catch {
      alert = UNLOADED;
    }
    const { type, panel, moving = false } = actions[actions.length - 1];
    const { scene } = this.#now;
    const held = this.#gesture?.from.scene.panels.find(({ id }) => id === panel);
    return {
      ...scene,
      panels: scene.panels.map((each) => (each.id === held?.id ? steady(each, held) : each)),
      steps: type === "press" && this.#state !== before ? scene.steps : [],
      alert,
      moving,
    };
  }

  /** @param {Action} action */
  async #take(action) {
    const { type, name, panel, layer, id, moving } = action;
    const key = name ? `${type}/${name}` : `${type}/${panel}/${layer}/${id}`;
    const begun = this.#gesture?.key === key ? this.#gesture : undefined;
    const gesture = begun ?? { key, state: this.#state, from: this.#now };
    this.#gesture = moving ? gesture : undefined;
    const lead = gesture.from.next[key];
    let state;
    if (Array.isArray(lead)) {
      const { panels } = gesture.from.scene;
      const nudged = begun || moving ? undefined : lead.find((stop) => stop[2] === gesture.state);
      state = nearest(lead, action, panels.filter((each) => each.id === panel)[0], nudged);
    } else state = typeof lead === "object" ? lead[action.label ?? String(action.value)] : lead;
    if (state === undefined) return;
    this.#now = await this.#store.get(state);
    this.#state = state;
  }
}

/** Keep the ground from moving under the hand, as Python does. @param {Panel} next @param {Panel} held */
function steady(next, held) {
  return { ...next, x: next.x.named ? next.x : held.x, y: next.y.named ? next.y : held.y };
}

/**
 * The state of the stop that is nearest to the pointer. An arrow key, however short its step,
 * must reach another stop that lies in its direction.
 * @param {Stop[]} stops @param {Action} action @param {Panel} panel @param {Stop} [nudged]
 */
function nearest(stops, { x, y }, panel, nudged) {
  /** @param {Stop} stop */
  const way = ([across, up]) => [
    x === undefined ? 0 : (x - across) / (panel.x.high - panel.x.low),
    y === undefined ? 0 : (y - up) / (panel.y.high - panel.y.low),
  ];
  /** @param {Stop} stop */
  const ahead = (stop) => !nudged || way(nudged).some((far, i) => far * (stop[i] - nudged[i]) > 0);
  const byDistance = stops.filter(ahead);
  byDistance.sort((a, b) => Math.hypot(...way(a)) - Math.hypot(...way(b)));
  return byDistance.at(0)?.[2];
}

/** @param {HTMLElement} host @param {URL} folder */
async function replayIn(host, folder) {
  const store = new Store(folder);
  try {
    const first = await store.get(0);
    const replay = new Replay(store, first);
    const view = new ExplorerView(first.scene, (actions) => replay.ask(actions), "Loading…");
    host.replaceChildren(view.node, html("p", "npc-recorded", NOTE));
  } catch {
    host.replaceChildren(html("p", "", "This explorer did not load. Try reloading the page."));
  }
}

/** Bring the page's placeholders to life. The joined script ends by calling this. @param {string} style */
export function start(style) {
  const { src } = /** @type {HTMLScriptElement} */ (document.currentScript);
  document.head.append(html("style", "", style));
  for (const host of document.querySelectorAll("div")) {
    const { recording } = host.dataset;
    if (recording) void replayIn(host, new URL(`${recording}/`, src));
  }
}
