// Small services to the reader of any page.

import { all, make } from "./page.js";

const MAY_SCROLL = `pre, .output, [style*=overflow], .table-wrapper, .math, .math-wrapper,
  .npc-statement, .npc-solution`;

/** A link into a folded section opens it. */
export function openFoldsAtLinks() {
  const open = () => {
    const target = document.getElementById(location.hash.slice(1));
    const fold = target?.closest("details") ?? target?.querySelector(":scope > .npc-deeper");
    if (!(fold instanceof HTMLDetailsElement) || fold.open) return;
    fold.open = true;
    target?.scrollIntoView();
  };
  window.addEventListener("hashchange", open);
  open();
}

/** A search marks its words in the page that it leads to, and they may all be in a fold. */
export function openFoldsAtSearch() {
  const observer = new MutationObserver(() => {
    const folds = all("article .highlighted").map((word) => word.closest(".npc-deeper"));
    if (folds.length) observer.disconnect();
    if (folds.every(Boolean)) for (const fold of folds) fold?.setAttribute("open", "");
  });
  for (const fold of all(".npc-deeper")) observer.observe(fold, { childList: true, subtree: true });
}

/** From disk, a browser would show a notebook as raw text and save nothing. */
export function locateNotebooksOnDisk() {
  if (location.protocol !== "file:") return;
  const note = make("span", { className: "npc-on-disk", role: "alert" });
  for (const link of all('a[download][href$=".ipynb"]')) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      const path = decodeURIComponent(link.getAttribute("href") ?? "").replaceAll("../", "");
      const where = "You have it already. Copy it from this site's folder: ";
      note.replaceChildren(where, make("code", {}, path));
      link.parentElement?.append(note);
    });
  }
}

/** Whatever is too wide for the screen can be reached, and so scrolled, with the keyboard. */
export function letKeysScroll() {
  const update = () => {
    const wide = all(`article :is(${MAY_SCROLL})`).filter((n) => n.scrollWidth > n.clientWidth);
    for (const node of wide) node.tabIndex = 0;
  };
  for (const article of all("article")) new ResizeObserver(update).observe(article);
}

/** The theme may say "auto", but the explorers and the notebooks' styles need light or dark. */
export function publishTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const update = () => {
    const { theme = "auto" } = document.body.dataset;
    const automatic = system.matches ? "dark" : "light";
    document.documentElement.dataset.theme = theme === "auto" ? automatic : theme;
  };
  system.addEventListener("change", update);
  new MutationObserver(update).observe(document.body, { attributeFilter: ["data-theme"] });
  update();
}
