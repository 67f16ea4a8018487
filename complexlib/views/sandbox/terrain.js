// The ground under a search that runs in the page, and what the sandbox and the fog both put on it.
/* global THEME, hull, keys, meritOf, rectangle */
/* exported crosshair, drawWake, markProbe, terrain */
const NODES = 56,
	QUANTILES = [0.88, 0.72, 0.55, 0.38, 0.23, 0.11, 0.04, 0.01];

// The grid reaches a little past the window, so that its own edge is never seen.
const share = (node) => (node - 1) / (NODES - 3);

// Marching squares: the closed rings around the nodes whose value is below `level`, as a backdrop's lines.
function rings(values, level) {
	const wide = NODES + 2,
		padded = new Float64Array(wide * wide).fill(NaN),
		links = new Map(),
		found = [];
	for (let node = 0; node < values.length; node++)
		padded[node + wide + 1 + 2 * Math.floor(node / NODES)] = values[node] - level;
	for (let cell = 0; cell < wide * (wide - 1) - 1; cell++) {
		const count =
			(padded[cell] < 0) + (padded[cell + 1] < 0) + (padded[cell + wide + 1] < 0) + (padded[cell + wide] < 0);
		if (count % 4 === 0) continue;
		const corners = [cell, cell + 1, cell + wide + 1, cell + wide],
			inside = (k) => padded[corners[k % 4]] < 0;
		for (let k = 0; k < 4; k++) {
			if (!inside(k) || inside(k + 1)) continue;
			let entry = k + 1;
			while (!inside(entry + 1)) entry++;
			const [from, to] = [corners[k], corners[(k + 1) % 4]],
				along = padded[from] / (padded[from] - padded[to]) || 0.5;
			const between = (place) => THEME.side * share(place(from) + along * (place(to) - place(from)) - 1);
			const point = [between((node) => node % wide), between((node) => Math.floor(node / wide))];
			links.set(from * padded.length + to, [point, corners[(entry + 1) % 4] * padded.length + corners[entry % 4]]);
		}
	}
	for (let edge of links.keys()) {
		const ring = [];
		for (let link; (link = links.get(edge)); edge = link[1]) {
			ring.push(...link[0]);
			links.delete(edge);
		}
		found.push([...ring, ring[0], ring[1]]);
	}
	return found;
}

// Returns the shapes and labels of a window, for f or, given an estimate, for eq. 14. They are kept until the question changes.
function terrain(problem, read) {
	let place, question, nodes, walls, labels, answer;
	function survey([x0, y0, x1, y1], walled) {
		const limits = problem.bounds.map(([low, high]) => [low ?? -Infinity, high ?? Infinity]);
		nodes = Array.from({ length: NODES * NODES }, (_, k) => {
			const x = [x0 + (x1 - x0) * share(k % NODES), y0 + (y1 - y0) * share(Math.floor(k / NODES))];
			return { x, values: read(walled ? x.map((at, j) => Math.max(limits[j][0], Math.min(limits[j][1], at))) : x) };
		});
		const below = (height) => rings(nodes.map(height), 0),
			layers = problem.surface.layers.map((_, p) => p).slice(1);
		const edges = layers.slice(0, problem.inequalities).map((p) => below(({ values }) => -values?.[p]));
		labels = edges.flatMap(([ring = []], p) => {
			const points = ring.flatMap((at, k) => (k % 2 ? [] : [[at, ring[k + 1]]]));
			const inside = points.filter((point) => point.every((at) => Math.abs(at / THEME.side - 0.5) < 0.45));
			return inside.length ? [[`g${p + 1}`, ...inside[inside.length >> 1]]] : [];
		});
		const infeasible = [
			...edges.flat(),
			...limits.flatMap(([low, high], j) => [...below(({ x }) => x[j] - low), ...below(({ x }) => high - x[j])]),
		];
		const unknown = below(({ values }) => (values?.every(Number.isFinite) ? 1 : -1));
		const equalities = layers.slice(problem.inequalities).flatMap((p) => below(({ values }) => values?.[p]));
		walls = [
			["closed", walled ? [...infeasible, ...unknown] : unknown],
			["hatched", infeasible],
			["boundary", infeasible],
			["equality", equalities],
		];
	}
	return (window, estimate, w) => {
		if (question === `${window} ${estimate} ${w}`) return answer;
		if (place !== `${window}`) survey(window, estimate === undefined);
		[place, question] = [`${window}`, `${window} ${estimate} ${w}`];
		let sample;
		const merit = meritOf(problem, () => sample, estimate, w);
		const verdicts = Float64Array.from(nodes, ({ x, values }) => {
			sample = values;
			return merit(x).value;
		});
		const heights =
			estimate === undefined ? Float64Array.from(nodes, ({ values }) => problem.sign * values?.[0]) : verdicts;
		// Method A never sees f at an infeasible point, so those heights have no say in the levels.
		const known = heights.filter((_, k) => verdicts[k] < Infinity).sort();
		const levels = QUANTILES.map((q) => ["level", rings(heights, known[Math.floor(q * known.length)])]);
		answer = { shapes: [...levels, ...walls], labels };
		return answer;
	};
}

// Every outline that the complex has had, faintly. Those smaller than a mark are left out.
function drawWake(panel, states, colour = THEME.complex) {
	const seen = (ring) => ring.some(([x, y]) => Math.hypot(x - ring[0][0], y - ring[0][1]) > 4);
	const outlines = states
		.map((state) => state.vertices.map(({ x }) => panel.place(x)))
		.filter(seen)
		.slice(0, 60)
		.map(hull);
	for (const outline of outlines)
		panel.draw([outline], { fill: `${colour}0d`, line: `${colour}70`, width: 1 / panel.density });
}

// A point that the reader chose.
function markProbe(panel, point, fill, half = 4) {
	const placed = panel.place(point);
	panel.draw([rectangle(...[-half, half].map((offset) => placed.map((at) => at + offset)))], {
		fill,
		line: THEME.ink,
		width: 0.7,
	});
	panel.taken.push([...placed, half, half]);
}

// Choosing a point: click or tap the picture, or move a ring with the arrow keys and press Enter.
function crosshair(panel, name, choose) {
	let shares = [0.5, 0.5];
	const [low, width] = [(j) => panel.window[j], (j) => panel.window[j + 2] - panel.window[j]];
	const point = () => shares.map((each, j) => low(j) + each * width(j));
	const move = (to) => {
		shares = panel.clamped(to).map((at, j) => (at - low(j)) / width(j));
		ring.at(point());
	};
	const ring = panel.handle(name, move),
		{ element } = ring;
	element.classList.add("cl-keyboard");
	element.title = "Move with the arrow keys, and press Enter";
	keys(element, { Enter: () => choose(point()), " ": () => choose(point()) });
	panel.canvas.addEventListener("click", (event) => {
		const at = panel.pointed(event);
		if (element.hidden || `${panel.clamped(at)}` !== `${at}`) return;
		move(at);
		choose(at);
	});
	const offer = (active) => {
		element.hidden = !active;
		panel.canvas.style.cursor = active ? "crosshair" : "";
		ring.at(point());
	};
	return { offer, focus: () => element.focus({ preventScroll: true }) };
}
