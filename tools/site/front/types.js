/**
 * The plain data that the build writes. npcourse/study/parts.py describes a part and its rules.
 *
 * @typedef {object} Rule
 * @property {"right" | "close" | "wrong"} verdict
 * @property {string} say
 * @property {number[][]} [ranges]
 * @property {number[]} [values]
 * @property {string} [text]
 * @property {number} [figures]
 * @property {boolean} [slip]
 *
 * @typedef {object} Part
 * @property {string} label
 * @property {"number" | "list" | "choice"} kind
 * @property {string} name
 * @property {any} answer
 * @property {Rule[]} rules
 * @property {{range: number[], from_table: boolean}} [limits]
 *
 * @typedef {object} Problem
 * @property {string} name The topic, or the name of a chapter's question.
 * @property {number | null} seed A chapter's question has none.
 * @property {string} title
 * @property {string} statement HTML
 * @property {Part[]} parts
 * @property {string[]} hints
 * @property {string} solution HTML
 *
 * @typedef {object} Item A question or a practice topic, and the place where it is answered.
 * @property {string} name
 * @property {string} title
 * @property {string} page
 *
 * @typedef {object} Chapter
 * @property {string} title
 * @property {string} page
 * @property {Item[]} questions
 * @property {Item[]} topics
 *
 * @typedef {object} Course
 * @property {Chapter[]} chapters
 * @property {Record<string, Problem[]>} variants Each topic's script adds its own.
 */
export {};
