// Quarto's folding callout opens only to a mouse, and is named "Toggle callout" whatever its title.
for (const header of document.querySelectorAll(".callout-header[data-bs-toggle]")) {
  Object.assign(header, { role: "button", tabIndex: 0, ariaLabel: null });
  header.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    header.click();
  });
}
