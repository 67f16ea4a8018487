// A panel: one canvas that fits its place in the page, and everything that the views draw on one.
// Its own units make the text 16 high, so marks and lines grow with the page's font.
/* global THEME, add, hull, keys, number, rectangle, thinned, ticks */
/* exported Panel */
function newPen(width, height) {
	return Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
}

// A marker is a ring of corners: how many, their radii in turn, and the first one's angle.
function markShape(role, [x, y]) {
	const [marker, , size] = THEME.marks[role],
		cross = [1.05, 0.47, 1.05];
	const [corners, radii, turn] = {
		o: [14, [1], 0],
		D: [4, [1.3], 0],
		s: [4, [1.3], 45],
		"^": [3, [1.15], -90],
		v: [3, [1.15], 90],
		"*": [10, [1.1, 0.45], -90],
		P: [12, cross, 15],
		X: [12, cross, 60],
	}[marker];
	return Array.from({ length: corners + 1 }, (_, k) => {
		const angle = ((turn + (360 * k) / corners) * Math.PI) / 180,
			radius = (radii[k % radii.length] * size) / 2;
		return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
	});
}

class Panel {
	constructor(parent, { square = false, bare = false } = {}) {
		this.element = add(parent, "div", { className: "cl-panel" });
		this.canvas = add(this.element, "canvas", { role: "img" });
		Object.assign(this, { square, bare, taken: [], pen: this.canvas.getContext("2d") });
		Object.assign(this, { width: 0, height: 0, zoom: 1, density: 1, box: [0, 0, 1, 1], window: [0, 0, 1, 1] });
	}

	// Returns whether the size has changed. A deck may enlarge its 1280-pixel slides to fill the screen.
	fit() {
		const { clientWidth, clientHeight } = this.element;
		if (!clientWidth || !clientHeight) return false;
		const zoom = parseFloat(getComputedStyle(this.element).fontSize) / 16;
		const sharpness = Math.min(
			2,
			Math.max(1, devicePixelRatio * (this.element.closest(".reveal") ? screen.width / 1280 : 1)),
		);
		const [width, height] = [clientWidth / zoom, clientHeight / zoom];
		if (width === this.width && height === this.height && zoom === this.zoom) return false;
		Object.assign(this, { width, height, zoom, density: zoom * sharpness, pattern: null, layer: null });
		Object.assign(this.canvas, { width: Math.round(width * this.density), height: Math.round(height * this.density) });
		Object.assign(this.pen, { font: "16px system-ui, sans-serif", textBaseline: "middle" }).scale(
			this.density,
			this.density,
		);
		return true;
	}

	// From data to the panel's units.
	place([x, y]) {
		const [left, top, width, height] = this.box,
			[x0, y0, x1, y1] = this.window;
		const within = (unit) => Math.max(-1e5, Math.min(1e5, unit));
		return [within(left + (width * (x - x0)) / (x1 - x0)), within(top + (height * (y1 - y)) / (y1 - y0))];
	}

	// From a mouse or a finger to data. It may lie outside the window.
	pointed({ clientX, clientY }) {
		const [left, top, width, height] = this.box,
			[x0, y0, x1, y1] = this.window,
			seen = this.canvas.getBoundingClientRect();
		const across = ((clientX - seen.left) * this.width) / seen.width,
			down = ((clientY - seen.top) * this.height) / seen.height;
		return [x0 + ((x1 - x0) * (across - left)) / width, y1 - ((y1 - y0) * (down - top)) / height];
	}

	clamped([x, y]) {
		const [x0, y0, x1, y1] = this.window;
		return [Math.max(x0, Math.min(x1, x)), Math.max(y0, Math.min(y1, y))];
	}

	// How far apart two points look, in the panel's units.
	apart(p, q) {
		const [[x, y], [u, v]] = [this.place(p), this.place(q)];
		return Math.hypot(x - u, y - v);
	}

	// `grab(point)` returns what to call with each later point, or nothing to leave the press to the page.
	// A finger on the canvas may only want to scroll, so it grabs once it has gone sideways, or tapped.
	drag(grab, release = () => {}, element = this.canvas) {
		let press, move;
		const begin = () => (move ??= grab(this.pointed(press)) || false);
		const on = (type, act) => element.addEventListener(type, (e) => press?.pointerId === e.pointerId && act(e));
		if (element === this.canvas) element.style.touchAction = "pan-y pinch-zoom";
		element.addEventListener("pointerdown", (event) => {
			if (press || event.button) return;
			[press, move] = [event, null];
			if ((event.pointerType === "touch" && element === this.canvas) || begin())
				element.setPointerCapture(event.pointerId);
			else press = null;
		});
		on("pointermove", (event) => {
			if (Math.abs(event.clientX - press.clientX) > Math.max(6, Math.abs(event.clientY - press.clientY))) begin();
			if (move) move(this.pointed(event));
		});
		on("pointerup", begin);
		on("lostpointercapture", () => {
			press = null;
			if (move) release();
		});
	}

	// A ring to drag, or to move with the arrow keys. It only reports: the view puts it in its place with `at`.
	handle(name, move, release = () => {}) {
		const element = add(this.element, "button", {
			className: "cl-handle",
			title: `Drag ${name}, or use the arrow keys`,
		});
		let point = [0, 0];
		this.drag(
			(grabbed) => {
				const offset = this.clamped(point).map((value, j) => value - grabbed[j]);
				element.focus({ preventScroll: true });
				return (to) => move(to.map((value, j) => value + offset[j]));
			},
			release,
			element,
		);
		const nudge = (across, up) => (event) => {
			const [x0, y0, x1, y1] = this.window,
				share = event.shiftKey ? 0.05 : 0.01,
				[x, y] = this.clamped(point);
			move([x + across * share * (x1 - x0), y + up * share * (y1 - y0)]);
			release();
		};
		keys(element, { ArrowLeft: nudge(-1, 0), ArrowRight: nudge(1, 0), ArrowUp: nudge(0, 1), ArrowDown: nudge(0, -1) });
		const at = (where, words = `(${where.map((value) => number(value)).join(", ")})`) => {
			const [left, top] = this.place(this.clamped((point = where)));
			Object.assign(element.style, { left: `${left * this.zoom}px`, top: `${top * this.zoom}px` });
			element.ariaLabel = `${name} at ${words}`;
		};
		return { element, at };
	}

	measure(words) {
		return this.pen.measureText(words).width;
	}

	// In the panel's units. Text is moved in from the sides, and cut short if it cannot fit.
	text(words, [x, y], { align = 0.5, colour = THEME.ink, plate = false, most = this.width } = {}) {
		if (this.measure(words) > most)
			words = `${words.slice(0, Math.max(0, (words.length * most) / this.measure(words) - 2))}…`;
		const width = this.measure(words),
			left = Math.max(0, Math.min(this.width - width, x - align * width));
		if (plate) this.draw([rectangle([left - 2, y - 10], [left + width + 2, y + 10])], { fill: "#ffffffd9" });
		this.taken.push([left + width / 2, y, width / 2 + 2, 10]);
		Object.assign(this.pen, { fillStyle: colour }).fillText(words, left, y);
	}

	// Each line is a list of [x, y] in the panel's units. The style is one of THEME.paints, or like one.
	draw(lines, style, pen = this.pen) {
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
			const side = Math.round(10 * this.density),
				tile = newPen(side, side);
			tile.fillStyle = colour;
			for (let k = 0; k < side; k++) tile.fillRect(k, side - 1 - k, 1.4, 1);
			this.pattern = this.pen.createPattern(tile.canvas, "repeat");
			this.pattern.setTransform(new DOMMatrix().scale(1 / this.density));
		}
		return this.pattern;
	}

	line(points, style) {
		this.draw([thinned(points.map((point) => this.place(point)))], style);
	}

	mark(role, point) {
		this.draw([markShape(role, this.place(point))], { fill: THEME.marks[role][1], line: "#fff", width: 0.7 });
		this.taken.push([...this.place(point), 6, 6]);
	}

	// Names a point, on the first side of it that is clear of marks and words. With no room, it writes nothing.
	tag(words, point, colour = THEME.ink, gap = 15) {
		const [x, y] = this.place(point),
			[left, top, width, height] = this.box,
			half = this.measure(words) / 2 + 2;
		const isClear = ([u, v]) =>
			Math.abs(u - left - width / 2) + half < width / 2 &&
			Math.abs(v - top - height / 2) + 10 < height / 2 &&
			this.taken.every(([a, b, wide, high]) => Math.abs(u - a) >= half + wide || Math.abs(v - b) >= 10 + high);
		const spot = [0, 4, 2, 6, 1, 7, 3, 5]
			.map((eighth) => [Math.sin, Math.cos].map((part) => part((eighth * Math.PI) / 4)))
			.map(([across, up]) => [x + across * gap + Math.round(across) * half, y - up * gap - Math.round(up) * 10])
			.find(isClear);
		if (spot) this.text(words, spot, { colour, plate: true });
	}

	label(words, point, { right = 0, up = 0, ...style } = {}) {
		const [x, y] = this.place(point);
		this.text(words, [x + right, y - up], { plate: true, ...style });
	}

	// The projection of a complex: its outline, a faint edge between each pair of vertices, and the vertices.
	complex(vertices, { best, worst, colour = THEME.complex } = {}) {
		const placed = vertices.map((vertex) => this.place(vertex));
		this.draw([hull(placed)], { fill: `${colour}30`, line: colour, width: 2 });
		if (placed.length <= 20) {
			const apart = ([p, q]) => Math.hypot(p[0] - q[0], p[1] - q[1]) > 8; // a shorter edge is hidden by its marks
			const edges = placed.flatMap((p, k) => placed.slice(0, k).map((q) => [p, q])).filter(apart);
			this.draw(edges, { line: `${colour}30`, width: 1 / this.density });
		}
		for (const vertex of placed) this.draw([markShape("vertex", vertex)], { fill: colour, line: "#fff", width: 0.7 });
		this.taken.push(...placed.map((vertex) => [...vertex, 6, 6]));
		if (vertices[best]) this.mark("best", vertices[best]);
		if (vertices[worst]) this.mark("worst", vertices[worst]);
	}

	// What a step has examined so far, as [role, point]: the centroid, and then each trial point.
	step(worst, examined) {
		if (examined.length > 1) this.line([worst, examined[1][1]], { line: THEME.ink, width: 1.3, dash: [5, 3] });
		for (const [role, point] of examined) this.mark(role, point);
	}

	// Shapes are slow to fill and seldom change, so the last ones are kept as a picture.
	shapes(shapes) {
		const [left, top, width, height] = this.box,
			{ density } = this;
		if (this.layer?.shapes !== shapes || this.layer.width !== width || this.layer.height !== height) {
			const pen = newPen(Math.ceil(width * density), Math.ceil(height * density));
			const at = (flat, k) => [(width * flat[2 * k]) / THEME.side, height * (1 - flat[2 * k + 1] / THEME.side)];
			pen.scale(density, density);
			for (const [paint, lines] of shapes) {
				this.draw(
					lines.map((flat) => Array.from({ length: flat.length / 2 }, (_, k) => at(flat, k))),
					THEME.paints[paint],
					pen,
				);
			}
			this.layer = { shapes, width, height, canvas: pen.canvas };
		}
		this.pen.save();
		this.pen.resetTransform();
		this.pen.drawImage(this.layer.canvas, Math.round(left * density), Math.round(top * density));
		this.pen.restore();
	}

	// Paints a backdrop, with its frame. `under` and `over` draw the rest. A bare panel has only a title.
	paint(backdrop, over = () => {}, under = () => {}) {
		const { pen, bare } = this,
			[x0, y0, x1, y1] = (this.window = backdrop.window),
			{ title = "" } = backdrop;
		const [xLabel, yLabel] = (!bare && backdrop.axes) || ["", ""];
		const [across, up] = bare ? [[], []] : backdrop.ticks || [xLabel ? ticks(x0, x1) : [], yLabel ? ticks(y0, y1) : []];
		const tickWidth = up.length ? Math.max(24, ...up.map(([, words]) => Math.ceil(this.measure(words)))) + 8 : 0;
		let left = 1 + tickWidth + (yLabel ? 22 : 0),
			top = title ? 24 : 9;
		let width = this.width - left - (bare ? 1 : 8),
			height = this.height - top - 1 - (across.length ? 22 : up.length ? 8 : 0) - (xLabel ? 21 : 0);
		this.canvas.ariaLabel = backdrop.alt || title;
		if (width < 1 || height < 1) return; // hidden: the view is drawn again when it gets a size
		if (this.square)
			[left, width, height] = [
				left + Math.max(0, width - height) / 2,
				Math.min(width, height),
				Math.min(width, height),
			];
		Object.assign(this, { box: [left, top, width, height], taken: [] });
		const bottom = top + height,
			frame = [rectangle([left, top], [left + width, bottom])];

		Object.assign(pen, { fillStyle: "#fff" }).fillRect(0, 0, this.width + 1, this.height + 1);
		pen.save();
		pen.beginPath();
		pen.rect(...this.box.map((unit) => Math.round(unit * this.density) / this.density)); // whole pixels clip faster
		pen.clip();
		under();
		if (backdrop.shapes?.length) this.shapes(backdrop.shapes);
		for (const [words, u, v] of (!bare && backdrop.labels) || []) {
			this.label(words, [x0 + ((x1 - x0) * u) / THEME.side, y0 + ((y1 - y0) * v) / THEME.side]);
		}
		over();
		pen.restore();

		// Ticks are thinned until their words stand apart.
		const apart = (marks, room, need) => marks.filter((_, k) => k % Math.ceil((need * marks.length) / room) === 0);
		for (const [value, words] of apart(
			across,
			width,
			Math.max(0, ...across.map(([, each]) => this.measure(each))) + 12,
		)) {
			const [x] = this.place([value, y0]);
			frame.push([
				[x, bottom],
				[x, bottom + 4],
			]);
			this.text(words, [x, bottom + 14]);
		}
		for (const [value, words] of apart(up, height, 22)) {
			const [, y] = this.place([x0, value]);
			frame.push([
				[left - 4, y],
				[left, y],
			]);
			this.text(words, [left - 6, y], { align: 1 });
		}
		this.draw(frame, { line: THEME.ink, width: 1 });
		this.text(title, [left + width / 2, top - 12]);
		this.text(xLabel, [left + width / 2, bottom + (across.length ? 33 : 12)]);
		pen.save();
		pen.transform(0, -1, 1, 0, left - tickWidth - 12, top + height / 2 + this.width / 2);
		this.text(yLabel, [this.width / 2, 0], { most: this.height });
		pen.restore();
	}
}
