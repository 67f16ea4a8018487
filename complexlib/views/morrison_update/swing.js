// The compass beside the x plane. As in places.py, a row is [across, up, height, breach], and `aim` is a height.
/* global THEME, button, facts, leastAlong, number, slider */
/* exported mount */
const NEAR_ENOUGH = 0.015; // of the first gap: what an unsteady hand may add to the least distance
const closest = (items, distance) => items.reduce((best, item) => (distance(item) < distance(best) ? item : best));
const apart = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);
const hasRunOff = (row) => Math.abs(row?.[0]) > 100; // widths of the picture

function mount(view, data) {
	const { controls, challenge, path, fStar, unit, gap, columns } = data;
	const [x0, y0, x1, y1] = data.plane.window;
	const inPlane = ([u, v]) => [x0 + u * (x1 - x0), y0 + v * (y1 - y0)];
	const inWindow = ([x, y]) => [(x - x0) / (x1 - x0), (y - y0) / (y1 - y0)];
	const shown = ([height, up]) => [fStar + unit * height, Math.abs(unit) * up];
	const place = (row) => [row.at(-2), Math.sqrt(state.w) * row.at(-1)];
	const placed = (row) => shown(place(row));
	const distance = (row) => apart(place(row), [state.aim, 0]);
	const value = (height, digits) => number(fStar + unit * height, digits);
	const rounded = (x) => number(Math.abs(x) < 1e-5 * (x1 - x0) ? 0 : x, 3);
	const named = (row) => (data.variables > 1 ? `(${inPlane(row).map(rounded).join(", ")})` : rounded(inPlane(row)[0]));

	// Your x snaps to the grid, so that its image is a true reading and no interpolation.
	const rows = data.heights.length / columns;
	const grid = data.heights.map((height, k) => {
		const up = data.variables > 1 ? Math.floor(k / columns) / (rows - 1) : 0.5;
		return [(k % columns) / (columns - 1), up, height, data.breaches[k]];
	});
	const nodes = grid.filter((row) => row[2] !== null);
	const first = {
		w: data.w,
		aim: -gap,
		swings: [],
		swung: 0,
		won: false,
		wall: closest(path, (row) => Math.abs(row[2] + gap / 2)),
	};
	const state = { ...first };
	const opening = challenge === "overshoot" ? compass(true).row.slice(0, 2) : null;
	first.x = state.x = closest(nodes, (row) =>
		opening ? apart(row, opening) : apart(place(row), [0.3 * gap, 0.9 * gap]),
	);

	const main = view.panel(view.stage, { square: true });
	const [caption, bar] = [view.part("caption"), view.part("controls")];
	const plane = view.panel(view.side, { square: true, bare: true });
	const status = view.part("status");
	status.style.minHeight = "2.5em";
	view.part("note").textContent = data.note;
	const swinger = controls.swing && button(bar, "Update", swing, "Move the estimate to where the arc meets the axis");
	if (swinger) button(bar, "Reset", () => change(first));
	const powers = { min: Math.floor(Math.log10(data.w)) - 1, max: Math.ceil(Math.log10(data.w)) + 2, step: 0.05 };
	const weight =
		controls.w && slider(bar, "w", powers, (power) => change({ w: Number((10 ** power).toPrecision(3)), swings: [] }));
	if (weight) weight.parentNode.style.flexBasis = "9em";
	bar.hidden = !bar.children.length;
	const stand = (to) => change({ aim: Math.min(data.highest, (main.clamped(to)[0] - fStar) / unit), swings: [] });
	const foot = controls.estimate && main.handle("estimate", stand);
	const [key, choices] = controls.wall ? ["wall", path.slice(4)] : ["x", nodes];
	const point = (to) => {
		const wanted = inWindow(to);
		const onStar = challenge === "overshoot" && plane.apart(to, inPlane(path[0])) < 8; // it lies between grid points
		change({ [key]: onStar ? [...path[0].slice(0, 2), 0, 0] : closest(choices, (row) => apart(row, wanted)) });
	};
	const pointer = controls[key] && plane.handle(controls.wall ? "constraint" : "x", point, judge);
	if (pointer) plane.canvas.onclick = (event) => (point(plane.pointed(event)), judge());

	function change(changes) {
		view.stop();
		Object.assign(state, changes);
		show();
	}

	function judge() {
		if (challenge !== "nearest") return;
		change({ won: distance(state.x) <= distance(closest(nodes, distance)) + NEAR_ENOUGH * gap });
	}

	// Past the optimum, an exact compass stands on a feasible point's image, and cannot open.
	function compass(exact = !challenge) {
		const { aim, w } = state;
		if (exact && aim > 0) return { aim, radius: 0, angle: 0 };
		const row = exact
			? closest(
					data.paths.map((each) => leastAlong(each, w, aim)),
					(least) => least.F,
				).row
			: state.x;
		return { aim, row, radius: distance(row), angle: Math.atan2(place(row)[1], row[2] - aim) };
	}

	function swing() {
		view.stop();
		const opened = compass();
		const turn = (seconds) => {
			state.swung = matchMedia("(prefers-reduced-motion)").matches ? 1 : Math.min(1, state.swung + seconds / 0.8);
			show();
			return state.swung < 1;
		};
		view.animate(turn, () => {
			// Rounding must not carry an exact update past f*.
			const aim = Math.min(challenge ? Infinity : Math.max(0, opened.aim), opened.aim + opened.radius);
			change({
				aim,
				swings: [...state.swings.slice(-30), opened],
				swung: 0,
				won: challenge === "overshoot" && aim > 0,
			});
		});
	}

	// A point that is off the scale stays at the edge, with its reading and an arrow.
	function name(panel, role, at, words, reading = "") {
		const spot = panel.clamped(at);
		const arrow = at[0] > spot[0] ? "→" : at[0] < spot[0] ? "←" : at[1] > spot[1] ? "↑" : "";
		panel.mark(role, spot);
		panel.tag(arrow ? `${words}${reading} ${arrow}` : words, spot, THEME.marks[role][1], 20);
	}

	function drawCompass(opened) {
		const { aim, radius, angle, row } = opened;
		const on = (each, turned) => shown([each.aim + each.radius * Math.cos(turned), each.radius * Math.sin(turned)]);
		const arc = (each, to = 0) =>
			Array.from({ length: 41 }, (_, k) => on(each, each.angle + ((to - each.angle) * k) / 40));
		for (const each of state.swings)
			main.line([shown([each.aim, 0]), ...arc(each)], { line: `${THEME.estimate}80`, width: 1.5 });
		if (controls.swing) main.line(arc(opened), { line: THEME.estimate, width: 2.5, dash: [7, 4] });
		else main.line(arc({ ...opened, angle: Math.PI }), { line: THEME.complex, width: 1, dash: [2, 3] });
		if (controls.x) main.line([shown([aim, 0]), placed(state.x)], { line: THEME.ink, width: 1.3, dash: [2, 3] });
		main.line([shown([aim, 0]), on(opened, angle * (1 - state.swung))], { line: THEME.complex, width: 3 });
		if (radius > 0.4 * gap && !state.swung)
			main.label("√F", on({ aim, radius: Math.min(radius, gap) / 2 }, angle), { colour: THEME.complex });
		if (controls.w && path[2][3]) {
			const corner = { aim: 0, radius: 0.1 * gap, angle: Math.atan2(place(path[2])[1], path[2][2]) };
			main.line(arc(corner, Math.PI), { line: THEME.ink, width: 1.3 });
			main.label("θ", on({ aim: 0, radius: 0.15 * gap }, (corner.angle + Math.PI) / 2), { plate: false });
		}
		main.mark("vertex", shown([aim, 0]));
		if (row && !challenge) name(main, "best", placed(row), "nearest");
		if (controls.x) {
			const [across, up] = [state.x[2] - aim, place(state.x)[1]];
			const cut = Math.min(1, (data.reach[0] - aim) / Math.max(0, across), data.reach[1] / up); // just past the frame
			name(main, "centroid", shown([aim + cut * across, cut * up]), "your x", `: f = ${value(state.x[2], 3)}`);
		}
		const [at, spot] = [shown([aim, 0]), main.clamped(shown([aim, 0]))];
		const label = at[0] === spot[0] ? "estimate" : `estimate ${unit > 0 ? "→" : "←"}`;
		main.label(label, spot, { up: -40, right: (aim > 0 ? -48 : 14) * Math.sign(unit), colour: THEME.estimate });
	}

	// The relaxed boundary is a contour of the violation, found where it crosses the sides of each cell of the grid.
	function movedWall(level) {
		const crossing = (p, q) => {
			const share = (level - p[3]) / (q[3] - p[3]);
			return share >= 0 && share < 1 ? [plane.place(inPlane(p.map((each, j) => each + share * (q[j] - each))))] : [];
		};
		return grid.slice(0, -columns).map((_, k) => {
			const corners = (k + 1) % columns ? [k, k + 1, k + 1 + columns, k + columns].map((j) => grid[j]) : [];
			return corners.flatMap((p, j) => crossing(p, corners[(j + 1) % 4]));
		});
	}

	// The caption, and then the readings.
	function words({ aim, radius, row }) {
		const { x, wall, won } = state;
		if (controls.wall) {
			const [gain, v] = [-wall[2] * Math.abs(unit), wall[3]];
			if (!v) return ["No constraint is active at this optimum, so relaxing one does not improve f."];
			const price = `Drag the constraint to relax it by v. The best f improves by ${number(gain / v, 3)} for each unit of v.`;
			return [price, `v = ${number(v, 3)}`, `best f = ${value(wall[2])}`, `gain = ${number(gain, 3)}`];
		}
		const length = (height) => number(height < 1e-12 * gap ? 0 : Math.abs(unit) * height);
		const yours = `x = ${named(x)} is ${length(distance(x))} away`;
		const readings = [`estimate = ${value(aim)}`, !challenge && `radius = ${length(radius)}`];
		readings.push(...(controls.x ? [yours, x[3] ? "infeasible" : "feasible"] : [row && `nearest x = ${named(row)}`]));
		let caption = `The compass opens to the nearest image of any x. The update closes ${number((100 * radius) / -aim, 3)}% of the gap to f*.`;
		if (won && challenge === "nearest")
			caption = "That is the nearest image, so your x minimises F. The circle only touches the attainable set.";
		else if (won)
			caption = "Overshoot! Your image was further away than f*, so your x was not the global minimiser of F.";
		else if (challenge === "nearest" && radius <= gap)
			caption = "Your image is nearer than f*. But the circle still cuts into the attainable set, so go on.";
		else if (challenge && aim === 0) caption = "Your x was the optimum itself, so the update landed exactly on f*.";
		else if (challenge)
			caption = `${state.swings.length ? "That image was no further away than f*. " : ""}${data.task}`;
		else if (hasRunOff(row))
			caption = "The nearest x is running off to infinity, and the estimate has almost stopped, short of f*.";
		else if (data.variables > 1 && row?.[3] && row.slice(0, 2).some((share) => Math.abs(share - 0.5) > 0.499))
			caption = "The nearest x shown is at the picture’s edge. One beyond it may be nearer, with a smaller update.";
		else if (aim > 0)
			caption =
				"Past the optimum: a feasible x has f equal to the estimate. So min F = 0, and the estimate cannot come back.";
		else if (aim > -2e-4 * gap) caption = "The estimate has almost reached f*, and no update can carry it past.";
		return [caption, ...readings];
	}

	function show() {
		const opened = compass();
		const { wall, x } = state;
		main.paint(data.frame, () => {
			main.line(data.region.map(placed), THEME.paints.attainable);
			main.line([shown([-2 * gap, 0]), shown([gap, 0])], { line: THEME.ink, width: 1 });
			for (const edge of data.edges) main.line(edge.map(placed), THEME.paints.graph);
			if (Math.sqrt(state.w) * data.roof > 1.3 * gap) main.label("attainable set", shown([0.1 * gap, 1.15 * gap]));
			if (data.highest > 0.3 * gap) main.label("feasible", shown([0.28 * gap, 0]), { up: -22 });
			main.mark("optimum", [fStar, 0]);
			main.label("f*", [fStar, 0], { up: -20 });
			if (controls.wall) {
				main.line([shown([0, 0]), shown([wall[2], 0]), placed(wall)], { line: THEME.complex, width: 3 });
				main.label("gain", shown([wall[2] / 2, 0]), { up: -22, right: -Math.sign(unit) * 24, colour: THEME.complex });
				main.label("v", shown([wall[2], place(wall)[1] / 2]), { right: -Math.sign(unit) * 14, colour: THEME.complex });
				name(main, "best", placed(wall), "new optimum");
			} else drawCompass(opened);
		});
		plane.paint(data.plane, () => {
			if (controls.wall) plane.draw(movedWall(wall[3]), { line: THEME.complex, width: 3 });
			plane.mark("optimum", inPlane(path[0]));
			const best = controls.wall ? wall : !challenge && opened.row;
			if (best) name(plane, "best", inPlane(best), controls.wall ? "relaxed" : "nearest", ` x = ${named(best)}`);
			if (controls.x) name(plane, "centroid", inPlane(x), "your x");
		});
		if (swinger) swinger.disabled = hasRunOff(opened.row);
		if (foot) foot.at(shown([state.aim, 0]), value(state.aim));
		if (pointer) pointer.at(inPlane(state[key]));
		if (weight) weight.show(Math.log10(state.w), number(state.w, 3));
		const [headline, ...readings] = words(opened);
		caption.textContent = headline;
		caption.classList.toggle("cl-warning", state.aim > 0 && !state.won);
		caption.classList.toggle("cl-success", state.won);
		view.won(state.won);
		facts(status, readings);
	}

	return show;
}
