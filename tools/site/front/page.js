// Making elements, and finding the rest of the site from any of its pages.

/** @import { Course } from "./types.js" */

const ROOT = new URL("..", /** @type {HTMLScriptElement} */ (document.currentScript).src);

/** @type {Course} */
export const course = Reflect.get(window, "npcourse");

/** The address of a file, from its path in the site. @param {string} path */
export const address = (path) => new URL(path, ROOT).href;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {object} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  Object.assign(node, properties);
  node.append(...children);
  return node;
}

/** @param {{title: string, page: string}} target */
export const link = ({ title, page }) => make("a", { href: address(page) }, title);

/** Plain text, with what is between backticks set as code. @param {string} text */
export function inline(text) {
  return text.split(/`([^`]+)`/).map((piece, i) => (i % 2 ? make("code", {}, piece) : piece));
}

/** @param {string} selector */
export function all(selector) {
  return /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);
}
