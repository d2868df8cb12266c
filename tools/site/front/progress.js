// What has been tried and mastered, what to review, and where to go on.

/** @import { Chapter } from "./types.js" */
import { button } from "./form.js";
import { course, link, make } from "./page.js";
import { forget, isDue, isMastered, tried } from "./record.js";

const MOST_TO_REVIEW = 5;

/** @param {Chapter} chapter */
const itemsOf = (chapter) => [...chapter.questions, ...chapter.topics];

/** A bar and its words, or nothing for a chapter that is not begun. @param {Chapter} chapter */
export function tally(chapter) {
  const record = tried();
  const items = itemsOf(chapter).map(({ name }) => record[name]);
  if (!items.some(Boolean)) return [];
  const value = items.filter(isMastered).length;
  const bar = make("progress", { max: items.length, value, ariaHidden: "true" });
  return [bar, ` ${items.filter(Boolean).length} of ${items.length} tried, ${value} mastered`];
}

/** What is said beside a chapter's question. @param {string} name */
export function standing(name) {
  const item = tried()[name];
  if (!item) return "";
  return isMastered(item) ? "✓ Mastered" : "To review";
}

/** The first thing untried, counting on from the chapter last worked on. */
export function onward() {
  const record = tried();
  const latest = (/** @type {Chapter} */ chapter) =>
    Math.max(0, ...itemsOf(chapter).map(({ name }) => record[name]?.time ?? 0));
  const times = course.chapters.map(latest);
  if (!times.some(Boolean)) return [];
  const last = times.indexOf(Math.max(...times));
  for (const chapter of [...course.chapters.slice(last), ...course.chapters.slice(0, last)]) {
    const untried = itemsOf(chapter).filter(({ name }) => !record[name]);
    // The primer is optional, so nobody is sent there who has not begun it.
    if (!untried.length || (!latest(chapter) && !chapter.topics.length)) continue;
    const page = latest(chapter) ? untried[0].page : chapter.page;
    return ["Go on with ", link({ title: chapter.title, page }), "."];
  }
  const practice = link({ title: "Practice", page: "practice.html" });
  return ["You have tried everything. ", practice, " keeps it fresh."];
}

export function report() {
  const begun = course.chapters.filter((chapter) => tally(chapter).length);
  if (!begun.length) return [make("p", {}, "You have not answered a question yet.")];
  const rows = begun.map((chapter) =>
    make("li", {}, link(chapter), make("span", { className: "npc-tally" }, ...tally(chapter))),
  );
  const again = button("Forget my progress", () => {
    if (confirm("Forget every answer that this browser has recorded?")) forget();
  });
  return [
    make("ul", {}, ...rows),
    ...toReview(),
    make("p", {}, ...onward()),
    make("div", { className: "npc-buttons" }, again),
  ];
}

function toReview() {
  const record = tried();
  const due = course.chapters
    .flatMap((chapter) => itemsOf(chapter).map((item) => ({ chapter, item })))
    .filter(({ item }) => isDue(record[item.name]))
    .sort((a, b) => record[a.item.name].time - record[b.item.name].time)
    .slice(0, MOST_TO_REVIEW)
    .map(({ chapter, item }) => make("li", {}, link(item), ` (${chapter.title})`));
  return due.length ? [make("p", {}, "Review these first:"), make("ul", {}, ...due)] : [];
}
