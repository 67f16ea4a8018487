// Draws the storyboard that storyboard.py makes. still.py draws the same frames as stills.
/* global THEME, add, button, facts, keys, legend, menu, number, rectangle, slider */
/* exported mount */
function mount(view, data) {
	const { states, curve, symbol } = data,
		[xs, ys, values] = data.points,
		at = (point) => [xs[point], ys[point]];
	const frames = states.flatMap((state, position) => state.parts.map((_, part) => [position, part])),
		last = frames.length - 1;
	const wholeStep = (position) =>
		frames.findLastIndex(([each]) => each === Math.max(0, Math.min(states.length - 1, position)));
	let frame = wholeStep(data.opening),
		rewind = data.rewind,
		swapped = false;

	const large = view.panel(view.stage, { square: true }),
		controls = view.part("controls");
	const toggle = button(controls, "Play", playOrPause, "Play or pause (Space)");
	toggle.style.minWidth = "4.2em";
	button(controls, "Back", () => go(frame - 1), "One part back (Left; with Shift, a whole step)");
	button(controls, "Next", () => go(frame + 1), "One part on (Right; with Shift, a whole step)");
	button(controls, "Swap", swap, "Swap the large picture and the small one");
	const rates = [1, 3, 10, 30, 100, 300, 1000],
		speed = menu(
			controls,
			"",
			rates.map((rate) => [rate, `${rate}/s`]),
		);
	Object.assign(speed, { ariaLabel: "Speed", title: "Parts of a step each second" });
	speed.value = rates.find((rate) => rate > 1 && last / rate < 70) || 1000;
	const scrubber = slider(controls, "Position", { min: 0, max: last }, go);
	const leg = add(view.part("leg"), "b"),
		caption = view.part("caption"),
		status = view.part("status"),
		row = view.part("row");
	const small = view.panel(row, { square: true, bare: true }),
		chart = view.panel(row);
	chart.element.style.flex = 1.5;
	leg.parentElement.hidden = !data.legs.some(Boolean);
	status.style.minHeight = "2.5em";
	const roles = new Set(["best", ...states.flatMap((state) => state.parts.map(([role]) => role))]);
	if (states.some((state) => state.worst !== null)) roles.add("worst");
	if (states.some((state) => state.misses.length)) roles.add("refused");
	if (data.optimum) roles.add("optimum");
	legend(
		view.part("legend"),
		Object.keys(THEME.marks).filter((role) => roles.has(role)),
	);
	const note = view.part("note"),
		heading = add(note, "b");
	note.append(data.note);

	function drawStep(panel, state, parts) {
		const vertices = state.vertices.map(at),
			starting = parts.at(-1)[0] === "start";
		if (data.optimum) panel.mark("optimum", data.optimum);
		panel.complex(vertices, { best: state.best, worst: starting ? null : state.worst });
		if (starting) state.misses.forEach((point) => panel.mark("refused", at(point)));
		const examined = parts.filter((part) => part[2] >= 0).map(([role, , point]) => [role, at(point)]);
		if (data.stepped) panel.step(vertices[state.worst], examined);
		else examined.forEach(([role, point]) => panel.mark(role, point));
	}

	// A long trail is drawn through its turning points only.
	const bests = states.map((state) => state.lead);
	const turns = [...bests.keys()].filter((k) => bests[k] !== bests[k - 1]);
	const [spent, heights] = curve.line;
	const stairs = [...turns, states.length].flatMap((k) => [k - 1, k].map((j) => [spent[k], heights[Math.max(0, j)]]));

	function show() {
		const [position, part] = frames[frame],
			state = states[position];
		const parts = state.parts.slice(0, part + 1),
			zoom = data.zooms[state.zoom];
		const [whole, near] = Boolean(state.close) === swapped ? [large, small] : [small, large],
			scene = data.scenes[state.scene];
		const trail = turns.filter((k) => k <= position).map((k) => at(bests[k]));
		whole.paint(whole.bare ? { ...scene, title: data.sketched ? "Best shape" : "Whole view" } : scene, () => {
			if (data.sketched) return;
			whole.line(trail, { line: THEME.best, width: 1.5 });
			whole.line(rectangle(zoom.window.slice(0, 2), zoom.window.slice(2)), { line: THEME.ink, width: 1, dash: [2, 3] });
			drawStep(whole, state, parts);
		});
		near.paint(near.bare ? { ...zoom, title: zoom.title.split(",")[0] } : zoom, () => {
			if (state.vertices.length === 1) near.line(trail, { line: THEME.best, width: 1.5 }); // a lone point has no shape
			drawStep(near, state, parts);
		});
		chart.paint(curve, () => {
			chart.line(stairs, { line: THEME.complex, width: 2 });
			chart.line(
				[
					[spent[position], curve.window[1]],
					[spent[position], curve.window[3]],
				],
				{ line: THEME.ink, width: 1 },
			);
			chart.mark("best", [spent[position], heights[position]]);
		});

		const [, words, point] = parts.at(-1),
			trial = values[point],
			best = values[state.vertices[state.best]],
			worst = values[state.vertices[state.worst]];
		// As the complex shrinks, it takes more digits to tell its values apart.
		const digits = Math.min(7, Math.max(4, Math.ceil(1 + Math.log10(Math.abs(best / (worst - best)))) || 4));
		caption.textContent = data.captions[words];
		facts(status, [
			`${state.nfev + parts.filter(([role]) => THEME.marks[role] && role !== "worst").length} evaluations`,
			symbol !== "f" && `f = ${number(state.f, 6)}`,
			best != null && `best ${symbol} = ${number(best, digits)}`,
			worst != null && `worst ${number(worst, digits)}`,
			trial != null && `trial point ${number(trial, digits)}`,
		]);
		heading.textContent = `${data.title} · state ${state.i}. `;
		leg.textContent = data.legs[state.leg];
		scrubber.show(frame);
	}

	function swap() {
		swapped = !swapped;
		show();
	}

	function playOrPause() {
		if (view.animation) return view.stop();
		if (rewind || frame === last) go(0);
		toggle.textContent = "Pause";
		caption.ariaLive = "off";
		let owed = 0;
		view.animate(
			(seconds) => {
				owed += seconds * speed.value;
				frame = Math.min(last, frame + Math.floor(owed));
				if (owed >= 1) show();
				owed %= 1;
				return frame < last;
			},
			() => {
				toggle.textContent = "Play";
				caption.ariaLive = "polite";
			},
		);
	}

	function go(wanted) {
		view.stop();
		rewind = false;
		frame = Math.max(0, Math.min(last, wanted));
		show();
	}

	const onwards = (way) => (event) => go(event.shiftKey ? wholeStep(frames[frame][0] + way) : frame + way);
	const moves = { ArrowLeft: onwards(-1), ArrowRight: onwards(1) };
	keys(view.root, { ...moves, Home: () => go(0), End: () => go(last), " ": playOrPause });
	keys(scrubber, moves);
	view.root.tabIndex = 0;
	view.stage.onclick = row.onclick = () => view.root.focus({ preventScroll: true });
	return show;
}
