// ipywidgets leaves its sliders unnamed for screen readers, and lets JupyterLab take a menu's keys as
// shortcuts: typing "x" to pick "x1 and x2" would cut the cell.
const mend = () => {
  for (const lab of document.querySelectorAll(".cl-lab")) {
    for (const control of lab.querySelectorAll("select, [role=slider]")) control.setAttribute("data-lm-suppress-shortcuts", "true");
    for (const menu of lab.querySelectorAll(".widget-dropdown select")) menu.style.cssText = "appearance:auto;background-image:none";
    for (const slider of lab.querySelectorAll(".widget-slider")) {
      const handle = slider.querySelector("[role=slider]");
      handle?.setAttribute("aria-label", slider.querySelector("label").textContent);
      handle?.setAttribute("aria-valuetext", slider.querySelector(".widget-readout").textContent);
    }
  }
};
mend();
setTimeout(mend, 1000); // the controls may appear after the picture
