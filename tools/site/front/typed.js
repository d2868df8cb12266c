// Read what a learner typed, exactly as npcourse/study/typed.py does. A test compares the two.

/**
 * @typedef {{value: number, figures: number | null}} Answer A fraction has no count of figures.
 * @typedef {{low: number, high: number}} Bracket
 */

const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d{1,2}))?$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;

export class Unreadable extends Error {}

/**
 * "2,678" has a decimal comma, unless the answer is known to be large: 1,000 or more.
 * @param {string} typed
 * @returns {Answer}
 */
export function readNumber(typed, large = false) {
  const text = tidy(typed).split("=").at(-1) ?? "";
  const answer = text.includes("/") ? fraction(text) : decimal(withPoint(text, large));
  if (answer && Number.isFinite(answer.value)) return answer;
  throw new Unreadable(
    `The answer could not be read as a number: '${typed}'. ` +
      "Write a decimal such as 0.024, a fraction such as 5/210, or a percentage such as 2.4%.",
  );
}

/** Read "1.5, 1.5, 3", "1,5; 1,5; 3" or "1 2 3". @param {string} typed */
export function readList(typed) {
  const text = typed.replace(/^[[\]() ,;]+|[[\]() ,;]+$/g, "");
  const items = text.split(/[;\s]/.test(text) ? /\s*;\s*|,?\s+(?:,\s*)?/ : ",");
  return items.map((item) => readNumber(item).value);
}

/**
 * Also read what a table gives: "0.01 < p < 0.05", "0.01 to 0.05", "< 0.01" or "p > 0.1".
 * @param {string} typed
 * @returns {Answer | Bracket}
 */
export function readPvalue(typed) {
  const limits = typed.split(" to ");
  if (limits.length === 2) return bracket(limits[0], limits[1]);
  if (limits.length === 1 && !/[<>≤≥]/.test(typed)) return readNumber(typed);
  const text = tidy(typed).replace(/<=?|≤/g, "<").replace(/>=?|≥/g, ">");
  const both = text.match(/^([^<>]+)([<>])p\2([^<>]+)$/);
  const one = text.match(/^p?([<>])([^<>]+)$/);
  if (limits.length === 1 && both) return bracket(both[1], both[3]);
  if (limits.length === 1 && one) return bracket(one[2], one[1] === "<" ? "0" : "1");
  throw new Unreadable(
    `The answer could not be read: '${typed}'. Write limits as "0.01 < p < 0.05".`,
  );
}

/** @param {string} first @param {string} second */
function bracket(first, second) {
  const ends = [readNumber(first).value, readNumber(second).value];
  return { low: Math.min(...ends), high: Math.max(...ends) };
}

/** @param {string} text */
function fraction(text) {
  const sides = text.split("/").map((side) => withPoint(side, true));
  if (sides.length !== 2 || !sides.every((side) => NUMBER.test(side))) return null;
  return { value: Number(sides[0]) / Number(sides[1]), figures: null };
}

/** @param {string} text */
function decimal(text) {
  const [, digits, power = "0"] = text.replace(/%$/, "").match(NUMBER) ?? [];
  if (!digits) return null;
  // Moving the point is exact, and dividing by 100 is not.
  const value = Number(`${digits}e${Number(power) - (text.endsWith("%") ? 2 : 0)}`);
  return { value, figures: digits.replace(/\D/g, "").replace(/^0+/, "").length || 1 };
}

/** @param {string} text @param {boolean} large */
function withPoint(text, large) {
  const thousands = GROUPED.test(text) && (large || /\.|,.*,/.test(text));
  return text.replaceAll(",", thousands ? "" : ".");
}

/** @param {string} typed */
function tidy(typed) {
  const text = typed.trim().toLowerCase().replace(/[−–]/g, "-").replace(/\s*½/g, ".5");
  // A space between digits may only set off thousands: "12 1/2" is not 121/2.
  const spaces = /(?<![\d\s])\s+|\s+(?![\d\s])|\s(?=\d{3}(?!\d))/g;
  return text.replace(/\p{Nd}/gu, latinDigit).replace(spaces, "");
}

/** Unicode keeps each script's digits in a row, from zero to nine. @param {string} digit */
function latinDigit(digit) {
  const code = digit.codePointAt(0) ?? 0;
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(code - before - 1))) before += 1;
  return String(before % 10);
}
