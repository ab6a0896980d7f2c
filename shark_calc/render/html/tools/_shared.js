// What every tool may use. Text is only ever set with textContent, so that nothing in the data
// can become markup.

// The book's folder, as an address.
const root = new URL("..", document.currentScript.src).href;
const byId = (id) => document.getElementById(id);
const terms = (query) => query.toLowerCase().split(/\s+/).filter(Boolean);

function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

// The element that the address names.
const linkedPlace = () => document.querySelector(":target") ?? byId(location.hash.slice(1));

// Calls back when fonts and pictures have loaded, and the tools have made room for themselves.
function afterLayout(callback) {
  const later = () => requestAnimationFrame(() => requestAnimationFrame(callback));
  addEventListener("load", () => document.fonts.ready.then(later));
}
