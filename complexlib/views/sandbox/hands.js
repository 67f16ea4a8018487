// Dragging the first complex: by a vertex, or whole.
/* global THIN, centreOf, fit, hull, isShown, meritOf */
/* exported grips */
const OUTSIDE = "it is out of the picture";
const STACKED = "One vertex is on top of another. That is allowed, but the complex has a corner fewer to work with.";
const NEAR = 4, // in a panel's units
	SNAP = 16; // in pixels

// `change(changes, notice)` hears of each move. Returns the function that puts the handles in their places.
function grips(scene, state, change) {
	const { data } = state,
		handles = [];

	// Moves the first complex from `from` towards `to`, as far as the picture and the constraints allow.
	function place(from, to, cutShort = false) {
		const merit = meritOf(data.problem, state.read, state.settings.estimate, state.settings.w);
		const along = (share) => from.map((x, k) => x.map((at, j) => at + share * (to[k][j] - at)));
		const hidden = (x, k) => !isShown(x, data.window) && isShown(from[k], data.window);
		const objection = (points) => points.map((x, k) => (hidden(x, k) ? OUTSIDE : merit(x).reason)).find(Boolean);
		let reason = objection(to),
			allowed = 0;
		for (let step = 0.5; reason && step > 1e-4; step /= 2) {
			const nearer = objection(along(allowed + step));
			if (nearer) reason = nearer;
			else allowed += step;
		}
		let placed = reason ? along(allowed) : to;
		if (data.challenge === "collapse") {
			// No hand is steady enough to flatten a complex, so a rough row becomes a true one.
			const { length, width, row } = fit(placed, data.window);
			if (width < Math.min(THIN * length, SNAP / (scene.box[2] * scene.zoom)) && !objection(row)) placed = row;
		}
		const stacked = placed.some((p, k) => placed.slice(0, k).some((q) => scene.apart(p, q) < NEAR));
		const stopped = `A vertex cannot go there: ${reason ?? OUTSIDE}. It stops at the edge.`;
		change({ placed }, reason || cutShort ? stopped : stacked ? STACKED : "");
	}

	function shift(from, start, end) {
		place(
			from,
			from.map((x) => x.map((at, j) => at + end[j] - start[j])),
		);
	}

	// A drag is measured from where it began, so that a vertex slides along a boundary.
	function newHandle(k) {
		let from;
		function move(to) {
			from ??= state.vertices;
			place(from, from.with(k, scene.clamped(to)), !isShown(to, data.window));
		}
		return scene.handle(`vertex ${k + 1}`, move, () => {
			from = null;
		});
	}

	// Where rings overlap, a press belongs to the nearest vertex, and not to the ring on top.
	function redirect(event) {
		const pressed = handles.findIndex(({ element }) => element === event.target);
		const distances = state.vertices.map((x) => scene.apart(scene.clamped(x), scene.pointed(event))),
			nearest = Math.min(...distances);
		if (pressed < 0 || distances[pressed] === nearest) return;
		event.stopPropagation();
		handles[distances.indexOf(nearest)].element.dispatchEvent(new PointerEvent("pointerdown", event));
	}
	scene.element.addEventListener("pointerdown", redirect, true);

	function isWithin([x, y]) {
		const ring = hull(state.vertices);
		const isLeft = ([u, v], k) => !k || (u - ring[k - 1][0]) * (y - v) >= (v - ring[k - 1][1]) * (x - u);
		return state.canGrab && ring.every(isLeft);
	}
	scene.drag((start) => {
		const from = state.vertices;
		return isWithin(start) && ((to) => shift(from, start, to));
	});
	scene.canvas.onmousemove = (event) => {
		if (!state.turn) scene.canvas.style.cursor = isWithin(scene.pointed(event)) ? "move" : "";
	};
	const whole =
		!data.oneStep && scene.handle("whole complex", (to) => shift(state.vertices, centreOf(state.vertices), to));
	if (whole) whole.element.classList.add("cl-keyboard");

	return () => {
		const grabbed = state.canGrab ? state.vertices : [];
		grabbed.forEach((x, k) => {
			handles[k] ??= newHandle(k);
			handles[k].at(x);
		});
		for (const [k, { element }] of handles.entries()) element.hidden = k >= grabbed.length;
		if (whole) whole.element.hidden = !grabbed.length;
		if (whole && grabbed.length) whole.at(centreOf(grabbed));
	};
}
