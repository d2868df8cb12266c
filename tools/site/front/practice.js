// Practice: a choice of topics, each with variants that are loaded when they are first needed.

/** @import { Problem } from "./types.js" */
import { Form, button } from "./form.js";
import { address, course, link, make } from "./page.js";
import { isMastered, tried, watch } from "./record.js";

export class Practice {
  /** @param {HTMLElement} place @param {string[]} topics @param {Problem} first */
  constructor(place, topics, first) {
    this.problem = first;
    this.seen = /** @type {Problem[]} */ ([]);
    this.menu = topicMenu(topics);
    this.menu.addEventListener("change", () => this.another());
    this.sheet = make("div");
    this.standing = make("span", { role: "status" });
    const choice = make("label", { className: "npc-box" }, make("span", {}, "Topic"), this.menu);
    const tables = link({ title: "Tables for p-values", page: "tables.html" });
    tables.target = "_blank"; // so that the problem and its answers stay
    const foot = make("p", { className: "npc-aside" }, this.standing, " ", tables);
    place.replaceChildren(...(topics.length > 1 ? [choice] : []), this.sheet, foot);
    this.show(first);
    watch(() => this.showStanding());
  }

  /** @param {Problem} problem */
  show(problem) {
    this.problem = problem;
    this.seen.push(problem);
    this.menu.value = problem.name;
    const another = button("Another", async () => {
      await this.another();
      /** @type {HTMLElement} */ (this.sheet.querySelector(".npc-title")).focus();
    });
    this.sheet.replaceChildren(new Form(problem, another).node);
    this.showStanding();
  }

  async another() {
    const topic = this.chosen();
    const variants = await variantsOf(topic);
    if (topic !== this.chosen()) return;
    if (variants) return this.show(this.fresh(topic, variants));
    this.menu.value = this.problem.name;
    this.standing.textContent = "No more problems could be loaded. Check your connection.";
  }

  /** The menu is empty if the one topic on offer is from a chapter that is not in use. */
  chosen() {
    return this.menu.value || this.problem.name;
  }

  /** None comes twice before all are shown. @param {string} topic @param {Problem[]} variants */
  fresh(topic, variants) {
    const earlier = (tried()[topic]?.results ?? []).map(([seed]) => seed);
    const now = this.seen.filter(({ name }) => name === topic).map(({ seed }) => seed);
    const recent = [...earlier, ...now].slice(1 - variants.length);
    const left = variants.filter(({ seed }) => !recent.includes(seed));
    return left[Math.floor(Math.random() * left.length)];
  }

  showStanding() {
    const item = tried()[this.problem.name];
    const results = (item?.results ?? []).map(([, right]) => right).reverse();
    const inARow = [...results, false].indexOf(false);
    this.standing.textContent = isMastered(item)
      ? "✓ You have mastered this topic."
      : `To master this topic, get three in a row right at the first try. So far: ${inARow}.`;
  }
}

/** @param {string[]} names */
function topicMenu(names) {
  const groups = course.chapters.map(({ title, topics }) => {
    const offered = topics.filter(({ name }) => names.includes(name));
    const options = offered.map((topic) => make("option", { value: topic.name }, topic.title));
    return make("optgroup", { label: title }, ...options);
  });
  return make("select", {}, ...groups.filter((group) => group.childElementCount));
}

/** A script can be loaded from a folder on disk, where fetch is refused. @param {string} topic */
async function variantsOf(topic) {
  if (!course.variants[topic]) {
    await new Promise((done) => {
      const src = address(`_static/practice/${topic}.js`);
      document.head.append(make("script", { src, onload: done, onerror: done }));
    });
  }
  return course.variants[topic];
}
