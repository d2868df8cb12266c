/** @import {Mark} from "./marks.js" */
/** @import {Outbox} from "./outbox.js" */
/** @import {PanelView} from "./panel.js" */
import { assign, write } from "./dom.js";

const CURSORS = { x: "ew-resize", y: "ns-resize", xy: "move" };
/** @type {Record<string, ["x" | "y", number] | undefined>} */
const ARROWS = {
  ArrowLeft: ["x", -1],
  ArrowRight: ["x", 1],
  ArrowDown: ["y", -1],
  ArrowUp: ["y", 1],
};

/** What the pointer and the keyboard do to one panel. A held mark moves without waiting. */
export class Hands {
  /** @type {{mark: Mark, start: number[], offset: number[], moved: boolean} | undefined} */
  #grip;
  /** @type {Mark | undefined} */ #pointed;
  #gripped = false;

  /** @param {PanelView} view @param {Outbox} outbox @param {(mark?: Mark) => void} light */
  constructor(view, outbox, light) {
    this.view = view;
    this.outbox = outbox;
    this.light = light;
    const { plot } = view;
    plot.addEventListener("pointerdown", (event) => this.#press(event));
    plot.addEventListener("pointermove", (event) => this.#move(event));
    plot.addEventListener("lostpointercapture", () => this.#release());
    plot.addEventListener("pointerleave", (event) => {
      if (event.pointerType !== "touch") this.#point(undefined);
    });
    plot.addEventListener("click", (event) => this.#click(event));
    plot.addEventListener("dblclick", (event) => this.#remove(this.#nearest(event)));
    this.view.node.addEventListener("focusin", (event) => this.#focus(this.#owner(event)));
    this.view.node.addEventListener("focusout", () => this.#point(undefined));
    plot.addEventListener("keydown", (event) => this.#key(event));
    // A finger on a point drags it, and anywhere else it scrolls the page.
    plot.addEventListener("touchmove", (event) => this.#grip && event.preventDefault(), {
      passive: false,
    });
  }

  /** Let go of the marks whose last move the coming scene has taken in. */
  settle() {
    for (const mark of this.view.marks.values()) {
      if (mark !== this.#grip?.mark && !this.outbox.isAhead(mark.key)) mark.held = {};
    }
  }

  /** Bring the tip up to date with a new scene. */
  refresh() {
    if (this.#pointed) this.#point(this.view.marks.get(this.#pointed.key));
  }

  /** @param {MouseEvent} event */
  #pixels(event) {
    const { left, top } = this.view.plot.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  /** @param {Event} event */
  #owner(event) {
    return [...this.view.marks.values()].find(({ node }) => node === event.target);
  }

  /** @param {MouseEvent} event */
  #nearest(event) {
    const [x, y] = this.#pixels(event);
    const reach = "pointerType" in event && event.pointerType === "touch" ? 16 : 7;
    let least = reach;
    let found;
    for (const mark of this.view.marks.values()) {
      // Where only a few marks can be dragged, their neighbours must not get in the way.
      const favour = mark.layer.only && mark.layer.drag ? reach : 0;
      const distance = mark.tip ? mark.distance(x, y) - favour : Infinity;
      if (distance <= least) [found, least] = [mark, distance];
    }
    return found;
  }

  /** @param {Mark | undefined} mark */
  #point(mark) {
    const { tip, scales } = this.view;
    this.#pointed = mark;
    this.light(mark);
    assign(tip, { "data-shown": String(Boolean(mark)) });
    if (!mark) return;
    write(tip, mark.tip);
    const [x, y, size] = mark.to;
    const left = `clamp(0px, ${x}px - 50%, ${scales.x.end + 12}px - 100%)`;
    const top = y - 8 - (mark.layer.kind === "dots" ? size : 0);
    tip.style.transform = `translate(${left}, calc(${top}px - 100%))`;
  }

  /** @param {Mark | undefined} mark */
  #focus(mark) {
    if (!mark) return;
    for (const other of this.view.handles(mark.layer.id)) other.node.tabIndex = -1;
    mark.node.tabIndex = 0;
    this.#point(mark);
  }

  /** @param {PointerEvent} event */
  #press(event) {
    const mark = this.#nearest(event);
    this.#gripped = Boolean(mark?.layer.drag);
    this.#point(mark);
    if (event.button || !mark?.isHandle) return;
    event.preventDefault();
    // Else the Shift+Enter that ran the cell would make this count as a use of the keyboard.
    const byPointer = { preventScroll: true, focusVisible: false };
    mark.node.focus(byPointer);
    if (!mark.layer.drag) return;
    const start = this.#pixels(event);
    this.#grip = { mark, start, offset: start.map((at, i) => at - mark.now[i]), moved: false };
    this.view.plot.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const { scales, panel, plot } = this.view;
    const [x, y] = this.#pixels(event);
    if (!this.#grip) {
      const mark = this.#nearest(event);
      const open = !mark && panel.add && scales.x.covers(x) && scales.y.covers(y);
      const other = mark?.layer.click ? "pointer" : open ? "copy" : "";
      plot.style.cursor = mark?.layer.drag ? CURSORS[mark.layer.drag] : other;
      if (mark !== this.#pointed) this.#point(mark);
      return;
    }
    const { mark, start, offset } = this.#grip;
    this.#grip.moved ||= Math.hypot(x - start[0], y - start[1]) > 2;
    if (!this.#grip.moved) return;
    if (mark.layer.drag !== "y") mark.held.x = scales.x.value(x - offset[0]);
    if (mark.layer.drag !== "x") mark.held.y = scales.y.value(y - offset[1]);
    this.#carry(mark, true);
  }

  #release() {
    const grip = this.#grip;
    this.#grip = undefined;
    if (grip?.moved) this.#carry(grip.mark, false);
  }

  /** @param {Mark} mark @param {boolean} moving */
  #carry(mark, moving) {
    mark.aim(this.view.scales);
    mark.glide(1);
    this.#point(mark);
    this.outbox.send({ type: "drag", ...this.#address(mark), ...mark.held, moving }, mark.key);
  }

  /** @param {Mark} mark */
  #address(mark) {
    return { panel: this.view.panel.id, layer: mark.layer.id, id: mark.id };
  }

  /** @param {MouseEvent} event */
  #click(event) {
    // A screen reader's click has no place, but names its target.
    const mark = event.detail ? this.#nearest(event) : this.#owner(event);
    const [x, y] = this.#pixels(event);
    const { scales } = this.view;
    if (mark?.layer.click) this.outbox.send({ type: "click", ...this.#address(mark) });
    if (mark || this.#gripped || event.detail !== 1) return;
    if (scales.x.covers(x) && scales.y.covers(y)) this.#add(scales.x.value(x), scales.y.value(y));
  }

  /** @param {number} x @param {number} y */
  #add(x, y) {
    const { add, id } = this.view.panel;
    if (add) this.outbox.send({ type: "add", panel: id, x, y });
  }

  /** @param {Mark | undefined} mark */
  #remove(mark) {
    if (mark?.layer.remove) this.outbox.send({ type: "remove", ...this.#address(mark) });
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const mark = this.#owner(event);
    if (!mark || event.ctrlKey || event.metaKey || event.altKey) return;
    const { panel } = this.view;
    const [axis, sign] = ARROWS[event.key] ?? [];
    const turn = sign ?? { PageDown: 1, PageUp: -1 }[event.key];
    if (axis && sign && mark.layer.drag?.includes(axis)) {
      const step = (mark.layer.step ?? panel[axis].step) * (event.shiftKey ? 10 : 1);
      mark.held[axis] = mark[axis] + sign * step;
      this.#carry(mark, false);
    } else if (turn) {
      const handles = this.view.handles(mark.layer.id);
      handles.at((handles.indexOf(mark) + turn) % handles.length)?.node.focus();
    } else if (["Enter", " "].includes(event.key) && mark.layer.click && !event.shiftKey) {
      this.outbox.send({ type: "click", ...this.#address(mark) });
    } else if (["Delete", "Backspace"].includes(event.key)) this.#remove(mark);
    else if (["Insert", "+"].includes(event.key)) {
      this.#add(mark.x + panel.x.step, mark.y + panel.y.step);
    } else return;
    event.preventDefault();
  }
}
