/** @import {Action, Panel, Readout, Scene} from "./types.js" */
/** @import {Mark} from "./marks.js" */
import { Controls } from "./controls.js";
import { arrange, assign, html, paint, prefersStillness, write } from "./dom.js";
import { Hands } from "./hands.js";
import { Outbox } from "./outbox.js";
import { PanelView } from "./panel.js";

const GLIDE = 350;
const PATIENCE = 2500;
const KEYS =
  "Arrow keys move a point, and further with Shift. Page Up and Page Down choose another.";

/** Draws any scene. It knows nothing of Jupyter: `ask` may as well look up a recorded scene. */
export class ExplorerView {
  /** @type {Map<string, Hands>} */ #panels = new Map();
  /** @type {HTMLElement[]} */ #rows = [];
  /** @type {Element[]} */ #lit = [];
  #readouts = html("div", "npc-readouts");
  #picture = html("div", "npc-picture");
  #hint = html("span", "npc-for-pointer");
  #keys = html("span", "npc-for-keys");
  #sentence = html("p", "npc-sentence");
  #alert = html("p", "npc-alert");
  #code = html("pre");
  #waiting = html("div", "npc-waiting");
  #timers = { step: 0, patience: 0 };
  /** How many have been drawn, which the benchmark watches. */
  #scenes = 0;
  #outbox;
  #controls;

  /** @param {Scene} scene @param {(actions: Action[]) => Promise<Scene>} ask */
  constructor(scene, ask, excuse = "Waiting for Python. If this lasts, run the cell again.") {
    this.#outbox = new Outbox(
      ask,
      (next) => this.show(next),
      (busy) => this.#wait(busy, excuse),
    );
    this.#controls = new Controls(this.#outbox);
    assign(this.#alert, { role: "alert" });
    assign(this.#waiting, { role: "status" });
    assign(this.#code, { tabindex: 0 });
    this.node = html(
      "div",
      "npc-explorer",
      this.#controls.node,
      this.#readouts,
      this.#picture,
      html("p", "npc-hint", this.#hint, this.#keys),
      html("div", "npc-words", this.#sentence, this.#alert),
      html("details", "", html("summary", "", "Show the code"), this.#code),
      this.#waiting,
    );
    assign(this.node, { "aria-busy": "false" });
    this.show({ ...scene, steps: [] }, 0);
  }

  /** @param {Scene} scene */
  show(scene, milliseconds = scene.moving ? 0 : GLIDE) {
    clearTimeout(this.#timers.step);
    this.#controls.show(scene.controls, scene.grid);
    const still = prefersStillness();
    const [step, ...steps] = still ? [] : scene.steps;
    assign(this.node, { "data-playing": String(Boolean(step)) });
    if (step) {
      this.#draw(step.panels, step.readouts, Math.min(0.8 * step.milliseconds, 600));
      const goOn = () => this.show({ ...scene, steps }, Math.min(step.milliseconds, 600));
      this.#timers.step = setTimeout(goOn, step.milliseconds);
      return;
    }
    this.#draw(scene.panels, scene.readouts, still ? 0 : milliseconds);
    write(this.#hint, scene.hint);
    write(this.#keys, keysFor(scene.panels));
    assign(this.#sentence, { "aria-live": scene.moving ? "off" : "polite" });
    write(this.#sentence, scene.sentence.replaceAll(" = ", "\u00a0=\u00a0"));
    write(this.#alert, scene.alert);
    write(this.#code, scene.code);
    assign(this.node, { "data-scenes": ++this.#scenes });
  }

  close() {
    Object.values(this.#timers).forEach(clearTimeout);
    for (const { view } of this.#panels.values()) view.close();
  }

  /** @param {Panel[]} panels @param {Readout[]} readouts @param {number} milliseconds */
  #draw(panels, readouts, milliseconds) {
    this.#read(readouts);
    for (const [id, { view }] of this.#panels) {
      if (panels.some((panel) => panel.id === id)) continue;
      view.close();
      this.#panels.delete(id);
    }
    /** @type {HTMLElement[][]} */
    const rows = [];
    for (const panel of panels) {
      const known = this.#panels.get(panel.id);
      const hands = known ?? new Hands(new PanelView(panel), this.#outbox, (m) => this.#light(m));
      this.#panels.set(panel.id, hands);
      hands.settle();
      hands.view.show(panel, known ? milliseconds : 0);
      (rows[panel.row] ??= []).push(hands.view.node);
    }
    rows.forEach((nodes, row) => arrange((this.#rows[row] ??= html("div", "npc-row")), nodes));
    arrange(
      this.#picture,
      this.#rows.filter((_, row) => rows[row]),
    );
    for (const hands of this.#panels.values()) hands.refresh();
  }

  /** @param {Readout[]} readouts */
  #read(readouts) {
    const nodes = readouts.map(({ label, value, colour }, index) => {
      const node = this.#readouts.children[index] ?? html("div", "", html("span"), html("b"));
      assign(node, { style: `border-color:${paint(colour)}`, "data-readout": label });
      write(node.children[0], label);
      write(node.children[1], value);
      return node;
    });
    arrange(this.#readouts, nodes);
  }

  /** Light a mark up, with the same observation in the other panels. @param {Mark} [mark] */
  #light(mark) {
    const link = mark?.layer.link;
    /** @type {Element[]} */
    const lit = [];
    for (const { view } of this.#panels.values()) {
      const same = [...view.marks.values()].filter(
        (each) => each === mark || (link && each.layer.link === link && each.id === mark.id),
      );
      view.raise(same[0]);
      lit.push(...same.map(({ node }) => node));
    }
    for (const node of this.#lit) if (!lit.includes(node)) node.classList.remove("npc-lit");
    for (const node of lit) assign(node, { class: "npc-lit" });
    this.#lit = lit;
  }

  /** @param {boolean} busy @param {string} excuse */
  #wait(busy, excuse) {
    clearTimeout(this.#timers.patience);
    assign(this.node, { "aria-busy": String(busy) });
    write(this.#waiting, "");
    const say = () => write(this.#waiting, excuse);
    if (busy) this.#timers.patience = setTimeout(say, PATIENCE);
  }
}

/** @param {Panel[]} panels */
function keysFor(panels) {
  const layers = panels.flatMap((panel) => panel.layers);
  if (!layers.some((layer) => layer.drag)) return "Arrow keys choose, and Enter clicks.";
  return KEYS + (panels.some((panel) => panel.add) ? " Delete removes it, and + adds one." : "");
}
