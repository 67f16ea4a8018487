// The sandbox's small picture: a run's progress, or the compass that explains an overshoot.
/* global PINNED, THEME, bestOf, overshoot, rectangle, runMethod, stageEnds, ticks */
/* exported compassOf, drawChart */
const PAST = "#a5300a";

// Against evaluations: Method B's estimates, or Method A's best f or its error. Returns the last point drawn.
function drawProgress(panel, { states, estimates, examined }, data, style) {
	const reading = (f) => (data.chart.errors ? Math.log10(Math.abs(f - data.optimum)) : f);
	const corners = states
		.map((state) => [state.nfev, estimates[state.stage - 1] ?? reading(bestOf(state).f)])
		.filter(([, y], k, all) => y !== all[k - 1]?.[1]);
	corners.push([examined.length, estimates.at(-1) ?? corners.at(-1)[1]]);
	const stairs = corners.flatMap(([x, y], k) =>
		[corners[Math.max(0, k - 1)][1], y].map((at) => panel.clamped([x, at])),
	);
	panel.line(stairs, style);
	return stairs.at(-1);
}

function drawChart(panel, { run, data, pinned, part }) {
	panel.paint(data.chart, () => {
		const [, bottom, right, top] = data.chart.window,
			past = data.problem.sign > 0 ? top : bottom,
			penalised = run.estimates.length;
		if (penalised && data.optimum !== null) {
			panel.line(rectangle([0, data.optimum], [right, past]), { fill: `${PAST}22` });
			panel.label("overshoot", [right, (data.optimum + past) / 2], { align: 1, right: -4, colour: PAST, plate: false });
		}
		if (pinned) drawProgress(panel, pinned, data, PINNED);
		const style = { line: penalised ? THEME.estimate : THEME.complex, width: 2.5 };
		if (run.best) panel.mark("best", drawProgress(panel, run, data, style));
		if (part)
			panel.line(
				[bottom, top].map((y) => [part.state.nfev + part.seen, y]),
				{ line: THEME.ink, width: 1 },
			);
	});
}

// In the plane of f and √(w V), each update is an arc from where its stage stopped down to the next estimate.
function compassOf({ data, read }) {
	const { problem, optimum } = data,
		reach = Math.max(10 * data.margin, Math.abs(optimum - data.settings.estimate));
	const [left, right] = [optimum - 1.1 * reach, optimum + 1.1 * reach];
	const placeOf = ({ f, value }, estimate) => [
		f,
		Math.sqrt(Math.max(0, value * problem.scales[0] ** 2 - (f - estimate) ** 2)),
	];
	// The edge of what any x can reach, at w = 1: the ends of careful stages, from estimates far and near.
	const careful = { N: 6, alpha: 1.3, beta: 0.5, w: 1, epsilon: 1e-7, budget: 500, random: data.seeds[0] };
	const edge = Array.from({ length: 30 }, (_, k) => optimum - problem.sign * (right - left) * 1.4 ** (10 - k)).flatMap(
		(estimate) =>
			stageEnds(runMethod(problem, read, { ...careful, estimate }))
				.slice(0, 1)
				.map((end) => placeOf(end, estimate)),
	);
	edge.push([optimum, 0]);

	return (panel, { run, settings, part }) => {
		const rim = edge.map(([f, up]) => [f, up * Math.sqrt(settings.w)]),
			fault = overshoot(run, data, data.noise);
		const told = part ? part.state.stage : Math.max(1, fault),
			window = [left, 0, right, 1];
		panel.paint(
			{
				window,
				ticks: [ticks(left, right), []],
				axes: ["objective f", "√(w V)"],
				alt: "The objective-violation plane, with each update as an arc from where its stage stopped",
			},
			() => {
				// The frame takes the panel's shape, so that an arc is round.
				const shape = panel.box[3] / panel.box[2],
					half = reach * Math.min(1.5, Math.max(1.1, 1 / shape));
				window.splice(0, 4, optimum - half, 0, optimum + half, 2 * half * shape);
				const far = optimum + problem.sign * half;
				panel.line([...rim, [far, 0], [far, window[3]], [rim[0][0], window[3]]], THEME.paints.attainable);
				panel.line(rim, THEME.paints.graph);
				panel.line(
					[
						[optimum, 0],
						[far, 0],
					],
					{ line: PAST, width: 7 },
				);
				panel.mark("optimum", [optimum, 0]);
				stageEnds(run)
					.slice(0, part || fault > 0 ? told : run.estimates.length - 1)
					.forEach((end, k) => {
						const centre = run.estimates[k],
							[f, up] = placeOf(end, centre);
						const radius = Math.hypot(f - centre, up),
							angle = Math.atan2(up, problem.sign * (f - centre));
						const arc = Array.from({ length: 21 }, (_, i) => (angle * i) / 20).map((turn) => [
							centre + problem.sign * radius * Math.cos(turn),
							radius * Math.sin(turn),
						]);
						panel.line([...arc, [centre, 0]], {
							line: k + 1 === fault ? PAST : THEME.estimate,
							width: k + 1 === told ? 3 : 1,
						});
						if (k + 1 !== told) return;
						panel.mark("best", [f, up]);
						panel.tag(`stage ${told} stops`, panel.clamped([f, up]), THEME.best);
						panel.tag("estimate", panel.clamped([centre, 0]), THEME.estimate);
					});
				panel.tag("f*", [optimum, 0]);
				panel.tag("overshoot", [far, 0], PAST);
			},
		);
	};
}
