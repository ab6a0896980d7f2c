// A table or an equation that is wider than the page scrolls within itself, and says so.
// A table's row labels and group headings stay in view meanwhile.
const LABELS_SHARE = 0.4;

for (const table of document.querySelectorAll("main table")) {
  if (table.parentElement.closest(".scroll, table")) continue;
  const region = document.createElement("div");
  region.className = "sc-scroll";
  table.replaceWith(region);
  region.append(table);
}

// Marks the rows whose first cell is not in the first column, and the headings that span columns.
function markCells(table) {
  let covered = 0;
  for (const row of table.rows) {
    row.classList.toggle("sc-unlabelled", covered > 0);
    covered = (covered || (row.cells[0]?.rowSpan ?? 1)) - 1;
  }
  for (const cell of table.querySelectorAll("[colspan]:not([colspan='1'], :has(.sc-spanning))")) {
    const words = document.createElement("span");
    words.className = "sc-spanning";
    words.append(...cell.childNodes);
    cell.append(words);
  }
}

const overflows = (region) => region.scrollWidth > region.clientWidth + 1;

function labelsWidth(table) {
  const isLabel = (cell) => cell?.colSpan === 1 && !cell.parentElement.matches(".sc-unlabelled");
  return [...table.rows].map((row) => row.cells[0]).find(isLabel)?.offsetWidth ?? 0;
}

function shade(region) {
  const hidden = region.scrollWidth - region.clientWidth;
  region.classList.toggle("sc-more-left", region.scrollLeft > 1);
  region.classList.toggle("sc-more-right", region.scrollLeft < hidden - 1);
}

function cue(region, scrolls) {
  const isEquation = region.parentElement.matches(".equation");
  const box = isEquation ? region.parentElement : region;
  const shown = box.previousElementSibling?.matches(".sc-cue") && box.previousElementSibling;
  if (shown && !scrolls) shown.remove();
  if (shown || !scrolls) return;
  const words = document.createElement("span");
  words.className = "sc-cue";
  words.textContent = `Scroll sideways for ${isEquation ? "the rest" : "more columns"} →`;
  box.before(words);
}

// Each step measures every region before it changes any, since a layout of a long page is slow.
function fit(regions) {
  const tables = regions.filter((region) => region.querySelector("table"));
  for (const region of tables) region.classList.remove("sc-pinned", "sc-narrowed");
  const sizes = tables.filter(overflows).map((region) => {
    return [region, region.clientWidth, labelsWidth(region.querySelector("table"))];
  });
  for (const [region, view, labels] of sizes) {
    markCells(region.querySelector("table"));
    region.style.setProperty("--sc-view", `${view}px`);
    region.style.setProperty("--sc-labels", `${Math.min(labels, view * LABELS_SHARE)}px`);
    region.classList.add("sc-pinned");
    region.classList.toggle("sc-narrowed", labels > view * LABELS_SHARE);
  }
  const scrolls = regions.map(overflows);
  const tall = new Set(tables.filter((region) => region.scrollHeight > region.clientHeight + 1));
  regions.forEach(shade);
  regions.forEach((region, n) => {
    cue(region, scrolls[n]);
    // What scrolls must be reachable by keyboard, and what does not should not be a tab stop.
    if (scrolls[n] || tall.has(region)) region.tabIndex = 0;
    else region.removeAttribute("tabindex");
  });
}

// A region changes with the window, when its tab is opened, and when its rows are filtered.
const regions = [...document.querySelectorAll(".scroll, .sc-scroll")];
const measure = (region) => `${region.clientWidth} ${region.scrollWidth} ${region.scrollHeight}`;
const fitted = new Map();
function refit() {
  const changed = regions.filter((region) => fitted.get(region) !== measure(region));
  fit(changed);
  for (const region of changed) fitted.set(region, measure(region));
}
const watcher = new ResizeObserver(() => requestAnimationFrame(refit));
for (const region of regions) {
  for (const box of [region, ...region.children]) watcher.observe(box);
  region.addEventListener("scroll", () => shade(region), { passive: true });
}
refit();
