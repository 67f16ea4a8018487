// The sandbox's controls. Every change runs the whole search again.
/* global State, THEME, WHOLE_RUN, add, button, compassOf, crosshair, drawChart, drawScene, facts, framing, grips, keys */
/* global number, readings, roleOf, slider, speak, terrain */
/* exported mount */
function mount(view, data) {
	const state = new State(data),
		ground = terrain(data.problem, state.read),
		has = (control) => data.controls.includes(control);
	// Wraps a change of state: it stops any playing first, and draws afterwards.
	const act =
		(action) =>
		(...given) => {
			view.stop();
			action(...given);
			show();
		};
	const change = act((changes, notice) => state.change(changes, notice)),
		go = act((frame) => state.go(frame));

	add(view.stage, "div", { className: "cl-challenge", textContent: data.task, hidden: !data.task });
	const scene = view.panel(view.stage, { square: true }),
		placeHandles = grips(scene, state, change);
	const aim =
		(data.turn || has("your_turn")) &&
		crosshair(
			scene,
			"your guess",
			act((point) => state.guess(point)),
		);
	const equation = data.oneStep && view.part("equation"),
		caption = view.part("caption"),
		dials = view.part("controls"),
		buttons = view.part("controls");
	const sliders = Object.entries(data.sliders).map(([name, { logarithmic, ...range }]) => {
		const input = slider(dials, name, range, (at) =>
			change({ [name]: Number(logarithmic ? (10 ** at).toPrecision(2) : at) }),
		);
		input.parentNode.classList.toggle("cl-dial", Object.keys(data.sliders).length > 2);
		return ({ [name]: value }) => input.show(logarithmic ? Math.log10(value) : value, number(value));
	});
	const offer = (control, ...details) => (has(control) ? button(buttons, ...details) : { style: {} });
	const [back, next, home] = [() => go(state.frame - 1), () => go(state.frame + 1), () => go(WHOLE_RUN)];
	const toggle = offer("steps", "Play", playOrPause, "Play or pause (Space)");
	toggle.style.minWidth = "3.8em";
	offer("steps", "Back", back, "One part back (Left)");
	offer("steps", "Next", next, "One part on (Right)");
	const overview = offer("steps", "Whole run", home, "The first complex, and all that follows from it (Home)");
	const quiz = offer("your_turn", "Your turn", takeTurn, "Say where each trial point will land");
	const pin = offer(
		"pin",
		"Pin",
		act(() => state.togglePin()),
		"Keep this run, to compare it with the next",
	);
	offer("seed", "New seed", () => change(null), "Let Step 0 draw another complex");
	offer(
		"reset",
		"Reset",
		act(() => state.reset()),
		"Go back to the opening complex and settings",
	);
	const status = view.part("status"),
		drawCompass = data.challenge === "overshoot" && compassOf(state),
		chart = (drawCompass || has("chart")) && view.panel(view.side);
	Object.assign(view.part("note"), { textContent: data.note, hidden: !data.note });
	view.root.classList.toggle("cl-spare", !chart);
	view.root.tabIndex = 0;

	if (has("steps"))
		keys(view.root, { ArrowLeft: back, ArrowRight: next, Home: home, End: () => go(Infinity), " ": playOrPause });
	if (has("steps") && chart && !drawCompass) {
		const scrub = ([spent]) => go(state.parts.findLastIndex((part) => part.state.nfev + part.seen <= spent));
		chart.canvas.style.cursor = "ew-resize";
		chart.drag((start) => {
			scrub(start);
			return scrub;
		});
	}

	function takeTurn() {
		if (state.turn) return home();
		act(() => state.startTurn())();
		aim.focus();
	}

	function playOrPause() {
		if (view.animation) return view.stop();
		const last = state.parts.length - 1;
		go(state.frame === last ? 0 : Math.max(0, state.frame));
		let reached = state.frame;
		function advance(seconds) {
			reached += seconds * (1.5 + reached / 8); // slow enough to read at first, and then ever faster
			if (reached >= state.frame + 1) {
				state.go(Math.floor(reached));
				show();
			}
			return state.frame < last;
		}
		function playing(is) {
			[toggle.textContent, caption.ariaLive] = is ? ["Pause", "off"] : ["Play", "polite"];
		}
		view.animate(advance, () => playing(false));
		playing(true);
	}

	// Eq. 6 or 7, in the words and colours of the marks.
	function writeEquation(step) {
		equation.replaceChildren();
		if (!step?.step) return;
		const pivot = step.step === "II" ? "centroid" : "best",
			trial = step.trials.at(-1);
		for (const term of [
			roleOf(trial, step),
			" = ",
			pivot,
			` + ${number(trial.alpha, 3)}\u00a0(`,
			pivot,
			"\u00a0−\u00a0",
			"worst",
			")",
		])
			add(equation, "span", { textContent: THEME.marks[term]?.[3] ?? term }).style.color = THEME.marks[term]?.[1];
	}

	function show() {
		const { run, part, settings, turn } = state,
			step = part?.state;
		const best = step?.vertices[step.best] ?? run.best,
			[words, mood] = speak(state, best);
		Object.assign(caption, { textContent: words, className: `cl-caption ${mood || ""}` });
		facts(status, readings(state, best));
		view.won(state.won);
		for (const update of sliders) update(settings);
		[overview.ariaPressed, quiz.ariaPressed, pin.ariaPressed] = [!part, Boolean(turn), Boolean(state.pinned)];
		if (equation) writeEquation(step ?? run.states[0]);

		const holdsStill = !part || turn || step === run.states[0],
			camera = holdsStill ? data.window : framing(step, data.window, scene.window);
		const stage = step?.stage ?? 1,
			zoom = (data.window[2] - data.window[0]) / (camera[2] - camera[0]);
		const names = [data.title, run.estimates.length && `stage ${stage}’s F`, zoom !== 1 && `×${number(zoom, 2)}`];
		const title = names.filter(Boolean).join(" · "),
			{ shapes, labels } = ground(camera, run.estimates[stage - 1], settings.w);
		const closeUp = zoom !== 1 && { window: camera, labels, ticks: zoom > 1000 && [[], []] };
		const alt = `${title}. Darker is better, and hatched is infeasible.`;
		scene.paint({ ...data.backdrop, ...closeUp, shapes, title: data.oneStep ? "Darker is better" : title, alt }, () =>
			drawScene(scene, state),
		);
		if (chart) (drawCompass || drawChart)(chart, state);

		const focused = document.activeElement;
		placeHandles();
		if (aim) aim.offer(Boolean(turn));
		if (focused?.hidden && view.root.contains(focused)) view.root.focus({ preventScroll: true });
	}

	return show;
}
