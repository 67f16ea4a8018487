// The sandbox's large picture: all of a run at once, one part of a step, or a question.
/* global THEME, drawWake, hull, isShort, markProbe */
/* exported drawScene, fit, framesOf, framing, isShown */
const PINNED = { line: "#7F4F24", width: 2, dash: [6, 4] };
const TOO_SMALL = 0.25; // a step that fills less of the picture than this gets a close-up

const places = (points) => points.map(({ x }) => x);
const bestOf = (state) => state.vertices[state.best];
const roleOf = (point, state) =>
	point.reason ? "refused" : point.value < state.vertices[state.worst].value ? "kept" : "no better";

const centreOf = (points) => [0, 1].map((j) => points.reduce((sum, x) => sum + x[j], 0) / points.length);
const isShown = (x, window) => x.every((at, j) => window[j] <= at && at <= window[j + 2]);
const shares = (p, q, window) => p.map((at, j) => (q[j] - at) / (window[j + 2] - window[j]));
const apart = (p, q, window) => Math.hypot(...shares(p, q, window));

// As shares of the window: how far apart the two furthest points are, and how far any is from their line.
// `row` has each point moved onto that line.
function fit(points, window) {
	const pairs = points.flatMap((p, k) => points.slice(0, k).map((q) => [apart(p, q, window), p, q]));
	const [length, p, q] = pairs.reduce((a, b) => (b[0] > a[0] ? b : a)),
		[u, v] = shares(p, q, window);
	const row = points.map((x) => {
		const [a, b] = shares(p, x, window);
		return p.map((at, j) => at + ((q[j] - at) * (a * u + b * v)) / length ** 2);
	});
	return { length, row, width: Math.max(...points.map((x, k) => apart(x, row[k], window))) };
}

// The parts of every step, as the player tells them. `seen` counts the points that the step has examined so far.
function framesOf({ states }) {
	return states.flatMap((state, k) => {
		const examined = state.step
			? ["worst", "centroid", ...state.trials.map(() => "trial")].map((kind, seen) => ({ state, kind, seen }))
			: [];
		const ending = !states[k + 1] ? "end" : states[k + 1].misses && "next";
		return [
			state.misses && { state, kind: "start", seen: 0 },
			...examined,
			ending && { state, kind: ending, seen: Math.max(0, examined.length - 1) },
		].filter(Boolean);
	});
}

// The window for a step. It holds still for as long as it can, and is centred on the complex, so it gives no trial away.
function framing(state, home, current) {
	const points = places([...state.vertices, ...state.trials]),
		size = (window, j) => window[j + 2] - window[j];
	const centre = centreOf(places(state.vertices));
	const reach = Math.max(1e-9, ...points.flatMap((x) => x.map((at, j) => Math.abs(at - centre[j]) / size(home, j))));
	const suits = (window) =>
		(2 * reach * size(home, 0)) / size(window, 0) > TOO_SMALL && points.every((x) => isShown(x, window));
	return (
		[home, current].find(suits) ??
		[-1, 1].flatMap((way) => centre.map((at, j) => at + way * 1.3 * reach * size(home, j)))
	);
}

// This and the next two return what they marked, as [role, point], to be named once all the marks are down.
function drawFrame(panel, { state, kind, seen }) {
	const worst = state.step && kind !== "start" ? state.worst : null,
		vertices = places(state.vertices);
	panel.complex(vertices, { best: state.best, worst });
	if (kind === "start") state.misses.slice(0, 200).forEach(({ x }) => panel.mark("refused", x));
	const examined = [state.centroid, ...state.trials]
		.slice(0, seen)
		.map((point, k) => [k ? roleOf(point, state) : "centroid", point.x]);
	panel.step(vertices[state.worst], examined);
	const named = examined.filter((_, k) => k < 2 || k === seen - 1).reverse();
	return [...named, ...(worst === null ? [] : [["worst", vertices[worst]]]), ["best", vertices[state.best]]];
}

// The last answer stays, faintly. After a miss, the next centroid is shown as a help.
function drawQuestion(panel, { part, turn: { last, fresh } }) {
	const review = last && !fresh;
	panel.pen.globalAlpha = 0.3;
	if (review && last.part.state !== part.state) drawFrame(panel, last.part);
	panel.pen.globalAlpha = 1;
	const named = drawFrame(panel, { ...part, seen: Math.max(part.seen, last?.close === false) });
	if (!review) return named;
	panel.line([last.point, last.trial], { line: THEME.estimate, width: 2, dash: [2, 3] });
	markProbe(panel, last.point, THEME.estimate);
	return [...named, ["you", last.point, THEME.estimate]];
}

function drawRun(panel, { run, pinned, data }) {
	if (pinned) {
		panel.line(hull(places(pinned.states[0].vertices)), PINNED);
		panel.line(pathOf(pinned), PINNED);
	}
	if (!run.best) return [];
	const [first] = run.states,
		path = pathOf(run),
		wholeStep = { state: first, seen: first.step ? first.trials.length + 1 : 0 };
	if (data.oneStep) return drawFrame(panel, wholeStep);
	drawWake(
		panel,
		run.states.filter((state) => state.stage === first.stage),
	);
	panel.line(path, { line: THEME.best, width: 2.5 });
	const named = drawFrame(panel, data.challenge === "step-iii" ? wholeStep : { state: first, seen: 0 });
	const stages = path.slice(1, Math.min(4, run.estimates.length)).filter((end) => panel.apart(end, run.best.x) > 20);
	const short = isShort(run, data);
	if (short && data.star) panel.line([run.best.x, data.star], { line: THEME.ink, width: 1.5, dash: [2, 4] });
	for (const end of [...stages, run.best.x]) panel.mark("best", end);
	const numbered = stages.map((end) => [`stage ${path.indexOf(end)}`, end, THEME.estimate]);
	return [[short ? "stops here" : "end", run.best.x, THEME.best], ...named, ...numbered];
}

function drawScene(panel, state) {
	const { star, oneStep } = state.data;
	const named = state.turn
		? drawQuestion(panel, state)
		: state.part
			? drawFrame(panel, state.part)
			: drawRun(panel, state);
	if (star && !oneStep) {
		panel.mark("optimum", star);
		named.push(["optimum", star]);
	}
	for (const [role, point, colour = THEME.marks[role][1]] of named)
		panel.tag(THEME.marks[role]?.[3] ?? role, point, colour, 17);
}

const stageEnds = ({ states }) => states.filter((_, k) => states[k + 1]?.misses !== false).map(bestOf);

// The best vertex of every state, or for Method B of every stage's last.
const pathOf = (run) =>
	places(run.estimates.length ? [bestOf(run.states[0]), ...stageEnds(run)] : run.states.map(bestOf));
