// Any picture can be enlarged: in Quarto's lightbox if it has one, and otherwise in a dialog.
const LEGIBLE_PX = 720;
const ICON_PX = 64;

// As large as the window holds, and larger where that would be no gain. It then scrolls.
function enlargedWidth(picture) {
  const { width, height } = picture.getBoundingClientRect();
  const fitting = Math.min(0.9 * innerWidth, (0.75 * innerHeight * width) / height || 0);
  return `${Math.round(Math.max(fitting, 1.4 * width, LEGIBLE_PX))}px`;
}

const captionOf = (picture) => picture.closest("figure")?.querySelector("figcaption")?.innerText;

function openDialog(picture) {
  const dialog = add(document.body, "dialog");
  dialog.className = "sc-enlarged";
  dialog.ariaLabel = "Enlarged figure";
  const bar = add(dialog, "div");
  add(bar, "p", captionOf(picture));
  const close = add(bar, "button", "Close");
  const stage = add(dialog, "div");
  stage.tabIndex = 0;
  const copy = Object.assign(add(stage, "img"), { src: picture.currentSrc, alt: picture.alt });
  copy.style.width = enlargedWidth(picture);
  close.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => {
    dialog.remove();
    picture.focus({ preventScroll: true });
  });
  dialog.showModal();
  stage.focus();
}

function offer(picture) {
  if (picture.naturalWidth <= ICON_PX) return;
  Object.assign(picture, { tabIndex: 0, role: "button" });
  // A name would hide from an audit that the picture has no alt text.
  if (picture.hasAttribute("alt")) picture.ariaLabel = `Enlarge: ${picture.alt}`;
  picture.classList.add("sc-enlargeable");
  picture.addEventListener("click", () => openDialog(picture));
  picture.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    openDialog(picture);
  });
}

for (const picture of document.querySelectorAll("main img:not(a img, button img)")) {
  if (picture.complete) offer(picture);
  else picture.addEventListener("load", () => offer(picture), { once: true });
}

// The lightbox would show a picture no larger than its file says, and lose the keyboard's place.
const lightbox = window.lightboxQuarto;
let opener;
lightbox?.on("open", () => (byId("glightbox-body").ariaLabel = "Enlarged figure"));
lightbox?.on("close", () => opener?.focus({ preventScroll: true }));
lightbox?.on("slide_after_load", ({ slideNode, trigger }) => {
  const [stage, picture] = [slideNode.querySelector(".gslide-image"), trigger.querySelector("img")];
  if (!stage || !picture) return;
  slideNode.classList.add("sc-slide");
  slideNode.style.setProperty("--sc-width", enlargedWidth(picture));
  stage.querySelector("img").alt = picture.alt;
  // Quarto's copy of the caption has its citations as they were typed.
  const title = slideNode.querySelector(".gslide-title");
  if (title && captionOf(picture)) title.textContent = captionOf(picture);
  stage.tabIndex = 0;
  // The browser scrolls and pinches it, where the lightbox would take a drag for "next" or "close".
  for (const type of ["touchstart", "touchmove", "touchend", "mousedown"]) {
    stage.addEventListener(type, (event) => event.stopPropagation(), { capture: true });
  }
});
lightbox?.on("slide_changed", ({ current }) => {
  opener = current.trigger;
  current.slideNode.querySelector(".gslide-image")?.focus();
});
