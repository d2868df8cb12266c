// Look an answer up in the rules of a part, exactly as npcourse/study/marking.py does.

/** @import { Part, Rule } from "./types.js" */
/** @import { Bracket } from "./typed.js" */
import { Unreadable, readList, readNumber, readPvalue } from "./typed.js";

/** @typedef {{title: string, advice: string}} Verdict */

export const TITLES = { right: "Right.", close: "Close.", wrong: "Not yet." };
/** Every printed table has these, so limits read from one never straddle them. */
const LEVELS = [0.01, 0.05, 0.1];

/**
 * @param {Part} part
 * @param {string} typed For a choice, its text.
 * @returns {Verdict}
 */
export function mark(part, typed) {
  if (!typed.trim()) return { title: "Not answered yet.", advice: "" };
  try {
    if (part.kind === "choice") return verdictOf(part.rules.filter((rule) => rule.text === typed));
    return part.kind === "list" ? markList(part, typed) : markNumber(part, typed);
  } catch (error) {
    if (error instanceof Unreadable) return { title: "Not understood.", advice: error.message };
    throw error;
  }
}

/** @param {Part} part @param {string} typed */
function markList(part, typed) {
  const values = readList(typed).map(settled);
  const matching = part.rules.filter((rule) => String(rule.values) === String(values));
  if (matching.length || values.length === part.answer.length) return verdictOf(matching);
  return { title: TITLES.wrong, advice: `Give ${part.answer.length} numbers.` };
}

/** @param {Part} part @param {string} typed */
function markNumber(part, typed) {
  const answer = part.limits ? readPvalue(typed) : readNumber(typed, Math.abs(part.answer) >= 1000);
  if ("low" in answer) return markLimits(part, answer);
  const value = settled(answer.value);
  const fits = (/** @type {Rule} */ rule) =>
    meets(rule.ranges, value, value) && (rule.figures ?? answer.figures) === answer.figures;
  return verdictOf(part.rules.filter(fits));
}

/** @param {Part} part @param {Bracket} limits */
function markLimits({ rules, limits }, { low, high }) {
  if (!limits || !meets([limits.range], low, high)) {
    const slips = rules.filter((rule) => rule.slip && meets(rule.ranges, low, high));
    return verdictOf(slips, "It is not within those limits.");
  }
  if (!limits.from_table) {
    return { title: TITLES.close, advice: "It is within those limits, but give it as one number." };
  }
  if (LEVELS.some((level) => low < level && level < high)) {
    const advice = "It is within those limits, but a table gives narrower.";
    return { title: TITLES.close, advice };
  }
  return { title: TITLES.right, advice: "It is within those limits." };
}

/** The first rule decides. If several slips fit, name up to three. @param {Rule[]} rules */
function verdictOf(rules, otherwise = "Check your working and try again.") {
  const { verdict, say } = rules[0] ?? { verdict: "wrong", say: otherwise };
  const slips = new Set([say, ...rules.filter((r) => r.verdict === "wrong").map((r) => r.say)]);
  const advice = verdict === "wrong" ? [...slips].slice(0, 3).join(" Or: ") : say;
  return { title: TITLES[verdict], advice };
}

/** @param {number[][] | undefined} ranges @param {number} low @param {number} high */
function meets(ranges, low, high) {
  return (ranges ?? []).some(([start, end]) => start <= high && low <= end);
}

/** Keep twelve significant figures, so that equal numbers compare as equal. @param {number} x */
function settled(x) {
  return Math.abs(x) < 1e11 ? Number(x.toPrecision(12)) : x;
}
