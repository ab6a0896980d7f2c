// Quarto previews a reference to another page by fetching it, which a page in a folder may not do.
if (location.protocol === "file:") {
  afterLayout(() => {
    for (const link of document.querySelectorAll("a.quarto-xref:not([href^='#'])")) {
      link._tippy?.destroy();
    }
  });
}
