// Projects a complex onto a plane that the learner turns.
// A projection is thin when its plane holds the complex's thinnest direction. In four dimensions, take the planes that are
// lines of C × C: there is a two-parameter family of them, and every direction lies in exactly one (the Hopf fibration).
// So one drag can reach every direction, and the thickness has no false minimum over the map of turns.
/* global THEME, button, facts, keys, newPen, number, slider */
/* exported mount */
const DEGREE = Math.PI / 180,
	REACH = 95,
	CELLS = 64; // the map's half-width in degrees, and its cells a side
const SNAP = 5,
	WARM = 20; // degrees from the thinnest direction
const FLAT = 20,
	LINE = 200,
	EXACT = 1e13; // times longer than thick
const WAYS = [
	["left", -1, 0],
	["right", 1, 0],
	["up", 0, 1],
	["down", 0, -1],
];

function dot(p, q) {
	let sum = 0;
	for (let j = 0; j < p.length; j++) sum += p[j] * q[j];
	return sum;
}

// The plane at a place on the map. Its distance from the middle is the angle turned, in degrees.
function planeAt([x, y], n) {
	const angle = Math.hypot(x, y) * DEGREE,
		bearing = Math.atan2(y, x);
	const [cos, sin, c, s] = [Math.cos(angle), Math.sin(angle), Math.cos(bearing), Math.sin(bearing)];
	if (n > 3)
		return [
			[cos, 0, sin * c, sin * s],
			[0, cos, -sin * s, sin * c],
		];
	return [
		[1 + c * c * (cos - 1), c * s * (cos - 1), c * sin],
		[c * s * (cos - 1), 1 + s * s * (cos - 1), s * sin],
	];
}

// The place on the map whose plane holds a direction.
function placeOf([a, b, c, d]) {
	const angle = Math.atan2(Math.hypot(c, d ?? 0), Math.hypot(a, b)) / DEGREE;
	const bearing = Math.atan2(d ?? 0, c) + (d === undefined ? 1 : -1) * Math.atan2(b, a);
	return [angle * Math.cos(bearing), angle * Math.sin(bearing)];
}

// The least width of the complex's projection on a plane, as a share of the complex's length.
function thickness({ vertices, length }, [across, up]) {
	let xx = 0,
		xy = 0,
		yy = 0;
	for (const vertex of vertices) {
		const x = dot(vertex, across),
			y = dot(vertex, up);
		xx += x * x;
		xy += x * y;
		yy += y * y;
	}
	return Math.sqrt(Math.max(0, (xx + yy) / 2 - Math.hypot((xx - yy) / 2, xy))) / length;
}

function mount(view, data) {
	const { states, names, radius } = data,
		n = states[0].thinnest.length,
		edge = 1.1 * radius;
	const cast = (points, plane) => points.map((point) => plane.map((axis) => dot(point, axis)));
	let position = data.opening,
		place = [0, 0],
		hinted = false,
		helped = false; // by “Show me”, which wins nothing
	const visited = new Set(),
		shading = newPen(CELLS, CELLS),
		cellAngle = (k) => ((2 * k + 1) / CELLS - 1) * REACH;
	const cellPlanes = Array.from({ length: CELLS * CELLS }, (_, k) =>
		planeAt([cellAngle(k % CELLS), -cellAngle(Math.floor(k / CELLS))], n),
	);

	const main = view.panel(view.stage, { square: true }),
		caption = view.part("caption"),
		controls = view.part("controls");
	const hint = button(controls, "Hint", () => show((hinted = !hinted)), "Shade the whole map");
	const reveal = button(controls, "Show me", showMe, "Turn to the thinnest direction");
	const reset = button(controls, "Reset", () => {
		visited.clear();
		hinted = false;
		turnTo([0, 0]);
	});
	const scrubber = slider(controls, "State", { min: 0, max: states.length - 1 }, (k) => show((position = k)));
	for (const [name, element] of Object.entries({ hint, show: reveal, reset, state: scrubber.parentElement }))
		element.hidden = !data.controls[name];
	const status = view.part("status"),
		map = view.panel(view.side, { square: true, bare: true });
	const knob = map.handle("turn", turnTo);
	view.part("note").textContent = data.note;

	function turnTo(wanted) {
		view.stop();
		show((place = wanted.map((angle) => Math.max(-REACH, Math.min(REACH, angle)))));
	}

	function showMe() {
		const from = place,
			to = placeOf(states[position].thinnest);
		let time = matchMedia("(prefers-reduced-motion)").matches ? 1 : 0;
		view.animate((seconds) => {
			helped = true;
			time = Math.min(1, time + seconds / 1.5);
			show((place = from.map((angle, j) => angle + (to[j] - angle) * time * (2 - time))));
			return time < 1;
		});
	}

	// Dark where the projection is thin: over the whole map with the hint, and otherwise where the learner has been.
	function shade(state) {
		const cell = (angle) => Math.floor(((angle + REACH) / (2 * REACH + 1e-9)) * CELLS),
			[column, row] = [cell(place[0]), cell(-place[1])];
		for (let k = 0; k < 49; k++) {
			const [across, down] = [(k % 7) - 3, Math.floor(k / 7) - 3];
			const onMap = [column + across, row + down].every((index) => index >= 0 && index < CELLS);
			if (onMap && Math.hypot(across, down) < 3.7) visited.add((row + down) * CELLS + column + across);
		}
		const image = new ImageData(CELLS, CELLS),
			decades = Math.max(0.5, Math.min(3, Math.log10(state.ratio)));
		for (const k of hinted ? cellPlanes.keys() : visited) {
			const dark = Math.max(0, Math.min(1, -Math.log10(thickness(state, cellPlanes[k])) / decades));
			image.data.set([255 - 160 * dark ** 2, 240 - 210 * dark ** 1.5, 190 - 190 * dark, 255], 4 * k);
		}
		shading.putImageData(image, 0, 0);
		map.pen.drawImage(shading.canvas, ...map.box);
	}

	function show() {
		const state = states[position],
			{ thinnest, ratio } = state;
		let plane = planeAt(place, n);
		const [seen] = cast([thinnest], plane),
			share = Math.hypot(...seen),
			found = share > Math.cos(SNAP * DEGREE);
		if (found) {
			// the last few degrees are too fine for a hand, so the plane snaps to the direction
			const nearest = thinnest.map((_, j) => (seen[0] * plane[0][j] + seen[1] * plane[1][j]) / share);
			plane = plane.map((axis, k) => axis.map((value, j) => value + (seen[k] / share) * (thinnest[j] - nearest[j])));
		}
		const shadow = cast(state.vertices, plane),
			middle = [0, 0];
		main.paint({ window: [-edge, -edge, edge, edge], title: "The projection: drag to turn it" }, () => {
			names.forEach((name, j) => {
				const tip = plane.map((axis) => 0.97 * radius * axis[j]);
				main.line([middle, tip], THEME.paints.strut);
				if (Math.hypot(...tip) > 0.15 * radius) main.label(name, tip, { colour: "#555" });
			});
			const across = seen.map((part) => (0.5 * radius * part) / share);
			if (found) main.line([across, across.map((part) => -part)], { line: THEME.estimate, width: 2.5, dash: [7, 4] });
			main.complex(shadow, state);
			if (found && ratio >= FLAT) main.tag("the lost direction", across, THEME.estimate);
			for (const role of ["best", "worst"])
				if (state[role] !== null) main.tag(role, shadow[state[role]], THEME.marks[role][1]);
		});
		map.paint({ window: [-REACH, -REACH, REACH, REACH], title: "Map of turns: darker is thinner" }, undefined, () =>
			shade(state),
		);
		knob.at(place, place.map((angle) => `${Math.round(angle)}°`).join(", "));

		const thin = found ? 1 / ratio : Math.max(1 / ratio, thickness(state, plane)),
			times = `${number(ratio, 2)} times longer than it is thick`;
		// Near the end the valley is narrow and may run aslant, so the caption says which way it goes.
		const nearness = ([, right, up]) =>
			Math.hypot(...cast([thinnest], planeAt([place[0] + right, place[1] + up], n))[0]);
		const [way] = WAYS.reduce((best, each) => (nearness(each) > nearness(best) ? each : best));
		const [, words] = [
			[state.length === 1, "This state is a single point, so every projection is a dot."],
			[
				found && ratio > EXACT,
				"Found! It is degenerate, with no thickness at all. The dashed line is a direction that it lacks.",
			],
			[found && ratio >= FLAT, `Found! It is ${times}. The dashed line is the direction that it has lost.`],
			[found, `This is its thinnest direction (dashed), but it is not degenerate: only ${times}.`],
			[share > Math.cos(WARM * DEGREE), `Nearly there: turn it a little more, ${way}.`],
			[thin < 1 / LINE, "It is thin this way, and thinner still another way: it has lost more than one direction."],
			[true, "Turn the complex until its projection is as thin as it can be. Drag it, or use the arrow keys."],
		].find(([applies]) => applies);
		caption.textContent = words;
		caption.classList.toggle("cl-success", found && ratio >= FLAT);
		helped &&= found || Boolean(view.animation);
		view.won(found && ratio >= FLAT && !helped);
		const direction =
			found &&
			names.length === n &&
			`direction (${thinnest.map((part) => number(Number(part.toFixed(2)))).join(", ")})`;
		facts(status, [`thickness = ${number(100 * thin, 2)}% of its length`, direction]);
		hint.ariaPressed = hinted;
		scrubber.show(position, state.i);
	}

	status.style.minHeight = "2.5em";
	main.canvas.style.cursor = "grab";
	main.drag((start) => {
		const from = place;
		view.root.focus({ preventScroll: true });
		return (point) => turnTo(from.map((angle, j) => angle + (REACH * (point[j] - start[j])) / edge));
	});
	map.drag((start) => {
		turnTo(start);
		return turnTo;
	});
	const nudge =
		(across, up) =>
		({ shiftKey }) =>
			turnTo([place[0] + across * (shiftKey ? 10 : 3), place[1] + up * (shiftKey ? 10 : 3)]);
	keys(view.root, { ArrowLeft: nudge(-1, 0), ArrowRight: nudge(1, 0), ArrowUp: nudge(0, 1), ArrowDown: nudge(0, -1) });
	view.root.tabIndex = 0;
	return show;
}
