// Fill the places that the build has left in a page.

import { startChoice } from "./choices.js";
import { Form } from "./form.js";
import { all, course, make } from "./page.js";
import { Practice } from "./practice.js";
import { onward, report, standing, tally } from "./progress.js";
import {
  letKeysScroll,
  locateNotebooksOnDisk,
  openFoldsAtLinks,
  openFoldsAtSearch,
  publishTheme,
} from "./reading.js";
import { watch } from "./record.js";

/** @param {HTMLElement} place */
const dataIn = (place) => JSON.parse(place.querySelector("script")?.textContent ?? "");

/** @param {HTMLElement} place */
function startQuestion(place) {
  const { problem } = dataIn(place);
  const badge = make("span", { className: "npc-badge" });
  place.replaceChildren(badge, new Form(problem).node);
  watch(() => (badge.textContent = standing(problem.name)));
}

/** Practice opens on any topic that the address names. @param {HTMLElement} place */
function startPractice(place) {
  const { problem, topics } = dataIn(place);
  const practice = new Practice(place, topics, problem);
  const named = new URLSearchParams(location.search).get("topic");
  if (named && topics.includes(named)) {
    practice.menu.value = named;
    practice.another();
  }
}

function showProgress() {
  for (const place of all(".npc-progress")) place.replaceChildren(...report());
  for (const place of all(".npc-onward")) place.replaceChildren(...onward());
  for (const chapter of course.chapters) {
    for (const place of all(".npc-tally")) {
      if (place.dataset.page === chapter.page) place.replaceChildren(...tally(chapter));
    }
  }
}

publishTheme();
all(".npc-question").forEach(startQuestion);
all(".npc-practice").forEach(startPractice);
all(".npc-choice").forEach(startChoice);
watch(showProgress);
openFoldsAtLinks();
openFoldsAtSearch();
locateNotebooksOnDisk();
letKeysScroll();
