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
