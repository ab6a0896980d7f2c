// A searchable table, such as the ledger: its filters, its pages and its download.
const PAGE_ROWS = 50;
const MOST_CHOICES = 100; // A column with more values has a box to type in.
const MOST_CATEGORIES = 12; // A word that begins one of so few values is sought there first.
const SHOWN_DIGITS = 6;
const SENTENCE_LENGTH = 30;
const ANYWHERE = "any";
const NUMBERED = String.raw`(?:table|figure|section|equation|appendix) (?:[a-z]\.?)?\d[\d.]*[a-z]?`;
const TERM = new RegExp(String.raw`"([^"]*)"?|(${NUMBERED})(?![^\s,;:])|[^\s"]+`, "g");
const REFERENCE = new RegExp(`^${NUMBERED}$`);
const collator = new Intl.Collator("en", { numeric: true });
const count = (number) => number.toLocaleString("en");

// Text as it is compared: without case, accents, typographic signs or thousands separators.
const fold = (text) =>
  text
    .normalize("NFKD")
    .replace(/\p{Diacritic}(?<=\p{M})/gu, "")
    .toLowerCase()
    .replace(/[“”„«»]/g, '"')
    .replace(/[‘’]/g, "'")
    .replace(/[−–]/g, "-")
    .replace(/(?<=\d),(?=\d{3}(?!\d))/g, "")
    .replace(/\s+/g, " ")
    .trim();

// A word matches the start of a word, a number only a whole number, and a quotation whole words.
function readTerms(query) {
  const spelt = fold(query)
    .replace(/\b(?:fig\.?|figure) ?(?=[a-z]?\.?\d)/g, "figure ")
    .replace(/\btable(?=\d)/g, "table ");
  return [...spelt.matchAll(TERM)].flatMap(([typed, quoted]) => {
    const text = (quoted ?? typed.replace(/[.,;:]+$/, "")).trim();
    if (!text) return [];
    const isQuoted = quoted !== undefined;
    const start = /^\d/.test(text) ? "(?<!\\d|\\d\\.)" : /^[a-z]/.test(text) ? "(?<![a-z])" : "";
    const end = /\d$/.test(text) ? "(?!\\.?\\d)" : isQuoted ? "(?![a-z\\d])" : "";
    const pattern = new RegExp(start + text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&") + end);
    return [{ text, pattern, isQuoted, isReference: REFERENCE.test(text) }];
  });
}

function prepared(column) {
  const isLinked = (value) => value.split(", ").every((part) => Object.hasOwn(column.links, part));
  const items = column.values.map((value) => (isLinked(value) ? value.split(", ") : [value]));
  const choices = [...new Set(items.flat())].filter(Boolean).sort(collator.compare);
  const isShort = choices.every((choice) => choice.length <= 2 * SENTENCE_LENGTH);
  const rounded = (value) => (/\./.test(value) ? String(+(+value).toPrecision(SHOWN_DIGITS)) : value);
  const texts = column.is_float ? column.values.map(rounded) : column.values;
  return {
    ...column,
    items,
    texts,
    folded: texts.map(fold),
    choices: choices.length <= MOST_CHOICES && isShort ? choices : null,
    isNumbered: choices.filter((choice) => REFERENCE.test(fold(choice))).length > choices.length / 2,
  };
}

// A test of rows, from a test of the column's different values.
function where(column, passes) {
  const passed = column.values.map((_, at) => passes(at));
  return (row) => passed[column.cells[row]];
}

// What a term may mean, the likeliest first. "Table 5.1" may be a paper's table, or this book's.
function readings(term, columns) {
  const holds = (column) => where(column, (at) => term.pattern.test(column.folded[at]));
  const each = columns.map(holds);
  const anywhere = { key: ANYWHERE, name: "Any column", test: (row) => each.some((t) => t(row)) };
  const begins = (item) => `${fold(item)} `.startsWith(`${term.text} `);
  const names = (column) => where(column, (at) => column.items[at].map(fold).includes(term.text));
  const isCategory = (column) => column.choices?.length <= MOST_CATEGORIES && /[a-z]/.test(term.text);
  const meant = columns
    .filter((c) => (term.isReference ? c.isNumbered : isCategory(c) && c.choices.some(begins)))
    .map((c) => ({ key: c.name, name: c.name, test: term.isReference ? names(c) : holds(c) }));
  return [...meant, anywhere];
}

function csvCell(text) {
  const isNumber = /^[-+]?[\d.,]*\d([eE][-+]?\d+)?%?$/.test(text);
  const safe = /^\s*[=+\-@]/.test(text) && !isNumber ? `'${text}` : text; // As in csv_text.py.
  return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function download(name, columns, rows) {
  const lines = [columns.map((c) => c.name), ...rows.map((r) => columns.map((c) => c.values[c.cells[r]]))];
  const text = lines.map((cells) => `${cells.map(csvCell).join(",")}\n`).join("");
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  link.download = `${name}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function addRow(body, columns, row) {
  const line = add(body, "tr");
  for (const { cells, items, texts, links, is_float } of columns) {
    const [text, parts] = [texts[cells[row]], items[cells[row]]];
    const cell = add(line, "td");
    cell.className = is_float ? "right" : text.length > SENTENCE_LENGTH ? "sentence" : "";
    if (!Object.hasOwn(links, parts[0])) cell.textContent = text;
    else {
      for (const [at, part] of parts.entries()) {
        if (at) cell.append(", ");
        add(cell, "a", part).href = root + links[part];
      }
    }
  }
}

const make = (parent, tag, properties) => Object.assign(add(parent, tag), properties);
const addButton = (parent, textContent, onclick) =>
  make(parent, "button", { type: "button", textContent, onclick });

class SearchableTable {
  constructor(box) {
    const { title, name, columns } = JSON.parse(box.querySelector("script").textContent);
    Object.assign(this, { box, title, name, columns: columns.map(prepared) });
    this.rows = columns[0]?.cells.map((_, row) => row) ?? [];
    const endsInSentences = columns.at(-1)?.values.some((v) => v.length > 2 * SENTENCE_LENGTH);
    box.classList.toggle("searchable-remarks", columns.length > 2 && endsInSentences);
    box.style.setProperty("--searchable-columns", columns.length - 1);
    this.addControls();
    this.addPager();
    this.restore();
    addEventListener("popstate", () => this.restore());
    // A shared address opens at the table. Back and reload keep the reader's own place.
    const isNew = performance.getEntriesByType("navigation")[0]?.type === "navigate";
    if (this.state.size && isNew && !location.hash) document.fonts.ready.then(() => box.scrollIntoView());
  }

  addControls() {
    const controls = make(this.box, "div", { className: "searchable-controls" });
    this.box.prepend(controls);
    const label = `Search: ${this.title}`;
    this.query = make(controls, "input", { type: "search", placeholder: label, autocomplete: "off" });
    this.query.setAttribute("aria-label", label);
    this.query.oninput = () => this.change("q", this.query.value);
    this.meanings = add(controls, "div");
    const filters = make(controls, "div", { className: "searchable-filters" });
    for (const column of this.columns) {
      const field = add(filters, "label", column.name);
      column.control = make(field, column.choices ? "select" : "input", { autocomplete: "off" });
      column.control.setAttribute("aria-label", column.name);
      column.control.oninput = () => this.change(`is.${column.name}`, column.control.value);
    }
    const line = make(controls, "div", { className: "searchable-line" });
    this.status = add(line, "span");
    this.status.setAttribute("role", "status");
    addButton(line, "Clear filters", () => {
      this.state.clear();
      this.save();
      this.restore();
    });
    addButton(line, "Download these rows (CSV)", () => download(this.name, this.columns, this.found));
  }

  addPager() {
    const turn = (page) => {
      this.change("page", page > 1 ? String(page) : "");
      this.status.scrollIntoView({ block: "center" });
    };
    this.pager = make(this.box, "div", { className: "searchable-line" });
    this.previous = addButton(this.pager, "Previous rows", () => turn(this.page - 1));
    this.pages = make(this.pager, "select", { oninput: () => turn(+this.pages.value) });
    this.pages.setAttribute("aria-label", "Page");
    this.next = addButton(this.pager, "Next rows", () => turn(this.page + 1));
  }

  // The state is kept in the address, under keys such as "ledger.q" and "ledger.is.Status".
  restore() {
    const prefix = `${this.name}.`;
    const own = [...new URLSearchParams(location.search)].filter(([key]) => key.startsWith(prefix));
    this.state = new Map(own.map(([key, value]) => [key.slice(prefix.length), value]));
    this.query.value = this.state.get("q") ?? "";
    for (const { name, control, choices } of this.columns) {
      if (!choices) control.value = this.state.get(`is.${name}`) ?? "";
    }
    this.show();
  }

  save() {
    const address = new URL(location);
    for (const key of [...address.searchParams.keys()]) {
      if (key.startsWith(`${this.name}.`)) address.searchParams.delete(key);
    }
    for (const [key, value] of this.state) address.searchParams.set(`${this.name}.${key}`, value);
    history.replaceState(history.state, "", address);
  }

  change(key, value) {
    this.state.delete("page");
    if (value) this.state.set(key, value);
    else this.state.delete(key);
    const kept = readTerms(this.query.value).map((term) => `means.${term.text}`);
    for (const old of this.state.keys()) {
      if (old.startsWith("means.") && !kept.includes(old)) this.state.delete(old);
    }
    this.show();
    this.save();
  }

  columnTest(column) {
    const wanted = this.state.get(`is.${column.name}`);
    if (!wanted) return () => true;
    if (column.choices) return where(column, (at) => column.items[at].includes(wanted));
    const terms = readTerms(wanted);
    return where(column, (at) => terms.every((term) => term.pattern.test(column.folded[at])));
  }

  passing(tests, except) {
    return this.rows.filter((row) => tests.every((test) => test === except || test(row)));
  }

  show() {
    const byColumn = this.columns.map((column) => this.columnTest(column));
    const terms = readTerms(this.query.value).map((term) => {
      const options = readings(term, this.columns);
      const asked = options.find(({ key }) => key === this.state.get(`means.${term.text}`));
      // Other words do not sway it: "Table 4.8" stays the paper's, even if none of its rows pass.
      const chosen = asked ?? options.find(({ test }) => this.rows.some(test)) ?? options[0];
      return { ...term, options, chosen };
    });
    const tests = [...byColumn, ...terms.map((term) => term.chosen.test)];
    this.found = this.passing(tests);
    this.showMeanings(terms, tests);
    for (const [at, column] of this.columns.entries()) {
      if (column.choices) this.showChoices(column, this.passing(tests, byColumn[at]));
    }
    this.showPage();
  }

  showMeanings(terms, tests) {
    const focused = this.meanings.contains(document.activeElement) && document.activeElement;
    this.meanings.replaceChildren();
    for (const [at, { text, options, chosen, isReference }] of terms.entries()) {
      const others = this.passing(tests, chosen.test);
      const counts = options.map(({ test }) => others.filter(test).length);
      if (options.length < 2 || (!isReference && new Set(counts).size < 2)) continue;
      const group = add(this.meanings, "fieldset");
      const typed = isReference ? text.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()) : text;
      add(group, "legend", `Match “${typed}”:`);
      for (const [n, { key, name }] of options.entries()) {
        const label = add(group, "label");
        const radio = make(label, "input", { type: "radio", name: `${this.name}.means.${at}`, value: key });
        radio.checked = key === chosen.key;
        radio.onchange = () => this.change(`means.${text}`, key);
        label.append(` ${name} (${count(counts[n])})`);
        if (radio.name === focused?.name && key === focused.value) radio.focus();
      }
    }
  }

  // Only the values that the other filters leave are offered.
  showChoices({ name, control, choices, items, cells }, rows) {
    const wanted = this.state.get(`is.${name}`) ?? "";
    const left = new Set([wanted, ...rows.flatMap((row) => items[cells[row]])]);
    const offered = [...new Set([...choices, wanted])].filter((choice) => choice && left.has(choice));
    control.replaceChildren(new Option("All", ""), ...offered.map((text) => new Option(text, text)));
    control.value = wanted;
  }

  showPage() {
    const last = Math.max(Math.ceil(this.found.length / PAGE_ROWS), 1);
    this.page = Math.min(Math.max(parseInt(this.state.get("page")) || 1, 1), last);
    const first = (this.page - 1) * PAGE_ROWS;
    const rows = this.found.slice(first, first + PAGE_ROWS);
    const part = last > 1 ? ` Showing ${count(first + 1)} to ${count(first + rows.length)}.` : "";
    this.status.textContent = `${count(this.found.length)} of ${count(this.rows.length)} rows.${part}`;
    const body = this.box.querySelector("tbody");
    body.replaceChildren();
    for (const row of rows) addRow(body, this.columns, row);
    const pages = Array.from({ length: last }, (_, n) => new Option(`Page ${n + 1} of ${last}`, n + 1));
    this.pages.replaceChildren(...pages);
    this.pages.value = this.page;
    this.pager.hidden = last === 1;
    this.previous.disabled = this.page === 1;
    this.next.disabled = this.page === last;
  }
}

for (const box of document.querySelectorAll(".searchable")) new SearchableTable(box);
