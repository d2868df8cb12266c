/** @import {Control, Grid} from "./types.js" */
/** @import {Outbox} from "./outbox.js" */
import { arrange, assign, html, write } from "./dom.js";

/** @typedef {{node: HTMLElement, show: (control: Control) => void}} Field */

/** The browser's own inputs, which work with keyboards, fingers and screen readers. */
export class Controls {
  /** @type {Map<string, Field>} */ #fields = new Map();
  #buttons = html("div", "npc-buttons");
  #table = html("div", "npc-table");
  #grid = "";
  node = html("div", "npc-controls");

  /** @param {Outbox} outbox */
  constructor(outbox) {
    this.outbox = outbox;
  }

  /** @param {Control[]} controls @param {Grid} [grid] */
  show(controls, grid) {
    const tabled = new Set(grid?.names.flat());
    /** @type {HTMLElement[][]} */
    const [inputs, buttons] = [[], []];
    for (const control of controls) {
      const field = this.#fields.get(control.name) ?? MAKERS[control.kind](control, this.outbox);
      this.#fields.set(control.name, field);
      if (!this.outbox.isAhead(control.name)) field.show(control);
      if (control.kind === "button") buttons.push(field.node);
      else if (!tabled.has(control.name)) inputs.push(field.node);
    }
    if (grid) this.#tabulate(grid);
    arrange(this.#buttons, buttons);
    arrange(this.node, [...(grid ? [this.#table] : []), ...inputs, this.#buttons]);
  }

  /** @param {Grid} grid */
  #tabulate(grid) {
    if (this.#grid === JSON.stringify(grid)) return;
    this.#grid = JSON.stringify(grid);
    /** @param {string} name */
    const heading = (name) => Object.assign(html("span", "", name), { title: name });
    const rows = grid.names.flatMap((names, row) => [
      heading(grid.rows[row]),
      ...names.map((name) => this.#fields.get(name)?.node ?? ""),
    ]);
    this.#table.style.setProperty("--npc-columns", String(grid.columns.length));
    this.#table.replaceChildren(...["", ...grid.columns].map(heading), ...rows);
  }
}

/**
 * @param {Control} first
 * @param {HTMLElement} input
 * @param {(control: Control) => void} fill
 * @param {HTMLElement[]} beside
 * @returns {Field}
 */
function labelled(first, input, fill, ...beside) {
  const name = html("span");
  const head = html("span", "npc-name", name, ...beside);
  return {
    node: html("label", `npc-field npc-field-${first.kind}`, head, input),
    show(control) {
      write(name, control.label);
      assign(input, { "aria-label": control.label });
      input.toggleAttribute("disabled", Boolean(control.off));
      fill(control);
    },
  };
}

/** @param {string} type */
const inputOf = (type) => Object.assign(html("input"), { type });

/** @param {Outbox} outbox @param {Control} control @param {Control["value"]} value */
function change(outbox, { name, options }, value, moving = false) {
  outbox.send({ type: "set", name, value, label: options?.[Number(value)], moving }, name);
}

/** @type {Record<Control["kind"], (first: Control, outbox: Outbox) => Field>} */
const MAKERS = {
  button({ name, label }, outbox) {
    const node = Object.assign(html("button", "", label), { type: "button" });
    node.dataset.name = name;
    node.addEventListener("click", () => outbox.send({ type: "press", name }));
    return { node, show: ({ off }) => assign(node, { "aria-disabled": String(Boolean(off)) }) };
  },

  fixed({ label }) {
    const reading = html("span");
    const node = html("div", "npc-field npc-field-fixed", html("span", "npc-name", label), reading);
    return { node, show: ({ value }) => write(reading, String(value)) };
  },

  choice(first, outbox) {
    const select = html("select");
    const labels = () => [...select.options].map(({ label }) => label);
    select.addEventListener("change", () => {
      change(outbox, { ...first, options: labels() }, select.selectedIndex);
    });
    return labelled(first, select, ({ options = [], value }) => {
      if (String(options) !== String(labels())) {
        select.replaceChildren(...options.map((label) => new Option(label)));
      }
      select.selectedIndex = Number(value);
    });
  },

  slider(first, outbox) {
    const input = inputOf("range");
    const reading = html("b");
    let [held, moved, options] = [false, false, first.options];
    /** @param {number} value */
    const read = (value) => {
      write(reading, options?.[value] ?? String(Number(value.toFixed(2))).replace("-", "−"));
      assign(input, { "aria-valuetext": reading.textContent ?? "" });
    };
    input.addEventListener("input", () => {
      moved = held;
      read(input.valueAsNumber);
      change(outbox, { ...first, options }, input.valueAsNumber, held);
    });
    input.addEventListener("pointerdown", () => (held = true));
    for (const type of ["pointerup", "pointercancel", "change", "blur"]) {
      input.addEventListener(type, () => {
        if (moved) change(outbox, { ...first, options }, input.valueAsNumber);
        held = moved = false;
      });
    }
    /** @param {Control} control */
    const fill = (control) => {
      if (held) return;
      options = control.options;
      assign(input, { min: control.min ?? 0, max: control.max ?? 1, step: control.step ?? 1 });
      input.value = String(control.value);
      read(Number(control.value));
    };
    return labelled(first, input, fill, reading);
  },

  tick(first, outbox) {
    const input = inputOf("checkbox");
    input.addEventListener("change", () => change(outbox, first, input.checked));
    return labelled(first, input, ({ value }) => (input.checked = Boolean(value)));
  },

  text(first, outbox) {
    const input = inputOf("text");
    assign(input, { placeholder: first.placeholder ?? "", spellcheck: "false" });
    input.addEventListener("input", () => change(outbox, first, input.value));
    return labelled(first, input, ({ value }) => {
      if (input.value !== value) input.value = String(value);
    });
  },

  number(first, outbox) {
    const input = inputOf("number");
    let last = String(first.value);
    assign(input, { min: first.min ?? 0, max: first.max ?? "", required: "" });
    input.addEventListener("input", () => {
      if (input.validity.valid) change(outbox, first, input.valueAsNumber);
    });
    // What is not a count was never sent, so the box goes back to the count in use.
    input.addEventListener("blur", () => input.validity.valid || (input.value = last));
    return labelled(first, input, ({ value }) => {
      last = String(value);
      const typing = document.activeElement === input && !input.validity.valid;
      if (!typing && input.valueAsNumber !== value) input.value = last;
    });
  },
};
