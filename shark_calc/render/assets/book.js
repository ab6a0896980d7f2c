// Search, the phone menu, the trail behind each computed number, and searchable tables.
// Text is only ever set with textContent, so that nothing in the data can become markup.
"use strict";

const root = document.body.dataset.top;
const byId = (id) => document.getElementById(id);
const terms = (query) => query.toLowerCase().split(/\s+/).filter(Boolean);

function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

byId("menu").addEventListener("click", ({ target }) => {
  target.setAttribute("aria-expanded", target.getAttribute("aria-expanded") !== "true");
});

// The index is a script, because a page opened from a folder may not fetch files.
let index;
function loadIndex() {
  index ??= new Promise((resolve) => {
    const script = add(document.head, "script");
    script.onload = () => resolve(window.searchIndex);
    script.src = `${root}site/search.js`;
  });
  return index;
}

byId("search").form.addEventListener("submit", (event) => event.preventDefault());
byId("search").addEventListener("input", async ({ target }) => {
  const sections = await loadIndex();
  const words = terms(target.value);
  const hits = sections
    .map(([href, title, text]) => {
      const [head, body] = [title.toLowerCase(), text.toLowerCase()];
      const scores = words.map((w) => 10 * head.includes(w) + Math.min(body.split(w).length - 1, 9));
      const score = scores.every(Boolean) ? scores.reduce((a, b) => a + b, 0) : 0;
      return { href, title, text, score, at: Math.max(body.indexOf(words[0]) - 40, 0) };
    })
    .filter((hit) => hit.score)
    .sort((a, b) => b.score - a.score);
  byId("found").textContent = words.length ? `Sections found: ${hits.length}` : "";
  byId("results").replaceChildren();
  for (const hit of hits.slice(0, 12)) {
    const item = add(byId("results"), "li");
    add(item, "a", hit.title).href = root + hit.href;
    add(item, "span", `${hit.at ? "…" : ""}${hit.text.slice(hit.at, hit.at + 130)}…`);
  }
});

const STATUSES = {
  reproduced: "Reproduced: within tolerance of the printed value",
  differs: "Differs from the printed value",
  erratum: "Erratum: the paper contradicts its own inputs",
  transcribed: "Transcribed as printed, and not recomputed",
};

function closeTrail() {
  byId("trail")?.remove();
  document.querySelector(".computed[aria-expanded=true]")?.setAttribute("aria-expanded", false);
}

function openTrail(button) {
  const fact = (name) => decodeURIComponent(button.dataset[name] ?? "");
  const [analysis, scenario, ...quantity] = fact("address").split("/");
  const runs = scenario === "*" ? "the range over its runs" : `scenario ${scenario}`;
  const rows = [
    ["Analysis", analysis && `${analysis}, ${runs}`],
    ["Result", quantity.filter(Boolean).join(", ")],
    ["Inputs", analysis && ["assessment.yml", ...fact("inputs").split(";")].join("\n").trim()],
    ["Published", fact("published") || "No published value"],
    ["Status", STATUSES[fact("status")] ?? (analysis ? "Computed" : "Quoted as printed")],
  ];
  const trail = document.createElement("span");
  trail.id = "trail";
  trail.setAttribute("role", "note");
  for (const [name, value] of rows.filter((row) => row[1])) {
    add(trail, "b", name);
    add(trail, "span", value);
  }
  button.after(trail);
  button.setAttribute("aria-expanded", true);
  const room = document.documentElement.clientWidth - trail.offsetWidth - 12;
  trail.style.left = `${Math.max(Math.min(button.offsetLeft, room), 0)}px`;
  trail.style.top = `${button.offsetTop + button.offsetHeight + 4}px`;
}

document.addEventListener("keydown", ({ key }) => key === "Escape" && closeTrail());
document.addEventListener("click", ({ target }) => {
  if (target.closest("#trail")) return;
  const button = target.closest(".computed:not([aria-expanded=true])");
  closeTrail();
  if (button) openTrail(button);
});

const ROWS_SHOWN = 200;
for (const box of document.querySelectorAll(".searchable")) {
  const rows = JSON.parse(box.querySelector("script").textContent);
  const texts = rows.map((row) => row.join(" ").toLowerCase());
  const [input, status, body] = ["input", "[role=status]", "tbody"].map((s) => box.querySelector(s));
  const show = () => {
    const words = terms(input.value);
    const found = rows.filter((_, n) => words.every((word) => texts[n].includes(word)));
    const limit = found.length > ROWS_SHOWN ? `; the first ${ROWS_SHOWN} are shown` : "";
    status.textContent = `${found.length} of ${rows.length} rows${limit}.`;
    body.replaceChildren();
    for (const row of found.slice(0, ROWS_SHOWN)) {
      const line = add(body, "tr");
      for (const text of row) add(line, "td", text).className = text.length > 30 ? "sentence" : "";
    }
  };
  input.addEventListener("input", show);
  show();
}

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
