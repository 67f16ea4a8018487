// Draws the storyboard that storyboard.py makes. player.py draws the same frames as stills.
/* global THEME, Sheet, add, labelled, number, rectangle */
/* exported mount */
function hull(points) {
  const ordered = [...points].sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  return [ordered, [...ordered].reverse()].flatMap((sweep) => {
    const side = [];
    for (const [x, y] of sweep) {
      while (side.length > 1) {
        const [[ax, ay], [bx, by]] = side.slice(-2);
        if ((bx - ax) * (y - ay) > (by - ay) * (x - ax)) break;
        side.pop();
      }
      side.push([x, y]);
    }
    return side;
  });
}

// A long line is slow to draw, and most of its points share a pixel.
function thinned(line) {
  let kept;
  return line.filter((point, k) => {
    const needed = !k || k === line.length - 1 || Math.hypot(point[0] - kept[0], point[1] - kept[1]) > 2;
    if (needed) kept = point;
    return needed;
  });
}

function mount(root, data) {
  const { states, boxes, curve } = data, [xs, ys, values] = data.points;
  const frames = [], firstFrames = [];
  states.forEach((state, position) => {
    firstFrames.push(frames.length);
    state.parts.forEach((_, part) => frames.push([position, part]));
  });
  const last = frames.length - 1;
  const wholeStep = (position) => firstFrames[position] + states[position].parts.length - 1;

  const sheet = new Sheet(root);
  const controls = add(root, "div", { className: "cl-controls" });
  const toggle = add(controls, "button", { textContent: "Play", title: "Play or pause (Space)" });
  const back = add(controls, "button", { textContent: "Back", title: "One part back (Left; with Shift, a whole step)" });
  const next = add(controls, "button", { textContent: "Next", title: "One part on (Right; with Shift, a whole step)" });
  const slider = labelled(controls, "Position", "input", { type: "range", min: 0, max: last }, "cl-wide");
  const speed = labelled(controls, "Speed", "select");
  const rates = [1, 3, 10, 30, 100, 300, 1000];
  for (const rate of rates) add(speed, "option", { value: rate, textContent: `${rate} a second` });
  speed.value = rates.find((rate) => rate > 1 && last / rate < 70) || 1000;
  const caption = add(root, "div", { className: "cl-caption" });
  const status = add(root, "div", { className: "cl-status" });
  const note = add(root, "div", { className: "cl-note" });
  root.tabIndex = 0;

  function drawStep(place, state, parts) {
    const at = (point) => place(xs[point], ys[point]), vertices = state.vertices.map(at);
    if (data.optimum) sheet.mark("optimum", place(...data.optimum));
    sheet.draw([hull(vertices)], { fill: THEME.complex + "30", line: THEME.complex, width: 2 });
    if (vertices.length <= 20) {
      const apart = ([p, q]) => Math.hypot(p[0] - q[0], p[1] - q[1]) > 8; // a shorter edge is hidden by its marks
      const edges = vertices.flatMap((p, k) => vertices.slice(0, k).map((q) => [p, q])).filter(apart);
      sheet.draw(edges, { line: THEME.complex + "30", width: 1 / sheet.density });
    }
    for (const vertex of vertices) sheet.mark("vertex", vertex);
    sheet.mark("best", vertices[state.best]);
    if (parts.at(-1)[0] === "start") return state.misses.forEach((point) => sheet.mark("refused", at(point)));
    if (!state.step) return;
    sheet.mark("worst", vertices[state.worst]);
    const examined = parts.filter((part) => part[2] >= 0);
    if (examined.length > 1) sheet.draw([[vertices[state.worst], at(examined[1][2])]], { line: THEME.ink, width: 1.3, dash: [5, 3] });
    for (const [role, , point] of examined) sheet.mark(role, at(point));
  }

  // A long trail is drawn through its turning points only.
  const bests = states.map((state) => state.vertices[state.best]);
  const turns = bests.map((_, k) => k).filter((k) => bests[k] !== bests[k - 1] || k === states.length - 1);

  let frame = 0, playing = null, rewind = data.rewind;
  function show(wanted) {
    frame = Math.max(0, Math.min(last, wanted));
    const [position, part] = frames[frame], state = states[position];
    const parts = state.parts.slice(0, part + 1), zoom = data.zooms[state.zoom], [spent, heights] = curve.line;
    sheet.clear();
    sheet.panel(boxes.scene, data.scenes[state.scene], (place) => {
      if (data.sketched) return;
      const trail = turns.filter((k) => k <= position).map((k) => place(xs[bests[k]], ys[bests[k]]));
      sheet.draw([thinned(trail)], { line: THEME.best, width: 1.5 });
      const [x0, y0, x1, y1] = zoom.window;
      sheet.draw([rectangle(place(x0, y0), place(x1, y1))], { line: THEME.ink, width: 1, dash: [2, 3] });
      drawStep(place, state, parts);
    });
    sheet.panel(boxes.zoom, zoom, (place) => drawStep(place, state, parts));
    sheet.panel(boxes.curve, curve, (place) => {
      const stairs = turns.flatMap((k) => [place(spent[k], heights[Math.max(0, k - 1)]), place(spent[k], heights[k])]);
      sheet.draw([thinned(stairs)], { line: THEME.complex, width: 2 });
      sheet.draw([[place(spent[position], curve.window[1]), place(spent[position], curve.window[3])]], { line: THEME.ink, width: 1 });
      sheet.mark("best", place(spent[position], heights[position]));
    });
    sheet.legend(Object.entries(THEME.marks).filter(([role]) => role !== "optimum" || data.optimum).map(([role, mark]) => [role, mark[3]]));

    const [, words, point] = parts.at(-1), trial = values[point], symbol = data.symbol;
    caption.textContent = data.captions[words];
    status.textContent = [
      `state ${state.i}`,
      `${state.nfev + parts.filter((each) => each[2] >= 0).length} evaluations`,
      symbol === "f" ? `best f = ${number(state.f, 10)}` : `f = ${number(state.f, 10)}`,
      symbol === "F" && `best F = ${number(values[bests[position]], 4)}`,
      `worst ${symbol} = ${number(values[state.vertices[state.worst]], symbol === "f" ? 7 : 4)}`,
      trial != null && `trial ${symbol} = ${number(trial, symbol === "f" ? 7 : 4)}`,
    ].filter(Boolean).join(" · ");
    note.replaceChildren();
    add(note, "b", { textContent: [data.title, data.legs[state.leg]].filter(Boolean).join(" · ") + ". " });
    note.append(data.note);
    sheet.canvas.setAttribute("aria-label", `The complex at state ${state.i}, a close-up, and the convergence curve`);
    slider.value = frame;
  }

  function pause() {
    cancelAnimationFrame(playing);
    playing = null;
    toggle.textContent = "Play";
    caption.setAttribute("aria-live", "polite");
  }

  function play() {
    if (rewind || frame === last) show(0);
    rewind = false;
    toggle.textContent = "Pause";
    caption.setAttribute("aria-live", "off");
    let before = performance.now(), owed = 0;
    const tick = (now) => {
      owed += (Math.max(0, Math.min(now - before, 250)) * speed.value) / 1000;
      before = now;
      if (owed >= 1) show(frame + Math.floor(owed));
      owed %= 1;
      if (frame === last || !root.offsetParent) pause();
      else playing = requestAnimationFrame(tick);
    };
    playing = requestAnimationFrame(tick);
  }

  function go(wanted) {
    pause();
    rewind = false;
    show(wanted);
  }

  const stepBy = (steps) => wholeStep(Math.max(0, Math.min(states.length - 1, frames[frame][0] + steps)));
  toggle.onclick = () => (playing === null ? play() : pause());
  back.onclick = () => go(frame - 1);
  next.onclick = () => go(frame + 1);
  slider.oninput = () => go(Number(slider.value));
  root.addEventListener("keydown", (event) => {
    if (event.target === speed || event.ctrlKey || event.metaKey || event.altKey) return;
    const action = {
      ArrowLeft: () => go(event.shiftKey ? stepBy(-1) : frame - 1),
      ArrowRight: () => go(event.shiftKey ? stepBy(1) : frame + 1),
      Home: () => go(0),
      End: () => go(last),
      " ": event.target.tagName !== "BUTTON" && toggle.onclick,
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  });
  sheet.canvas.onclick = () => root.focus({ preventScroll: true });
  go(wholeStep(data.opening));
  rewind = data.rewind;
}
