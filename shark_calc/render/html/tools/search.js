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

byId("search")?.form.addEventListener("submit", (event) => event.preventDefault());
byId("search")?.addEventListener("input", async ({ target }) => {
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
