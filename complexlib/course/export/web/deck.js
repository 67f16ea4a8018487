/* global Reveal, RevealNotes */
// A slide with too much on it shrinks to fit. A transform leaves the layout alone, so this cannot loop.
function fit(content) {
  const scale = Math.min(1, 720 / content.offsetHeight, 1280 / content.scrollWidth);
  content.style.transformOrigin = content.scrollWidth > 1280 ? "top left" : "";
  content.style.transform = scale < 1 ? `scale(${scale})` : "";
}
const watcher = new ResizeObserver((entries) => entries.forEach((entry) => fit(entry.target)));
document.querySelectorAll(".content").forEach((content) => watcher.observe(content));

// A control keeps the keys while it has the focus. The next slide must get them back.
Reveal.on("slidechanged", () => document.activeElement.blur());
// Reveal ignores a presenter's clicker while a slider has the focus.
document.addEventListener("keydown", (event) => {
  if (/^(PageUp|PageDown|Escape)$/.test(event.key) && event.target.closest(".cl-view")) {
    event.target.blur();
    if (event.key === "Escape") event.stopPropagation();
  }
}, true);

// For printing, plain CSS lays out the pages. Reveal's own print view is built over several animation
// frames, and a busy browser can print before it is ready.
if (location.search.includes("print-pdf")) {
  document.documentElement.className = "print-pdf";
  for (const link of document.querySelectorAll("a[href]")) if (link.protocol === "file:") link.removeAttribute("href");
  addEventListener("load", () => document.querySelectorAll(".content").forEach(fit));
} else {
  Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    center: false,
    hash: true,
    controls: false,
    slideNumber: "c/t",
    transition: "none",
    scrollActivationWidth: null,
    plugins: [RevealNotes],
  });
}
