// One matcher and one index, behind the embedded engine's box or Quarto's.
const EXCERPT = { before: 40, length: 160 };
// How a reference may be shortened. A chapter, an appendix and a section share one numbering.
const KINDS = {
  table: /^(tab(le)?|tbl)$/,
  figure: /^fig(ure)?$/,
  equation: /^eq(n|uation)?$/,
  section: /^(§|sect?(ion)?|ch(ap(ter)?)?|app(endix)?)$/,
};
const LOOKALIKES = {
  "“": '"', "”": '"', "„": '"', "«": '"', "»": '"', "‘": "'", "’": "'",
  "−": "-", "–": "-", "‑": "-", ø: "o", ł: "l", đ: "d", ı: "i",
};

// Lower case with no accents. Each character keeps its position, so that a match can be marked.
function fold(text) {
  const plain = (sign) => {
    const bare = sign.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
    return LOOKALIKES[sign] ?? LOOKALIKES[bare] ?? (bare.length === sign.length ? bare : sign);
  };
  return text.replace(/[^\0-\x7f]/gu, plain).replace(/[A-Z]+/g, (word) => word.toLowerCase());
}

// "Fig. 1.1" gives "figure 1.1", and what is no reference gives nothing.
function reference(text) {
  const parts = fold(text).match(/^\W*?(§|[a-z]+\b|[a-z]+(?=\d))\.?\s*\(?((?:\d+|[a-z])(?:\.\d+)*)\W*$/);
  const kind = parts && Object.keys(KINDS).find((name) => KINDS[name].test(parts[1]));
  return kind && `${kind} ${parts[2]}`;
}

// A word may be part of a longer one. A phrase may not, nor a number: 5.1 is not in 5.18.
function pattern(text, isPhrase) {
  const words = text.trim().replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\s+/g, "\\s+");
  const edge = isPhrase ? "[a-z\\d]" : "\\d";
  const before = new RegExp(`^${edge}`).test(words) ? `(?<!${edge}|\\d\\.(?=\\d))` : "";
  const after = new RegExp(`${edge}$`).test(words) ? `(?!${edge}|(?<=\\d)\\.\\d)` : "";
  return new RegExp(before + words + after, "g");
}

function patterns(query) {
  const parts = fold(query.normalize()).matchAll(/"([^"]*)"?|'([^']+)'(?!\S)|([^\s"]+)/g);
  return [...parts]
    .map(([, double, single, word]) => [double ?? single ?? word, !word])
    .filter(([text]) => text.trim())
    .map(([text, isPhrase]) => pattern(text, isPhrase));
}

let index;
function loadIndex() {
  index ??= new Promise((resolve, reject) => {
    const script = add(document.head, "script");
    script.onload = () => resolve(window.searchIndex);
    script.onerror = reject;
    script.src = `${root}site/search.js`;
  }).then((places) =>
    places.map((p) => ({ ...p, key: reference(p.name), head: fold(p.title), body: fold(p.text) })),
  );
  return index;
}

// Where the word at a position begins. Some scripts have no spaces, so it is not sought far.
function wordStart(text, at) {
  const start = text.lastIndexOf(" ", at) + 1;
  return at < text.length && at - start < 20 ? start : at;
}

// The words round the first match, with every match marked.
function excerpt({ text, body }, wanted) {
  const matches = wanted.flatMap((p) => [...body.matchAll(p)]).sort((a, b) => a.index - b.index);
  const first = matches[0]?.index ?? 0;
  let at = first > EXCERPT.before ? wordStart(text, first - EXCERPT.before) : 0;
  const end = wordStart(text, at + EXCERPT.length);
  const words = document.createElement("span");
  words.append(at ? "…" : "");
  for (const match of matches.filter((m) => m.index < end)) {
    if (match.index < at) continue;
    words.append(text.slice(at, match.index));
    at = match.index + match[0].length;
    add(words, "mark", text.slice(match.index, at)).className = "search-match";
  }
  words.append(text.slice(at, end), end < text.length ? "…" : "");
  return words;
}

// Every hit, the best first. A reference finds the thing itself, and then what mentions it.
function search(query, places) {
  const key = reference(query);
  const named = key && places.find((place) => place.key === key);
  const wanted = key ? [pattern(named ? fold(named.name) : key, true)] : patterns(query);
  const together = pattern(fold(query), false);
  const count = (text, p) => text.match(p)?.length ?? 0;
  const score = (place) => {
    if (place === named) return Number.MAX_VALUE;
    const each = wanted.map((p) => 10 * count(place.head, p) + Math.min(count(place.body, p), 9));
    if (!each.length || each.includes(0)) return 0;
    return each.reduce((a, b) => a + b) + 10 * Math.sign(count(place.body, together));
  };
  return places
    .map((place) => ({ ...place, score: score(place) }))
    .filter((hit) => hit.score)
    .sort((a, b) => b.score - a.score)
    .map((hit) => ({
      ...hit,
      href: `${hit.page}?q=${encodeURIComponent(query)}#${hit.id}`,
      excerpt: excerpt(hit, wanted),
    }));
}

// Quarto's box calls these two. If they have gone, its own search is left to work.
if (typeof window.readSearchData === "function" && typeof window.fuseSearch === "function") {
  window.readSearchData = loadIndex;
  window.fuseSearch = async (query, places) =>
    search(query, places).map((hit) => ({
      title: hit.chapter,
      section: hit.title === hit.chapter ? "" : hit.title,
      href: hit.href,
      text: hit.excerpt.innerHTML,
    }));
}

const box = byId("sc-search");
async function listHits() {
  const places = await loadIndex();
  const hits = search(box.value, places);
  const count = `${hits.length || "No"} ${hits.length === 1 ? "place" : "places"} found`;
  byId("sc-found").textContent = box.value.trim() && count;
  byId("sc-hits").replaceChildren();
  for (const hit of hits) {
    const item = add(byId("sc-hits"), "li");
    add(item, "a", hit.title).href = root + hit.href;
    if (hit.title !== hit.chapter) add(item, "small", hit.chapter);
    item.append(hit.excerpt);
  }
}
box?.addEventListener("input", listHits);
box?.form.addEventListener("submit", async (event) => {
  event.preventDefault();
  await listHits();
  byId("sc-hits").querySelector("a")?.click();
});

// The passage that a hit is for, which may be far down its section or its table.
function passage(place, wanted) {
  const follows = (node) => place.compareDocumentPosition(node) & Node.DOCUMENT_POSITION_FOLLOWING;
  const isSection = place.matches("main, section, h2, h3, h4, h5, h6");
  const blocks = [];
  for (const block of document.querySelectorAll("main :is(h2, h3, h4, p, li, dd, tr, figcaption)")) {
    if (!follows(block)) continue;
    if (isSection ? block.matches("h2, h3, h4") && block.parentElement !== place : !place.contains(block)) break;
    if (block.offsetParent && !(isSection && block.closest("figure"))) blocks.push(block);
  }
  const matched = (block) => wanted.filter((p) => fold(block.innerText).search(p) >= 0).length;
  const counts = blocks.map(matched);
  return blocks[counts.indexOf(Math.max(...counts, 1))];
}

// Quarto's script has taken the query out of the address by now, and keeps it in kQuery.
const address = new URL(location);
const asked = address.searchParams.get("q") ?? (typeof kQuery === "string" ? kQuery : "");
if (asked) {
  address.searchParams.delete("q");
  history.replaceState(history.state, "", address);
  if (box) {
    box.value = asked;
    listHits();
  }
  afterLayout(() => {
    const block = linkedPlace() && !reference(asked) && passage(linkedPlace(), patterns(asked));
    if (!block) return;
    block.classList.add("sc-passage");
    if (block.getBoundingClientRect().bottom > innerHeight) block.scrollIntoView({ block: "center" });
  });
}
