// What the player and the explorer share. Python supplies THEME, CSS and all the geometry; this only draws.
/* global THEME */
/* exported labelled, number, mountAll, Sheet */
const WIDTH = 1000, HEIGHT = 400;

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function newPen(width, height) {
  return Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
}

function labelled(parent, text, tag, properties, className = "") {
  const control = add(add(parent, "label", { textContent: text, className }), tag, properties);
  control.setAttribute("aria-label", text);
  return control;
}

function number(value, digits) {
  return String(Number(value.toPrecision(digits))).replace(/^(-?)0\.0000\d+$/, () => Number(value.toPrecision(digits)).toExponential());
}

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

function mountAll(kind, mount) {
  if (location.search.includes("print-pdf")) return; // on paper, the still says it all
  const attribute = `data-cl-${kind}`;
  for (const root of document.querySelectorAll(`[${attribute}]`)) {
    const payload = root.getAttribute(attribute);
    root.removeAttribute(attribute);
    const start = (data) => {
      root.replaceChildren();
      add(root, "style", { textContent: CSS });
      root.setAttribute("role", "group");
      root.setAttribute("aria-label", data.title);
      root.setAttribute("data-prevent-swipe", "");
      // These keys work the controls, and must not also turn a slide or move to another cell.
      root.addEventListener("keydown", (event) => {
        if (/^(Arrow.*|Home|End| |Enter)$/.test(event.key) && !(event.key === "Enter" && event.shiftKey)) event.stopPropagation();
      });
      mount(root, data);
      // JupyterLab looks for this on the focused element itself. Without it, a letter key edits the notebook.
      for (const control of [root, ...root.querySelectorAll("button, input, select")]) control.setAttribute("data-lm-suppress-shortcuts", "true");
      root.classList.add(`cl-${kind}`);
    };
    if (payload.startsWith("{")) start(JSON.parse(payload));
    else unpack(payload).then(start);
  }
}

class Sheet {
  constructor(root) {
    this.canvas = add(root, "canvas");
    this.canvas.setAttribute("role", "img");
    this.density = Math.min(2, Math.max(1.5, window.devicePixelRatio));
    this.canvas.width = WIDTH * this.density;
    this.canvas.height = HEIGHT * this.density;
    this.pen = this.canvas.getContext("2d");
    this.pen.scale(this.density, this.density);
    this.layers = new Map();
  }

  clear() {
    this.pen.fillStyle = "#fff";
    this.pen.fillRect(0, 0, WIDTH, HEIGHT);
  }

  text(words, x, y, align = "center", most = 320) {
    Object.assign(this.pen, { font: "16px system-ui, sans-serif", fillStyle: THEME.ink, textAlign: align, textBaseline: "middle" });
    this.pen.fillText(words, x, y, most);
  }

  // Each line is a list of [x, y] in pixels. The style is one of THEME.paints, or like one.
  draw(lines, style) {
    const pen = this.pen;
    pen.beginPath();
    for (const line of lines) line.forEach(([x, y], k) => (k ? pen.lineTo(x, y) : pen.moveTo(x, y)));
    if (style.fill || style.hatch) {
      pen.fillStyle = style.fill || this.hatching(style.hatch);
      pen.fill();
    }
    if (style.line) {
      Object.assign(pen, { strokeStyle: style.line, lineWidth: style.width, lineJoin: "round" });
      pen.setLineDash(style.dash || []);
      pen.stroke();
    }
  }

  // The tile is made in device pixels, because a scaled pattern is slow to fill with.
  hatching(colour) {
    if (!this.pattern) {
      const side = Math.round(10 * this.density), tile = newPen(side, side);
      tile.fillStyle = colour;
      for (let k = 0; k < side; k++) tile.fillRect(k, side - 1 - k, 1.4, 1);
      this.pattern = this.pen.createPattern(tile.canvas, "repeat");
      this.pattern.setTransform(new DOMMatrix().scale(1 / this.density));
    }
    return this.pattern;
  }

  mark(role, [x, y]) {
    const [marker, fill, size] = THEME.marks[role];
    const cross = [1.05, 0.47, 1.05];
    // Each marker is a ring of corners: how many, their radii in turn, and the first one's angle.
    const [corners, radii, turn] = {
      o: [14, [1], 0], D: [4, [1.3], 0], s: [4, [1.3], 45], "^": [3, [1.15], -90], "*": [10, [1.1, 0.45], -90],
      P: [12, cross, 15], X: [12, cross, 60],
    }[marker];
    const ring = Array.from({ length: corners + 1 }, (_, k) => {
      const angle = ((turn + (360 * k) / corners) * Math.PI) / 180, radius = (radii[k % radii.length] * size) / 2;
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    });
    this.draw([ring], { fill, line: "#fff", width: 0.7 });
  }

  legend(entries) {
    let x = 80;
    for (const [sample, name] of entries) {
      if (typeof sample === "string") this.mark(sample, [x, 387]);
      else this.draw([[[x - 12, 387], [x + 9, 387]]], sample);
      this.text(name, x + 14, 387, "left");
      x += this.pen.measureText(name).width + 48;
    }
  }

  // A backdrop's shapes are slow to fill and seldom change, so each box keeps its last ones as a picture.
  layer(box, backdrop) {
    const [, , width, height] = box, own = this.pen;
    if (!this.layers.has(box)) this.layers.set(box, { pen: newPen(width * this.density, height * this.density) });
    const layer = this.layers.get(box), at = (x, y) => [(width * x) / THEME.side, height * (1 - y / THEME.side)];
    if (layer.backdrop !== backdrop) {
      [layer.backdrop, this.pen] = [backdrop, layer.pen];
      this.pen.setTransform(this.density, 0, 0, this.density, 0, 0);
      this.pen.clearRect(0, 0, width, height);
      for (const [paint, lines] of backdrop.shapes) {
        this.draw(lines.map((flat) => Array.from({ length: flat.length / 2 }, (_, k) => at(flat[2 * k], flat[2 * k + 1]))), THEME.paints[paint]);
      }
      this.pen = own;
    }
    return layer.pen.canvas;
  }

  // Paints a backdrop in a box. `over` and `under` draw the rest, given the map from data to pixels.
  panel(box, backdrop, over, under = () => {}) {
    const [left, top, width, height] = box;
    const pen = this.pen, [x0, y0, x1, y1] = backdrop.window, bottom = top + height, right = left + width;
    const within = (pixel) => Math.max(-1e5, Math.min(1e5, pixel));
    const place = (x, y) => [within(left + (width * (x - x0)) / (x1 - x0)), within(bottom - (height * (y - y0)) / (y1 - y0))];
    const scaled = (x, y) => [left + (width * x) / THEME.side, bottom - (height * y) / THEME.side];
    pen.save();
    pen.beginPath();
    pen.rect(left, top, width, height);
    pen.clip();
    under(place);
    pen.save();
    pen.resetTransform();
    pen.drawImage(this.layer(box, backdrop), Math.round(left * this.density), Math.round(top * this.density));
    pen.restore();
    for (const [words, u, v] of backdrop.labels) {
      const [x, y] = scaled(u, v), half = 4.5 * words.length + 2;
      pen.fillStyle = "#ffffffd9";
      pen.fillRect(x - half, y - 10, 2 * half, 20);
      this.text(words, x, y, "center", 2 * half);
    }
    over(place);
    pen.restore();

    const frame = [rectangle([left, top], [right, bottom])];
    const [across, up] = backdrop.ticks || [[], []], [xLabel, yLabel] = backdrop.axes || ["", ""];
    for (const [value, words] of across) {
      const [x] = place(value, y0);
      frame.push([[x, bottom], [x, bottom + 5]]);
      this.text(words, Math.min(x, WIDTH - 4.6 * words.length), bottom + 16);
    }
    for (const [value, words] of up) {
      const [, y] = place(x0, value);
      frame.push([[left - 5, y], [left, y]]);
      this.text(words, left - 7, y, "right", 50);
    }
    this.draw(frame, { line: THEME.ink, width: 1 });
    this.text(backdrop.title, left + width / 2, top - 14, "center", width + 20);
    this.text(xLabel, left + width / 2, bottom + (across.length ? 38 : 18), "center", width);
    pen.save();
    pen.translate(left - 66, top + height / 2);
    pen.rotate(-Math.PI / 2);
    this.text(yLabel, 0, 0);
    pen.restore();
  }
}

function rectangle([x0, y0], [x1, y1]) {
  return [[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]];
}
