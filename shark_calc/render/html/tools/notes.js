// The note that a computed number or a marked cell opens.
const STATUSES = {
  reproduced: "Reproduced: within tolerance of the printed value",
  differs: "Differs from the printed value",
  erratum: "Erratum: the paper contradicts its own inputs",
  transcribed: "Transcribed as printed, and not recomputed",
};
const PAGES = `${root}site/inputs/`;
const MARGIN = 8;
const GAP = 4;
const SMALLEST_HEIGHT = 120;
let shown = null; // The open note and its button.

// A script is the only data that a page in a folder may load.
const indexLoaded = new Promise((resolve) => {
  if (!document.querySelector("button.computed")) return;
  const script = add(document.head, "script");
  script.onload = script.onerror = resolve;
  script.src = `${PAGES}index.js`;
});

function addLink(parent, words, page) {
  const line = add(parent, page ? "a" : "span", words);
  if (page) line.href = PAGES + page;
}

function fill(note, button) {
  const fact = (name) => decodeURIComponent(button.dataset[name] ?? "");
  const listed = (name) => fact(name).split(";").filter(Boolean);
  const { runs = {}, files = {}, paths = {} } = window.sharkCalcInputs ?? {};
  const [analysis, scenario, ...quantity] = fact("address").split("/");
  const names = fact("runs") ? listed("runs") : scenario ? [`${analysis}/${scenario}`] : [];
  const known = names.map((name) => runs[name]).filter(Boolean);
  const row = (name, text = "") => {
    add(note, "b", name);
    return add(note, "span", text);
  };

  const result = fact("result") || quantity.filter(Boolean).join(", ").replaceAll("_", " ");
  const range = names.length > 1 ? `. The range over ${names.length} runs.` : "";
  if (result) add(note, "strong", result + range);
  if (fact("published")) {
    const cell = row("Published", fact("published"));
    const digits = fact("printed") && `printed as ${fact("printed")}`;
    const where = [fact("place"), digits].filter(Boolean).join("; ");
    if (where) add(cell, "small", where);
  }
  if (fact("computed")) row("Computed", fact("computed"));
  const unjudged = fact("published") ? "Quoted as printed" : "Computed, with no published value";
  if (!range) row("Status", STATUSES[fact("status")] ?? unjudged);
  if (fact("reason")) row(fact("status") === "reproduced" ? "Caution" : "Reason", fact("reason"));

  if (known.length) {
    const cell = row("Settings");
    for (const run of known) addLink(cell, run.words, run.page);
    const model = known.length === 1 && runs[known[0].model];
    if (model) addLink(row("Model"), model.words, model.page);
  } else if (scenario) {
    row("Run", `${analysis}, ${scenario === "*" ? "several runs" : scenario}`.replaceAll("_", " "));
  }
  const inputs = fact("inputs")
    ? listed("inputs").map((path) => [files[paths[path]] ?? path, paths[path]])
    : [...new Set(known.flatMap((run) => run.inputs))].map((page) => [files[page], page]);
  if (inputs.length) {
    const cell = row("Inputs");
    for (const [words, page] of inputs) addLink(cell, words, page);
  }
  if (fact("address")) add(note, "small", fact("address"));
}

// Below its button if it fits there, or else on the roomier side, and always within the window.
function place() {
  if (!shown) return;
  const { note, button } = shown;
  const at = button.getBoundingClientRect();
  const width = document.documentElement.clientWidth;
  const height = Math.min(innerHeight, document.documentElement.clientHeight);
  const within = (wanted, last) => Math.max(MARGIN, Math.min(wanted, last - MARGIN));
  const [above, below] = [at.top, height - at.bottom].map((room) => room - GAP - MARGIN);
  note.style.maxWidth = `${width - 2 * MARGIN}px`;
  const whole = note.scrollHeight + 2 * note.clientTop;
  const isBelow = whole <= below || below >= above;
  const room = Math.max(isBelow ? below : above, SMALLEST_HEIGHT);
  note.style.maxHeight = `${Math.min(room, height - 2 * MARGIN)}px`;
  const top = isBelow ? at.bottom + GAP : at.top - GAP - note.offsetHeight;
  note.style.top = `${within(top, height - note.offsetHeight)}px`;
  note.style.left = `${within(at.left, width - note.offsetWidth)}px`;
  note.tabIndex = note.scrollHeight > note.clientHeight ? 0 : -1;
}

function close() {
  if (!shown) return;
  const { note, button } = shown;
  shown = null; // First, since the note may hold the focus, and losing it closes the note.
  button.setAttribute("aria-expanded", false);
  button.removeAttribute("aria-describedby");
  note.remove();
}

function open(button) {
  close();
  const note = document.createElement("span");
  note.id = note.className = "shark-calc-note";
  note.setAttribute("role", "note");
  fill(note, button);
  // Next in the order of tabs, yet drawn in the top layer, where no scrolling table clips it.
  button.after(note);
  note.popover = "manual";
  note.showPopover?.();
  button.setAttribute("aria-expanded", true);
  button.setAttribute("aria-describedby", note.id);
  button.focus({ preventScroll: true }); // Safari gives a clicked button no focus.
  shown = { note, button };
  place();
}

for (const button of document.querySelectorAll("button.computed")) {
  button.setAttribute("aria-expanded", false);
}
document.addEventListener("click", ({ target }) => {
  if (shown?.note.contains(target)) return;
  const button = target.closest("button.computed:not([aria-expanded=true])");
  close();
  if (button) indexLoaded.then(() => open(button));
});
document.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  shown?.button.focus({ preventScroll: true });
  close();
});
document.addEventListener("focusout", ({ relatedTarget }) => {
  if (shown && relatedTarget !== shown.button && !shown.note.contains(relatedTarget)) close();
});
addEventListener("scroll", place, { capture: true, passive: true });
addEventListener("resize", place);
