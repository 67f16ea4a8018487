// The learner spends a budget in the fog. Then it lifts, and Method A spends the same budget from the same start.
/* global THEME, button, crosshair, drawWake, facts, interpolant, markProbe, meritOf, number, rectangle, runMethod, terrain */
/* exported mount */
const LIFTING = 1.2,
	PACE = 3; // seconds for the fog to lift; evaluations a second

const lowest = (points) => points.reduce((best, point) => (point.value < best.value ? point : best));

// One hidden landscape, and what both players do there. `clock` is the seconds since the fog began to lift.
function newGame({ problem, random }, settings) {
	const read = interpolant(problem.surface),
		merit = meritOf(problem, read);
	const play = (changes) => runMethod(problem, read, { ...settings, random, ...changes });
	// The true answer: the best of a fine grid, polished by a long search.
	const start = lowest(Array.from({ length: 101 * 101 }, (_, k) => merit([(k % 101) / 10, Math.floor(k / 101) / 10])));
	const bottom = play({ placed: [start.x], N: 10, budget: 2000 }).best;
	return { merit, bottom, ground: terrain(problem, read), run: play(), clicks: [merit(problem.x0)], clock: null };
}

// The lower a point is among those tried, the darker. Heights are written where there is room, the best first.
function drawClicks(scene, { clicks, clock }) {
	const ranked = clicks.filter(({ reason }) => !reason).sort((p, q) => p.value - q.value),
		last = clicks.at(-1);
	for (const { x, reason } of clicks) if (reason) scene.mark("refused", x);
	for (let k = ranked.length - 1; k > 0; k--)
		markProbe(scene, ranked[k].x, `hsl(326 54% ${25 + (75 * k) / (ranked.length - 1)}%)`, 6);
	scene.mark("best", ranked[0].x);
	if (clock !== null) return;
	for (const point of new Set([ranked[0], last, ...ranked]))
		scene.tag(
			point.reason ? "infeasible" : number(point.value),
			point.x,
			point === ranked[0] ? THEME.best : THEME.ink,
			9,
		);
}

function mount(view, data) {
	const { budget } = data.settings,
		{ window: field } = data.backdrop,
		finish = LIFTING + budget / PACE;
	const games = [newGame(data.rounds[0], data.settings)];

	const scene = view.panel(view.stage, { square: true }),
		aim = crosshair(scene, "the next point to try", measure);
	const caption = view.part("caption"),
		status = view.part("status"),
		controls = view.part("controls");
	caption.style.minHeight = "5em";
	const lift = button(controls, "Lift the fog", liftFog, "Stop here, and let the complex play");
	const again = button(controls, "Play again", playAgain, "A new hidden landscape");
	const chart = view.panel(view.side);
	view.part("note").textContent =
		"The complex is as blind as you are. Every point that it tries costs an evaluation, as yours do.";

	function playAgain() {
		view.stop();
		games.push(newGame(data.rounds[games.length % data.rounds.length], data.settings));
		show();
		aim.focus();
	}

	function measure(point) {
		const { clicks, merit } = games.at(-1);
		clicks.push(merit(point));
		if (clicks.length < budget) show();
		else liftFog();
	}

	// Heights are compared as they are shown, so that a win can be seen. The complex's centroids count, like any point.
	function liftFog() {
		const game = games.at(-1),
			skip = matchMedia("(prefers-reduced-motion: reduce)").matches;
		const [yours, its] = [game.clicks, game.run.examined].map((points) => Number(lowest(points).value.toPrecision(4)));
		game.result = Math.sign(its - yours);
		if (view.root.contains(document.activeElement)) again.focus({ preventScroll: true }); // the other controls are about to go
		function reach(clock) {
			game.clock = clock;
			show();
			return clock < finish;
		}
		view.animate(
			(seconds) => !skip && reach(game.clock + seconds),
			() => reach(finish),
		);
		reach(0);
	}

	function words({ clicks, clock, result, bottom }, yours, its) {
		const last = clicks.at(-1),
			left = budget - clicks.length;
		if (clock === null && clicks.length === 1)
			return `Find the lowest ground. You start at a height of ${number(yours)}. Click anywhere to measure there: you have ${left} evaluations left, and some points are infeasible (not allowed).`;
		if (clock === null)
			return `${last.reason ? "Infeasible. That still costs an evaluation." : `Height ${number(last.value)}${last === lowest(clicks) ? ": your lowest yet" : ""}.`} You have ${left} left.`;
		if (clock < finish)
			return `The fog lifts. Now a complex plays, from the same start and with the same ${budget} evaluations.`;
		const advice = result < 0 ? " Next time, step from your high points past your low ones." : "";
		return `${["The complex wins", "A draw", "You win"][result + 1]}.${advice} You reached ${number(yours)}${left ? `, with ${left} left unspent` : ""}. The complex reached ${number(its)}. The lowest ground is at ${number(bottom.value)}.`;
	}

	function show() {
		const game = games.at(-1),
			{ clicks, clock, run, bottom } = game,
			over = clock >= finish;
		const spent = over ? budget : Math.max(0, Math.floor((clock - LIFTING) * PACE));
		const tried = run.examined.slice(0, spent),
			states = run.states.filter((state) => state.nfev <= spent);
		const yours = lowest(clicks).value,
			its = tried.length && lowest(tried).value,
			count = (result) => games.filter((each) => each.result === result).length;
		const said = words(game, yours, its),
			won = over && game.result > 0;
		if (caption.textContent !== said) caption.textContent = said;
		caption.classList.toggle("cl-success", won);
		view.won(won);
		facts(status, [
			`your best = ${number(yours)}`,
			spent && `its best = ${number(its)}`,
			`${spent || clicks.length} of ${budget} evaluations`,
			over && games.length > 1 && `games: you ${count(1)}, complex ${count(-1)}`,
		]);
		lift.disabled = clock !== null;

		const alt =
			clock === null
				? "A field in fog, with the points that you have tried"
				: "The landscape: darker is lower, and hatched is infeasible";
		const shapes = clock === null ? [] : game.ground(field).shapes;
		scene.paint({ ...data.backdrop, shapes, title: "Darker is lower", alt }, () => {
			scene.pen.globalAlpha = Math.max(0, 1 - clock / LIFTING);
			scene.line(rectangle(field.slice(0, 2), field.slice(2)), { fill: data.mist });
			scene.pen.globalAlpha = 1;
			drawWake(scene, states);
			drawClicks(scene, game);
			for (const { x, reason } of tried) scene.mark(reason ? "refused" : "vertex", x);
			if (states.length) scene.complex(states.at(-1).vertices.map(({ x }) => x));
			if (!over) return;
			scene.mark("optimum", bottom.x);
			scene.tag("you", lowest(clicks).x, THEME.best);
			scene.tag("complex", lowest(tried).x, THEME.complex);
			scene.tag("lowest", bottom.x);
		});
		const window = [0, 0, budget + 0.5, 1.1 * clicks[0].value];
		chart.paint(
			{ window, axes: ["evaluations", "lowest height"], alt: "The lowest height so far, against evaluations" },
			() => {
				for (const [name, points, line, dash] of [
					["you", clicks, THEME.estimate],
					["complex", tried, THEME.complex, [6, 3]],
				]) {
					const stairs = points.flatMap((_, k) =>
						[k + 1, Math.min(k + 2, points.length + 0.4)].map((x) => [x, lowest(points.slice(0, k + 1)).value]),
					);
					chart.line(stairs, { line, dash, width: 2.5 });
					if (stairs.length) chart.tag(name, stairs.at(-1), line, 6);
				}
			},
		);
		aim.offer(clock === null);
	}

	return show;
}
