// The form in which a problem is answered.

/** @import { Part, Problem } from "./types.js" */
import { TITLES, mark } from "./marking.js";
import { inline, make } from "./page.js";
import { isSaved, note } from "./record.js";

/** @type {Record<string, string>} */
const SIGNS = { [TITLES.right]: "✓ ", [TITLES.wrong]: "✗ " };
const NOT_SAVED = "This browser does not let the site save your progress.";

export class Form {
  /** @param {Problem} problem @param {HTMLElement[]} moreButtons */
  constructor(problem, ...moreButtons) {
    this.problem = problem;
    this.isSettled = false;
    this.fields = problem.parts.map((part, i) => new Field(part, `part-${i}`));
    this.hints = make("div", { className: "npc-hints", ariaLive: "polite" });
    this.solution = make("div", { className: "npc-solution", hidden: true });
    const buttons = make("div", { className: "npc-buttons" });
    if (problem.parts.length) buttons.append(make("button", { type: "submit" }, "Check"));
    if (problem.hints.length) buttons.append(button("Hint", (self) => this.hint(self)));
    if (problem.solution) buttons.append(button("Solution", (self) => this.toggleSolution(self)));
    buttons.append(...moreButtons);
    this.node = make(
      "form",
      { autocomplete: "off" },
      make("p", { className: "npc-title", tabIndex: -1 }, ...inline(problem.title)),
      make("div", { className: "npc-statement", innerHTML: problem.statement }),
      ...this.fields.map((field) => field.node),
      buttons,
      this.hints,
      this.solution,
    );
    this.node.addEventListener("submit", (event) => {
      event.preventDefault();
      this.check();
    });
  }

  check() {
    const titles = this.fields.map((field) => field.check());
    // The statistic and the p-value make a whole answer, with or without the conclusion.
    const needed = titles.filter((_, i) => this.problem.parts[i].name !== "conclusion");
    if (titles.includes(TITLES.wrong)) this.settle(false);
    else if (needed.every((title) => title === TITLES.right)) this.settle(true);
  }

  /** @param {HTMLButtonElement} self */
  hint(self) {
    const { hints } = this.problem;
    const shown = this.hints.childElementCount;
    const lead = make("b", {}, `Hint ${shown + 1} of ${hints.length}. `);
    this.hints.append(make("p", {}, lead, ...inline(hints[shown])));
    self.disabled = shown + 1 === hints.length;
  }

  /** @param {HTMLButtonElement} self */
  toggleSolution(self) {
    this.settle(false);
    this.solution.innerHTML = this.problem.solution;
    this.solution.hidden = !this.solution.hidden;
    self.ariaExpanded = String(!this.solution.hidden);
  }

  /** Record the first outcome only: a mended answer is not yet mastered. @param {boolean} right */
  settle(right) {
    if (this.isSettled || !this.fields.length) return;
    this.isSettled = true;
    note(this.problem.name, this.problem.seed, right);
    if (!isSaved()) this.node.append(make("p", { className: "npc-aside" }, NOT_SAVED));
  }
}

/** One part's box or choices, and the remark on its answer. */
class Field {
  /** @param {Part} part @param {string} name */
  constructor(part, name) {
    this.part = part;
    this.remark = make("div", { className: "npc-remark", role: "status" });
    const entry = part.kind === "choice" ? choices(part, name) : box(part, name);
    this.node = make("div", { className: "npc-part" }, entry, this.remark);
    // A verdict must not stay beside an answer that it was not about.
    this.node.addEventListener("input", () => this.remark.replaceChildren());
  }

  check() {
    const inputs = [...this.node.querySelectorAll("input")];
    const input = inputs.find(({ type, checked }) => type === "text" || checked);
    const { title, advice } = mark(this.part, input?.value ?? "");
    this.remark.dataset.verdict = title;
    this.remark.replaceChildren(make("b", {}, SIGNS[title] ?? "", title), " ", ...inline(advice));
    return title;
  }
}

/** @param {Part} part @param {string} name */
function box(part, name) {
  let placeholder = "a number or a fraction";
  if (part.kind === "list") placeholder = "numbers, with spaces between";
  if (part.limits?.from_table) placeholder = "a number, or 0.2 < p < 0.3";
  // A phone's number pad has no slash, and often no minus, so the whole keyboard is kept.
  const input = make("input", { type: "text", name, placeholder, spellcheck: false });
  return make("label", { className: "npc-box" }, make("span", {}, ...inline(part.label)), input);
}

/** @param {Part} part @param {string} name */
function choices(part, name) {
  const options = part.rules.map(({ text = "" }) => {
    const input = make("input", { type: "radio", name, value: text });
    return make("label", {}, input, make("span", {}, ...inline(text)));
  });
  const legend = make("legend", {}, ...inline(part.label || "Choose one."));
  return make("fieldset", {}, legend, ...options);
}

/** @param {string} word @param {(self: HTMLButtonElement) => void} action */
export function button(word, action) {
  const self = make("button", { type: "button" }, word);
  self.addEventListener("click", () => action(self));
  return self;
}
