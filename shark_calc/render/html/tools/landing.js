// A link shows its place, even in a closed tab or callout.
function reveal(place) {
  let opened = false;
  for (let box = place; box; box = box.parentElement) {
    if (box.matches(".tab-pane:not(.active)")) {
      document.querySelector(`[data-bs-target="#${CSS.escape(box.id)}"]`)?.click();
    } else if (box.matches(".callout-collapse:not(.show)")) {
      box.classList.add("show");
      box.previousElementSibling.classList.remove("collapsed");
      box.previousElementSibling.setAttribute("aria-expanded", true);
    } else continue;
    opened = true;
  }
  return opened;
}

function land() {
  const place = linkedPlace();
  if (reveal(place)) (place.closest(".panel-tabset, .callout") ?? place).scrollIntoView();
}

addEventListener("hashchange", land);
afterLayout(land);
