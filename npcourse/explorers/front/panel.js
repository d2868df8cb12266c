/** @import {Layer, Panel} from "./types.js" */
import { drawAxes, scalesOf } from "./axes.js";
import { arrange, assign, html, paint, svg, write } from "./dom.js";
import { isCurve, Mark, narrowed } from "./marks.js";

/** One plot. Marks that keep their layer and id from scene to scene glide to their new places. */
export class PanelView {
  /** @type {Map<string, Mark>} */ marks = new Map();
  /** @type {Map<string, SVGGElement>} */ #groups = new Map();
  #title = html("span", "npc-title");
  #legend = html("span", "npc-legend");
  #axes = svg("g", { "aria-hidden": "true" });
  #layers = svg("g");
  #halo = svg("circle", { class: "npc-halo" });
  #window = svg("rect");
  #clip = `npc-clip-${Math.random().toString(36).slice(2)}`;
  #drawn = { axes: "", legend: "" };
  #width = 400;
  /** Whether panels stand one above another, and so should be less tall. */
  #narrow = false;
  #frame = 0;
  tip = html("div", "npc-tip");
  plot = svg("svg", { role: "group" }, svg("clipPath", { id: this.#clip }, this.#window));

  /** @param {Panel} panel */
  constructor(panel) {
    this.panel = panel;
    this.scales = scalesOf(panel, this.#width);
    this.plot.append(this.#axes, this.#layers, this.#halo);
    const ground = html("div", "npc-ground", this.plot, this.tip);
    this.node = html("div", "npc-panel", html("div", "npc-head", this.#title, this.#legend), ground);
    this.node.dataset.panel = panel.id;
    this.observer = new ResizeObserver(([{ contentRect }]) => {
      if (!contentRect.width || contentRect.width === this.#width) return;
      this.#width = contentRect.width;
      this.#narrow = (this.node.parentElement?.clientWidth ?? 0) < 440;
      // Drawing may change the height, which an observer must not do to what it observes.
      requestAnimationFrame(() => this.show(this.panel, 0));
    });
    this.observer.observe(ground);
  }

  /** @param {Panel} panel @param {number} milliseconds */
  show(panel, milliseconds) {
    this.panel = panel;
    const height = Math.min(panel.height, this.#narrow ? Math.max(205, 0.72 * panel.height) : 999);
    this.scales = scalesOf({ ...panel, height }, this.#width);
    assign(this.node, { style: `flex-grow:${10 * panel.width}`, "data-stale": String(panel.stale) });
    assign(this.plot, { height, "aria-label": panel.title });
    write(this.#title, panel.title);
    this.#drawLegend();
    this.#drawAxes(height);

    const focused = [...this.marks.values()].find(({ node }) => node === document.activeElement);
    const clicked = focused?.layer.click && !focused.node.matches(":focus-visible");
    const old = this.marks;
    this.marks = new Map();
    arrange(
      this.#layers,
      panel.layers.map((layer) => this.#drawLayer(layer, old)),
    );
    // A deleted point hands the focus on, so that the keyboard keeps its place.
    if (focused && !clicked && !this.marks.has(focused.key)) {
      const handles = this.handles(focused.layer.id);
      handles[Math.min(focused.index, handles.length - 1)]?.node.focus({ preventScroll: true });
    }
    this.#glide(milliseconds);
  }

  /** @param {string} layer */
  handles(layer) {
    return [...this.marks.values()].filter((mark) => mark.layer.id === layer && mark.isHandle);
  }

  /** Repeat a lit dot above its neighbours, which may hide it. @param {Mark} [mark] */
  raise(mark) {
    const plain = mark?.layer.kind === "dots" && !mark.words;
    const [cx, cy, size] = plain ? mark.to : [0, 0, -2.5];
    assign(this.#halo, { cx, cy, r: size + 2.5, style: `color:${mark?.node.style.color}` });
  }

  close() {
    this.observer.disconnect();
    cancelAnimationFrame(this.#frame);
  }

  /** @param {Layer} layer @param {Map<string, Mark>} old */
  #drawLayer(layer, old) {
    const group = this.#groups.get(layer.id) ?? svg("g", { "data-layer": layer.id });
    this.#groups.set(layer.id, group);
    const looks = [layer.kind, layer.shape, layer.dashed && "dashed", layer.drag && "movable"];
    const handled = layer.only?.drag ?? layer.only?.click ?? layer.x;
    if (handled.length < layer.x.length) looks.push("some");
    assign(group, {
      class: looks.flatMap((look) => (look ? `npc-${look}` : [])).join(" "),
      "clip-path": ["dots", "text"].includes(layer.kind) ? "none" : `url(#${this.#clip})`,
    });
    const ids = isCurve(layer) ? [0] : (layer.ids ?? layer.x.map((_, index) => index));
    const marks = ids.map((id, index) => {
      const key = `${this.panel.id}/${layer.id}/${id}`;
      const mark = old.get(key) ?? new Mark(key, id, layer);
      mark.dress(narrowed(layer, id), index);
      mark.aim(this.scales);
      this.marks.set(key, mark);
      return mark;
    });
    // A layer is one stop for the Tab key, however many points it has.
    const handle = marks.find((mark) => mark.isHandle);
    if (handle && !marks.some(({ node }) => node.tabIndex === 0)) handle.node.tabIndex = 0;
    marks.sort((a, b) => a.id - b.id);
    arrange(
      group,
      marks.flatMap(({ node, words }) => (words ? [node, words] : [node])),
    );
    return group;
  }

  /** @param {number} height */
  #drawAxes(height) {
    const { x, y } = this.panel;
    const state = JSON.stringify([x, y, height, this.#width]);
    if (state === this.#drawn.axes) return;
    this.#drawn.axes = state;
    this.#axes.replaceChildren(...drawAxes(this.scales, height));
    const { x: across, y: up } = this.scales;
    const size = { width: Math.max(0, across.end - across.start), height: up.start - up.end + 4 };
    assign(this.#window, { x: across.start, y: up.end - 3, ...size });
  }

  #drawLegend() {
    const named = this.panel.layers.filter((layer) => layer.label);
    const state = JSON.stringify(named.map(({ label, colour }) => [label, colour]));
    if (state === this.#drawn.legend) return;
    this.#drawn.legend = state;
    const keys = named.map(({ kind, shape, dashed, colour, opacity, label }) => {
      const key = html("i", `npc-key-${dashed ? "dashed" : (shape ?? kind)}`);
      key.style.color = paint(String(colour));
      key.style.opacity = String(Math.max(0.35, Number(opacity ?? 1)));
      return html("span", "", key, label ?? "");
    });
    this.#legend.replaceChildren(...keys);
  }

  /** @param {number} milliseconds */
  #glide(milliseconds) {
    cancelAnimationFrame(this.#frame);
    const began = performance.now();
    const draw = () => {
      const t = milliseconds ? Math.min(1, (performance.now() - began) / milliseconds) : 1;
      for (const mark of this.marks.values()) mark.glide(t * t * (3 - 2 * t));
      assign(this.node, { "data-gliding": String(t < 1) });
      if (t < 1) this.#frame = requestAnimationFrame(draw);
    };
    draw();
  }
}
