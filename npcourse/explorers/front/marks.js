/** @import {Layer} from "./types.js" */
/** @import {Scales} from "./axes.js" */
import { assign, paint, prefersStillness, svg, write } from "./dom.js";

const HANDLE = ["role", "tabindex", "aria-label", "aria-valuenow", "aria-valuetext"];

/** @template T @param {T | T[]} value @param {number} index */
const entry = (value, index) => (Array.isArray(value) ? value[index] : value);

/** @param {Layer} layer */
export const isCurve = (layer) => layer.kind === "line" || layer.kind === "area";

/** A layer as it applies to one of its marks. @param {Layer} layer @param {number} id */
export function narrowed(layer, id) {
  if (!layer.only) return layer;
  const { drag, click, remove } = layer.only;
  const hands = { click: click?.includes(id), remove: remove?.includes(id) };
  return { ...layer, ...hands, drag: drag?.includes(id) ? layer.drag : undefined };
}

/** A dot, bar, segment, label or whole curve. Its shape is a list of pixels, so it can glide. */
export class Mark {
  /** @type {number[]} */ from = [];
  /** @type {number[]} */ now = [];
  /** @type {number[]} */ to = [];
  /** Where the user has put it, until a scene catches up. @type {{x?: number, y?: number}} */
  held = {};
  node = svg("path");
  /** @type {SVGTextElement | undefined} */ words;
  index = 0;

  /** @param {string} key @param {number} id @param {Layer} layer */
  constructor(key, id, layer) {
    this.key = key;
    this.id = id;
    this.layer = layer;
    this.node.dataset.id = String(id);
  }

  get x() {
    return (this.layer.only ? undefined : this.held.x) ?? this.layer.x[this.index];
  }

  get y() {
    return (this.layer.only ? undefined : this.held.y) ?? this.layer.y[this.index];
  }

  get tip() {
    return this.layer.tips?.[this.index] ?? "";
  }

  get isHandle() {
    return Boolean(this.layer.drag || this.layer.click);
  }

  /** Take on the look and the words that a new scene gives. @param {Layer} layer @param {number} index */
  dress(layer, index) {
    this.layer = layer;
    this.index = index;
    const colour = entry(layer.colour, index);
    const stroked = layer.kind === "line" || layer.kind === "segments";
    // Plain `opacity` would have the browser paint each mark on a sheet of its own, slowly.
    const ink = stroked ? `stroke-width:${layer.size};stroke-opacity` : "fill-opacity";
    const style = `color:${paint(colour)};${ink}:${entry(layer.opacity ?? 1, index)}`;
    assign(this.node, { style });
    if (layer.text) this.#letter(layer.text[index], colour);
    if (!this.isHandle && this.node.hasAttribute("role")) {
      for (const name of HANDLE) this.node.removeAttribute(name);
    }
    if (this.isHandle) {
      assign(this.node, { role: layer.drag ? "slider" : "button", "aria-label": this.tip });
      if (!this.node.hasAttribute("tabindex")) this.node.tabIndex = -1;
    }
    if (layer.drag) {
      const value = layer.drag === "y" ? this.y : this.x;
      assign(this.node, { "aria-valuenow": value, "aria-valuetext": this.tip });
    }
  }

  /** @param {string} text @param {string} colour */
  #letter(text, colour) {
    const { kind, click } = this.layer;
    if (click && this.words && this.words.textContent !== text && !prefersStillness()) {
      this.node.animate({ transform: ["scaleX(1)", "scaleX(0.1)", "scaleX(1)"] }, 280);
    }
    this.words ??= svg("text", { "aria-hidden": String(this.isHandle) });
    write(this.words, text);
    const ink = kind === "text" ? colour : colour === "orange" ? "black" : "paper";
    this.words.style.fill = paint(ink);
  }

  /** Set out for the place that the scene, or the user's hand, gives it. @param {Scales} scales */
  aim(scales) {
    this.to = this.#pixels(scales);
    this.from = this.now.length === this.to.length ? this.now : [...this.to];
    const start = this.layer.y2?.[this.index];
    if (!this.now.length && start !== undefined && ["dots", "bars"].includes(this.layer.kind)) {
      this.from[1] = scales.y.pixel(start);
    }
    if (this.held.x !== undefined || this.held.y !== undefined) this.from = this.to;
  }

  /** @param {Scales} scales */
  #pixels({ x, y }) {
    const { layer, index } = this;
    if (isCurve(layer)) {
      /** @param {number[]} heights */
      const along = (heights) => heights.map((up, i) => [x.pixel(layer.x[i]), y.pixel(up)]);
      return [...along(layer.y), ...along(layer.y2 ?? []).reverse()].flat();
    }
    // What is dragged past the edge waits there, until the release lets the axis make room.
    const how = layer.drag || layer.kind === "dots" ? "within" : "pixel";
    const place = [x[how](this.x), y[how](this.y)];
    const half = ((layer.width ?? Infinity) * x.unit) / 2;
    const foot = y.pixel(layer.y2?.[index] ?? 0);
    if (layer.kind === "bars") return [...place, Math.max(half, 0.5), foot];
    if (layer.kind === "segments") return [...place, x.pixel(layer.x2?.[index] ?? 0), foot];
    return [...place, Math.max(1, Math.min(layer.size, half))];
  }

  /** Draw it this share of the way to its place. @param {number} share */
  glide(share) {
    const next = this.to.map((end, i) => end + (this.from[i] - end) * (1 - share));
    if (next.length === this.now.length && next.every((at, i) => at === this.now[i])) return;
    this.now = next;
    const pixels = next.map((at) => Math.round(at * 100) / 100);
    this.node.setAttribute("d", outline(this.layer, pixels));
    if (!this.words) return;
    assign(this.words, { x: pixels[0], y: pixels[1] });
    this.words.style.fontSize = `${(this.layer.kind === "dots" ? 1.15 : 1) * pixels[2]}px`;
  }

  /** How far a pointer is from it. A bar counts as tall, so that a tiny one can be read.
   * @param {number} across @param {number} up */
  distance(across, up) {
    const [x, y, half, foot] = this.now;
    if (this.layer.kind === "dots") return Math.hypot(across - x, up - y) - half;
    if (this.layer.kind === "segments") {
      const beyond = Math.max(0, Math.min(x, half) - across, across - Math.max(x, half));
      return Math.hypot(beyond, Math.max(0, Math.min(y, foot) - up, up - Math.max(y, foot)));
    }
    const outside = Math.max(0, Math.min(y, foot) - up, up - Math.max(y, foot));
    return Math.max(0, Math.abs(across - x) - half) + outside / (this.isHandle ? 1 : 100);
  }
}

/** @param {Layer} layer @param {number[]} pixels */
function outline({ kind, shape }, pixels) {
  const [x, y, r, foot] = pixels;
  if (kind === "text" || !pixels.length) return "";
  if (kind === "bars") return `M${x - r},${foot}V${y}H${x + r}V${foot}Z`;
  if (kind !== "dots") return `M${pixels.join(" ")}`;
  const side = 1.8 * r;
  if (shape === "square") return `M${x - side / 2},${y - side / 2}h${side}v${side}h${-side}Z`;
  if (shape === "diamond") return `M${x - r},${y}L${x},${y - r} ${x + r},${y} ${x},${y + r}Z`;
  return `M${x - r},${y}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0Z`;
}
