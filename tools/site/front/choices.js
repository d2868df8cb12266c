// A menu that shows one of the pages that follow it.

/** @param {HTMLElement} place */
export function startChoice(place) {
  const [label, ...pages] = place.children;
  const menu = /** @type {HTMLSelectElement} */ (label.querySelector("select"));
  menu.addEventListener("change", () => {
    pages.forEach((page, index) => page.toggleAttribute("hidden", index !== menu.selectedIndex));
  });
}
