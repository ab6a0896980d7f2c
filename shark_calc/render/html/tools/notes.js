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
