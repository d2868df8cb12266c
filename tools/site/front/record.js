// What a learner has tried, kept in this browser by the rules of npcourse/study/progress.py.

/** @typedef {{time: number, results: [number | null, boolean][]}} Tried Seeds, and if right. */

const KEY = "npcourse-progress-1";
const RESULTS_KEPT = 5;
const IN_A_ROW = 3;
const FADES_AFTER = 28 * 24 * 3600 * 1000;

/** Where the browser refuses to store it, the record lasts as long as the page. */
let unsaved = /** @type {Record<string, Tried> | null} */ (null);

/** Read afresh, since another tab may have added to it. @returns {Record<string, Tried>} */
export function tried() {
  if (unsaved) return unsaved;
  try {
    const items = Object.entries(JSON.parse(localStorage.getItem(KEY) ?? "{}"));
    return Object.fromEntries(items.filter(([, item]) => isSound(item)));
  } catch {
    return {};
  }
}

/** @param {string} name @param {number | null} seed @param {boolean} right */
export function note(name, seed, right) {
  const items = tried();
  // The same numbers again replace their earlier result, so mastery needs fresh ones.
  const results = (items[name]?.results ?? []).filter(([other]) => other !== seed);
  results.push([seed, right]);
  save({ ...items, [name]: { time: Date.now(), results: results.slice(-RESULTS_KEPT) } });
}

export const forget = () => save({});
export const isSaved = () => !unsaved;

/** @param {Tried | undefined} item */
export function isMastered(item) {
  if (!item) return false;
  const needed = item.results[0][0] === null ? 1 : IN_A_ROW;
  return item.results.slice(-needed).filter(([, right]) => right).length === needed;
}

/** Review what went wrong, and any topic left for a while. @param {Tried | undefined} item */
export function isDue(item) {
  if (!item) return false;
  const [seed, right] = item.results[item.results.length - 1];
  return !right || (seed !== null && Date.now() - item.time > FADES_AFTER);
}

/** Call now, and whenever the record may have changed. @param {() => void} show */
export function watch(show) {
  for (const event of [KEY, "storage", "pageshow"]) window.addEventListener(event, show);
  show();
}

/** @param {Record<string, Tried>} items */
function save(items) {
  try {
    localStorage.setItem(KEY, JSON.stringify(items));
  } catch {
    unsaved = items;
  }
  window.dispatchEvent(new Event(KEY));
}

/** @param {any} item */
function isSound(item) {
  const results = item?.results;
  return item?.time >= 0 && Array.isArray(results) && results[0] && results.every(Array.isArray);
}
