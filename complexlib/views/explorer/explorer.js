// Draws the landscape that explorer.py sends. Heights and breaches do not depend on w or the estimate,
// so each move of a slider only has to combine them.
/* global THEME, Sheet, add, labelled, newPen, number, rectangle */
/* exported mount */
const PIXELS = 290;

function enlarged(grid, columns) {
  const rows = grid.length / columns, fine = new Float64Array(PIXELS * PIXELS), at = (k) => grid[k] ?? NaN;
  for (let pixel = 0; pixel < fine.length; pixel++) {
    const x = (((pixel % PIXELS) + 0.5) / PIXELS) * (columns - 1);
    const y = (1 - (Math.floor(pixel / PIXELS) + 0.5) / PIXELS) * (rows - 1);
    const k = Math.floor(y) * columns + Math.floor(x), u = x % 1, v = y % 1;
    fine[pixel] = (1 - v) * ((1 - u) * at(k) + u * at(k + 1)) + v * ((1 - u) * at(k + columns) + u * at(k + columns + 1));
  }
  return fine;
}

function mount(root, data) {
  const { boxes, stops, path } = data;
  let { equation, w, estimate } = data;
  const heights = enlarged(data.heights, data.columns), breaches = enlarged(data.breaches, data.columns);
  const surface = newPen(PIXELS, PIXELS);
  const image = surface.createImageData(PIXELS, PIXELS), pixels = new Uint32Array(image.data.buffer);
  const bytes = data.colours.flatMap((colour) => [1, 3, 5].map((k) => parseInt(colour.slice(k, k + 2), 16)).concat(255));
  const palette = new Uint32Array(Uint8Array.from(bytes).buffer);

  const sheet = new Sheet(root);
  const controls = add(root, "div", { className: "cl-controls" });
  const choice = labelled(controls, "Penalty", "select");
  for (const each of [12, 14]) add(choice, "option", { value: each, textContent: `eq. ${each}` });
  const range = { min: Math.min(-2, Math.floor(Math.log10(w))), max: Math.max(4, Math.ceil(Math.log10(w))) };
  const weight = labelled(controls, "w", "input", { type: "range", ...range, step: 0.05 }, "cl-wide");
  const weightText = add(weight.parentNode, "output");
  const guess = labelled(controls, "Estimate", "input", { type: "range", min: 0, max: stops.length - 1 }, "cl-wide");
  const guessText = add(guess.parentNode, "output");
  const advance = add(controls, "button", { textContent: "Morrison step", title: "Update the estimate by eq. 17" });
  const caption = add(root, "div", { className: "cl-caption" });
  caption.setAttribute("aria-live", "polite");
  const status = add(root, "div", { className: "cl-status" });
  add(root, "div", { className: "cl-note", textContent: data.note });

  const level = () => (estimate - data.fStar) / data.unit;
  const penalty = (height, breach, aim) => w * breach * breach + (equation === 12 ? height + data.best : (height - aim) * (height - aim));

  // The least F along the path, as Landscape.readout finds it. A row is [across, up, height, breach, violation].
  function minimum() {
    const aim = level();
    if (equation === 14 && aim > 0) return { F: 0, violation: 0, next: estimate };
    let least = { F: Infinity };
    path.slice(1).forEach((end, k) => {
      const start = path[k], rise = end[2] - start[2], growth = end[3] - start[3];
      const slope = w * start[3] * growth + (equation === 12 ? rise / 2 : (start[2] - aim) * rise);
      const curvature = w * growth * growth + (equation === 12 ? 0 : rise * rise);
      const share = Math.max(0, Math.min(1, -slope / (curvature + 1e-300)));
      const row = start.map((value, j) => value + share * (end[j] - value)), F = penalty(row[2], row[3], aim);
      if (F < least.F) least = { F, violation: row[4], at: row, next: estimate + data.unit * Math.sqrt(F) };
    });
    return least;
  }

  function colourSurface(floor, [, lowest, , highest]) {
    const aim = level(), top = palette.length - 1, above = new Uint8Array(PIXELS);
    const edges = Float64Array.from(palette, (_, band) => 10 ** (lowest + ((highest - lowest) * band) / palette.length));
    // Neighbouring pixels are in nearby bands, so walking there is quicker than a logarithm.
    for (let pixel = 0, band = 0; pixel < pixels.length; pixel++) {
      const F = penalty(heights[pixel], breaches[pixel], aim) - floor, column = pixel % PIXELS;
      while (band < top && F >= edges[band + 1]) band++;
      while (band > 0 && F < edges[band]) band--;
      const onContour = (column && band !== above[column - 1]) || (pixel >= PIXELS && band !== above[column]);
      pixels[pixel] = F === F ? palette[onContour ? Math.max(0, band - 4) : band] : 0;
      above[column] = band;
    }
    surface.putImageData(image, 0, 0);
    sheet.pen.drawImage(surface.canvas, ...boxes.surface);
  }

  const PATH = { line: THEME.best, width: 2.2 }, CUT = { line: THEME.ink, width: 1.6, dash: [2, 3] };
  const ZEROS = { line: THEME.estimate, width: 5.5 };

  function show() {
    const least = minimum(), aim = level(), { scale, cut } = data.panels[equation];
    const nearest = stops.reduce((best, [value], k) => (Math.abs(value - estimate) < Math.abs(stops[best][0] - estimate) ? k : best), 0);
    sheet.clear();
    sheet.panel(boxes.surface, data.surface, (place) => {
      const [x0, y0, x1, y1] = data.surface.window, at = ([u, v]) => place(x0 + u * (x1 - x0), y0 + v * (y1 - y0));
      sheet.draw([path.map(at)], PATH);
      sheet.draw([data.cutEnds.map(at)], CUT);
      for (const stretch of least.at ? [] : stops[nearest][1]) {
        const line = stretch.map(at), [x, y] = line[0];
        sheet.draw([line.length > 1 ? line : rectangle([x - 3, y - 3], [x + 3, y + 3])], ZEROS);
      }
      sheet.mark("optimum", at(path[0]));
      if (least.at) sheet.mark("best", at(least.at));
    }, () => colourSurface(equation === 12 ? least.F : 0, scale.window));
    sheet.panel(boxes.scale, scale, (place) => {
      const [, lowest, , highest] = scale.window, band = (highest - lowest) / palette.length;
      data.colours.forEach((fill, k) => sheet.draw([rectangle(place(0, lowest + k * band), place(1, highest))], { fill }));
    });
    sheet.panel(boxes.cut, cut, (place) => {
      const [across, height, breach] = data.cut, shown = (F) => (equation === 12 ? F : Math.sqrt(F));
      const line = across.flatMap((x, k) => (height[k] === null ? [] : [place(x, shown(penalty(height[k], breach[k], aim)))]));
      sheet.draw([line], { line: THEME.complex, width: 3 });
      sheet.mark("optimum", place(data.cutOptimum, shown(penalty(0, 0, aim))));
    });
    sheet.legend([["optimum", "optimum"], ["best", "minimiser of F"], [PATH, "path of minimisers"], [CUT, "cut"], ...(data.trailed ? [[THEME.paints.trail, "the run"]] : []), ...(least.at ? [] : [[ZEROS, "false zeros"]])]);

    caption.textContent = data.captions[equation === 12 ? "eq. 12" : aim > 0 ? "past" : aim < 0 ? "short" : "exact"];
    caption.classList.toggle("cl-warning", !least.at);
    status.textContent = [
      `min F = ${number(least.F, 5)}`,
      `largest violation = ${number(least.violation, 4)}`,
      equation === 14 && `next estimate = ${number(least.next, 9)}`,
      `optimum f* = ${number(data.fStar, 7)}`,
      least.at?.slice(0, 2).some((u) => Math.abs(u - 0.5) > 0.499) && "the minimiser is held at the picture’s edge",
    ].filter(Boolean).join(" · ");
    sheet.canvas.setAttribute("aria-label", `${data.title}, and a cut through it`);
    [choice.value, weight.value, guess.value] = [equation, Math.log10(w), nearest];
    [weightText.value, guessText.value] = [number(w, 3), number(estimate, 7)];
    weight.setAttribute("aria-valuetext", weightText.value);
    guess.setAttribute("aria-valuetext", guessText.value);
    guess.disabled = advance.disabled = equation === 12;
  }

  choice.oninput = () => show((equation = Number(choice.value)));
  weight.oninput = () => show((w = Number((10 ** weight.value).toPrecision(3))));
  guess.oninput = () => show((estimate = stops[guess.value][0]));
  advance.onclick = () => {
    const { next } = minimum();
    // Rounding must not carry a valid estimate past the optimum.
    estimate = level() <= 0 && (next - data.fStar) / data.unit > 0 ? data.fStar : next;
    show();
  };
  show();
}
