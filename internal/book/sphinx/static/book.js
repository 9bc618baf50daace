// An inline formula cannot break, so one that is wider than its paragraph
// gets a box that scrolls. CSS alone would clip the tall parts of all the others.
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const punctuation = 8; // pixels for a full stop after the formula
  /** @param {ResizeObserverEntry[]} entries */
  const fit = (entries) => {
    for (const { target, contentRect } of entries) {
      for (const formula of /** @type {NodeListOf<HTMLElement>} */ (target.querySelectorAll("span.math mjx-math"))) {
        formula.closest(".math")?.classList.toggle("wide", formula.offsetWidth > contentRect.width - punctuation);
      }
    }
  };
  // An observer must not resize what it observes until the next frame.
  const watcher = new ResizeObserver((entries) => requestAnimationFrame(() => fit(entries)));
  for (const block of document.querySelectorAll("article p:has(span.math)")) {
    if (!block.closest("table")) watcher.observe(block);
  }
});
