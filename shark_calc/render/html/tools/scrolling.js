// What scrolls must be reachable by keyboard, and what does not should not be a tab stop.
const watcher = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const scrolls = target.scrollWidth > target.clientWidth || target.closest(".searchable");
    if (scrolls) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});
document.fonts.ready.then(() => {
  for (const region of document.querySelectorAll(".scroll")) watcher.observe(region);
});
