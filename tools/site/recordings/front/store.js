/** Reads the recordings that storage.py writes, a chunk at a time. */

/** @import {Scene} from "../../../../npcourse/explorers/front/types.js" */

/**
 * @typedef {[x: number, y: number, state: number]} Stop
 * @typedef {number | Record<string, number> | Stop[]} Lead For a press or click, a control, a drag.
 * @typedef {{scene: Scene, next: Record<string, Lead | undefined>}} Recorded
 * @typedef {{starts: number[], pieces: unknown[], nodes: unknown[]}} Chunk
 */

export class Store {
  /** @type {Map<number, Promise<Chunk>>} */ #chunks = new Map();

  /** @param {URL} folder */
  constructor(folder) {
    this.folder = folder;
  }

  /** @param {number} state */
  async get(state) {
    const { starts } = await this.#chunk(0);
    const index = starts.filter((first) => first <= state).length - 1;
    const { pieces, nodes } = await this.#chunk(index);
    return /** @type {Recorded} */ (unpack(nodes[state - starts[index]], pieces));
  }

  /** @param {number} index */
  #chunk(index) {
    const chunk = this.#chunks.get(index) ?? load(new URL(`${index}.js`, this.folder));
    this.#chunks.set(index, chunk);
    // A phone that has lost its connection may have it again at the next touch.
    chunk.catch(() => this.#chunks.delete(index));
    return chunk;
  }
}

/** @param {URL} address @returns {Promise<Chunk>} */
async function load(address) {
  const script = document.createElement("script");
  await new Promise((onload, onerror) => {
    document.head.append(Object.assign(script, { src: address.href, onload, onerror }));
  }).finally(() => script.remove());
  const bytes = Uint8Array.from(atob(script.dataset.chunk ?? ""), (letter) => letter.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(text).json();
}

/** @param {unknown} value @param {unknown[]} pieces @returns {unknown} */
function unpack(value, pieces) {
  if (typeof value !== "object" || !value) return value;
  if (Array.isArray(value)) return value.map((each) => unpack(each, pieces));
  if ("$" in value) return unpack(pieces[Number(value.$)], pieces);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, unpack(each, pieces)]));
}
