/* exported unpackScript */
// JupyterLab's settings. Anything that waits for the maths listens for the document's "typeset" event.
window.MathJax = {
  tex: {
    inlineMath: [["$", "$"], ["\\(", "\\)"]],
    packages: { "[-]": ["require", "autoload"] }, // they would fetch what is here already
    macros: { require: ["", 1] },
  },
  options: { enableMenu: false },
  startup: {
    elements: ["#macros", "main", "nav"], // the contents list may use a macro that the text defines
    pageReady() {
      const { startup } = window.MathJax;
      startup.input[0].preFilters.add(breakLines);
      return startup.defaultPageReady().then(keepWithPunctuation).finally(() => document.dispatchEvent(new Event("typeset")));
    },
  },
};

// JupyterLab's newer MathJax starts a line at a \\ that is in no environment.
function breakLines({ math }) {
  const outside = math.math.replace(/\\begin[^]*\\end|\{[^{}]*\}/g, "");
  if (math.display && outside.includes("\\\\")) math.math = `\\displaylines{${math.math}\n}`;
}

function keepWithPunctuation() {
  for (const formula of document.querySelectorAll("mjx-container:not([display])")) {
    const after = formula.nextSibling, marks = after?.nodeType === Node.TEXT_NODE && after.data.match(/^[,.;:?)]+/);
    if (!marks) continue;
    const together = Object.assign(document.createElement("span"), { className: "together" });
    after.deleteData(0, marks[0].length);
    formula.replaceWith(together);
    together.append(formula, marks[0]);
  }
}

async function unpackScript(packed) {
  const text = atob(packed), bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const textContent = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).text();
  document.head.append(Object.assign(document.createElement("script"), { textContent }));
}
