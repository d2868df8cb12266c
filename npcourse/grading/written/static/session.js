/** One marker's session: the view in hand, and the steps that change it, taken one at a time. */

import { field, part } from "./dom.js";
import { draw } from "./draw.js";
import { ask } from "./server.js";

/** @import { Listed, View } from "./server.js" */

export const session = {
  /** @type {Listed[]} */
  questions: [],
  /** @type {View | null} */
  view: null,
  /** @type {{question: string, answer: string}[]} The answers seen before, the latest last. */
  trail: [],
  waiting: 0,
};

let queue = Promise.resolve();

/**
 * Take a step when those before it are done, so that quick keys keep their order. After a failure
 * none is taken until the marker has read of it: they were meant for a page that is no longer so.
 * @param {(view: View) => Promise<unknown> | void} step
 */
export function inTurn(step) {
  document.body.ariaBusy = `${++session.waiting > 0}`;
  queue = queue
    .then(async () => {
      if (session.view && part("alert").hidden) await step(session.view);
    })
    .catch((error) => warn(error.message))
    .finally(() => {
      document.body.ariaBusy = `${--session.waiting > 0}`;
    });
  return queue;
}

/** @param {string} message */
export function warn(message) {
  const comment = field("comment");
  const lost = comment.dataset.edited ? `\nYour comment was: ${comment.value}` : "";
  part("alert-text").textContent = message + lost;
  part("alert").hidden = false;
  part("status").textContent = "";
  if (session.view) show(session.view); // So that a mark that was not saved does not stay on show.
}

/**
 * Warn, and put back what is saved in place of what was typed.
 * @param {string} message
 */
export function refuse(message) {
  warn(message);
  for (const id of ["comment", "score"]) delete field(id).dataset.edited;
  if (session.view) show(session.view);
}

/**
 * Ask about the answer in hand, unless the request names another, and show the reply.
 * @param {string} action
 * @param {object} request
 */
export async function send(action, request = {}) {
  const before = session.view;
  const here = { question: before?.question.id, answer: before?.sheet?.id };
  /** @type {View} */
  const view = await ask(action, { ...here, version: before?.sheet?.version, ...request });
  const isRubricNew = view.question.id === here.question && !sameItems(view, before);
  if (view.conflict && action !== "rubric") {
    refuse(view.conflict);
  } else if (isRubricNew && action !== "rubric") {
    part("status").textContent = "Someone else has changed the rubric.";
  } else {
    part("status").textContent = ["mark", "comment", "flag"].includes(action) ? "Saved" : "";
  }
  show(view);
  return view;
}

/**
 * @param {View} view
 * @param {View | null} other
 */
function sameItems(view, other) {
  const [a, b] = [view, other].map((v) => v?.question.items.map((i) => [i.text, i.points, i.part]));
  return JSON.stringify(a) === JSON.stringify(b);
}

/** @param {View} view */
export function show(view) {
  session.view = view;
  const { id, left } = view.question;
  session.questions = session.questions.map((q) => (q.id === id ? { ...q, left } : q));
  draw(session.questions, view);
  const place = `#${id}/${view.sheet?.id ?? ""}`;
  if (location.hash !== place) history.replaceState(null, "", place);
}
