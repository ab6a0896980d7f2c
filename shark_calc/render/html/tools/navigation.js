// The contents: within reach on a phone, and marking the section that is being read.
const READING_LINE = 0.25; // of the window's height

function keepInView(link) {
  let pane = link?.offsetParent && link.parentElement;
  while (pane && !/auto|scroll/.test(getComputedStyle(pane).overflowY)) pane = pane.parentElement;
  if (!pane) return;
  const [inner, outer] = [link.getBoundingClientRect(), pane.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > Math.min(outer.bottom, innerHeight)) {
    pane.scrollTop += inner.top - outer.top - pane.clientHeight / 2;
  }
}

// In the embedded engine's frame a phone shows the sidebar as a drawer.
const menu = byId("sc-menu");
const showDrawer = (isOpen) => menu.setAttribute("aria-expanded", isOpen);
const isDrawerOpen = () => menu.getAttribute("aria-expanded") === "true";
if (menu) {
  menu.addEventListener("click", () => {
    showDrawer(!isDrawerOpen());
    keepInView(currentLink());
  });
  byId("sc-open-search").addEventListener("click", () => {
    showDrawer(true);
    byId("sc-search").focus();
  });
  byId("sc-drawer").addEventListener("click", (e) => e.target.closest("a") && showDrawer(false));
  document.querySelector("main").addEventListener("focusin", () => showDrawer(false));
  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape" || !isDrawerOpen()) return;
    showDrawer(false);
    menu.focus();
  });
}

// Quarto's drawer lists only chapters, and a phone does not show its list of sections.
const chapter = document.querySelector("#quarto-sidebar .sidebar-link.active");
const sections = document.querySelector("#TOC > ul")?.cloneNode(true);
if (chapter && sections) {
  for (const element of sections.querySelectorAll("*")) {
    for (const name of ["id", "class", "data-scroll-target"]) element.removeAttribute(name);
  }
  sections.className = "sc-sections sc-phone-only";
  chapter.closest("li").append(sections);
  sections.addEventListener("click", ({ target }) => {
    if (target.closest("a")) document.querySelector(".quarto-btn-toggle")?.click();
  });
}
byId("quarto-sidebar")?.addEventListener("shown.bs.collapse", () => keepInView(currentLink()));
// Without this library Quarto's bar stays in place, as under its own setting `pinned`.
window.Headroom = undefined;

const links = [...document.querySelectorAll(".sc-sections a")];
const places = links.map((link) => byId(decodeURIComponent(link.hash.slice(1))));

function currentLink() {
  const marks = ["#TOC a.active", ".sc-sections [aria-current]", ".side [aria-current]"];
  const found = [...marks.map((mark) => document.querySelector(mark)), chapter];
  return found.find((link) => link?.offsetParent);
}

let marked;
function markSection() {
  const isAtEnd = scrollY > 0 && scrollY + innerHeight >= document.documentElement.scrollHeight - 1;
  const line = innerHeight * (isAtEnd ? 1 : READING_LINE);
  const at = places.findLastIndex((p) => p?.offsetParent && p.getBoundingClientRect().top < line);
  links.forEach((link, n) => (link.ariaCurrent = n === at ? "location" : null));
  // A reader who is going through the hits of a search keeps their place among those.
  if (marked !== currentLink() && !byId("sc-hits")?.childElementCount) keepInView(currentLink());
  marked = currentLink();
}
addEventListener("scroll", () => requestAnimationFrame(markSection), { passive: true });
afterLayout(() => {
  keepInView(chapter);
  markSection();
});
