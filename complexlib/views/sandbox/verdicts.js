// What the sandbox says: its caption, and its line of readings.
/* global FEASIBLE, STREAK, cellOf, number, roleOf */
/* exported overshoot, readings, speak */
const WARNING = "cl-warning",
	SUCCESS = "cl-success";

const shortfall = (run, { problem, optimum }) => problem.sign * (run.best.f - optimum);
// An error in f that shows in its first digits, and that the samples cannot account for.
const tolerance = ({ margin, optimum }) => Math.min(margin, Math.max(margin, Math.abs(optimum)) / 1000);
const slack = (run, data) => tolerance(data) + doubtAt(run.best.x, data.problem.surface);
const isShort = (run, data) =>
	data.optimum !== null && !run.estimates.length && shortfall(run, data) > slack(run, data);

// The first stage to carry the estimate more than `margin` past the optimum. It is 0 if the estimate began there.
function overshoot(run, { problem, optimum }, margin) {
	if (optimum === null) return -1;
	return run.estimates.findIndex((estimate, stage) => problem.sign * (estimate - optimum) >= (stage ? margin : 0));
}

// The words for a whole run, and whether they are a warning.
function verdict(run, data, margin = data.noise) {
	const stage = overshoot(run, data, margin),
		spent = run.status === "budget_spent" && run.states.length > 2 && !run.estimates.length;
	const ending = spent ? `The budget runs out after ${run.states.length - 1} steps.` : data.endings[run.status];
	const fault = run.best ? distrust(run, data) : ending;
	if (fault) return [fault, true];
	if (stage === 0)
		return [
			`The first estimate is already at or past the optimum, ${number(data.optimum)}. That is a bad first estimate (eq. 15), not an overshoot.`,
			true,
		];
	if (stage > 0) {
		const beyond = number(Math.abs(run.estimates[stage] - data.optimum)),
			silent = run.status === "converged" ? " Yet the run reports success." : "";
		return [
			`Overshoot: stage ${stage} missed F’s minimum, and took the estimate ${beyond} past the optimum.${silent}`,
			true,
		];
	}
	const where = run.best.x.map((at, j) => `${data.problem.variables[j]} = ${number(at, 3)}`).join(", ");
	if (isShort(run, data))
		return [`It stops at ${where}, with f ${number(shortfall(run, data), 2)} short of the optimum. ${ending}`, true];
	if (run.status !== "converged" && run.best.violation > FEASIBLE)
		return [`${ending} Its point is still infeasible, by ${number(run.best.violation, 2)}. Try another w.`, true];
	return spent ? [`${ending} By then f is near its best.`] : [ending, run.status !== "converged"];
}

// By how much, as a power of ten, the samples near x missed the real functions. It is 0 if they are exact.
function doubtAt(x, { nodes, doubts }) {
	return doubts ? 10 ** doubts[cellOf(nodes[1], x[1])][cellOf(nodes[0], x[0])] : 0;
}

// Why the end of a run cannot be trusted, if it cannot.
function distrust(run, data) {
	if (run.examined.slice(-30).some(({ reason }) => reason.includes("sampled")))
		return "Do not trust this ending: the search has left the region that was sampled. f may have no limit.";
	if (data.optimum !== null && !run.estimates.length && -shortfall(run, data) > slack(run, data))
		return `Do not trust this f until cl.solve agrees: it beats the best that a real search found, ${number(data.optimum)}.`;
}

// Fills in the player's captions.
function narrate({ part: { state, kind, seen }, run, data, settings }) {
	const point = kind === "trial" ? state.trials[seen - 2] : state.centroid,
		count = state.misses.length;
	const reason = point && (point.reason || (roleOf(point, state) === "kept" ? "" : data.captions["no better"]));
	const names = {
		start: [
			settings.placed.length && state === run.states[0] ? "placed" : "start",
			count > 1 ? "misses" : count && "miss",
		],
		centroid: [reason ? "centroid refused" : "centroid"],
		trial: [reason ? "trial refused" : "trial"],
	}[kind] ?? [kind];
	const alpha = point?.alpha && number(point.alpha, 3);
	const fields = {
		N: state.vertices.length,
		step: state.step,
		alpha,
		count,
		reason,
		message: data.endings[run.status],
	};
	return names
		.filter(Boolean)
		.map((name) => data.captions[name].replace(/\{(\w+)[^}]*\}/g, (_, field) => fields[field]))
		.join(" ");
}

const faultOf = (point) => (point.reason ? `is rejected (${point.reason})` : "is no better than the worst vertex");

function question({ turn: { last, streak, fresh }, part }) {
	const { state, seen } = part,
		alpha = number(state.trials[Math.max(0, seen - 1)].alpha, 3);
	const praise = streak === STREAK ? `${STREAK} in a row: you win!` : last?.words,
		opening = fresh ? "Here is a new complex." : last ? "A new step begins." : "The worst vertex must go.";
	const news =
		last?.part === part
			? `That trial point ${faultOf(state.trials[seen - 2])}, so α shrinks to ${alpha}.`
			: `${opening} ${seen ? "A longer step has failed, so" : "Here"} α is ${alpha}.`;
	return [`${praise ?? ""} ${news} Click where the next trial point will land.`, last?.close && SUCCESS];
}

function explain({ step, centroid, trials }) {
	const route = step === "III" ? `The centroid ${faultOf(centroid)}, so the line runs through the best vertex.` : "";
	if (trials.length > 1)
		return `${route} The first trial point ${faultOf(trials[0])}, so α shrinks to bring it nearer.`;
	return route || "The worst vertex jumps over the centroid of the others, and lands somewhere better.";
}

// The caption, and its class.
function speak(state, best) {
	const { run, data, part, attempt, notice, touched } = state;
	if (state.turn) return question(state);
	if (notice && !attempt?.met) return [notice, WARNING];
	const [outcome, warning] = verdict(run, data),
		doubt = best && doubtAt(best.x, data.problem.surface);
	if (!data.oneStep && doubt > Math.max(tolerance(data), Math.abs(best?.f) / 200)) {
		const rough = `Here the samples give f only to about ${number(doubt)}.`;
		return [
			`${rough} ${part ? narrate(state) : (attempt?.words ?? outcome)}`,
			(warning || doubt > data.margin) && WARNING,
		];
	}
	if (part) return [narrate(state)];
	if (attempt && touched) return [attempt.words, attempt.met && SUCCESS];
	if (attempt?.met) return ["This opening does it already. Move the complex, and find another way."];
	const invitation = state.canGrab ? "Drag a vertex, or the whole complex." : "Try the controls.";
	if (data.oneStep && run.states[0]?.step) return [`${touched ? "" : invitation} ${explain(run.states[0])}`];
	if (touched || (warning && !attempt)) return [outcome, warning && WARNING];
	return [`${invitation} The entire search runs again at every change.`];
}

function readings({ run, data, part, turn, settings, pinned, draw }, best) {
	if (turn) return [`${turn.streak} close in a row`];
	if (data.oneStep && !part) return [];
	const doubt = best && doubtAt(best.x, data.problem.surface),
		estimates = run.estimates.map((estimate) => number(estimate));
	if (estimates.length > 3) estimates.splice(2, estimates.length - 3, "…");
	const outcome = [
		!data.chart.errors && data.optimum !== null && `optimum = ${number(data.optimum)}`,
		best && data.chart.errors && data.optimum !== 0 && `error = ${number(Math.abs(best.f - data.optimum), 2)}`,
		`${run.examined.length} evaluations`,
		estimates.length && `stages = ${run.estimates.length - 1}`,
		estimates.length && `estimates ${estimates.join(" → ")}`,
		!settings.placed.length && data.controls.includes("seed") && `seed ${data.seed + draw}`,
	];
	const sofar = part && [
		`${part.state.nfev + part.seen} evaluations`,
		estimates.length && `estimate = ${number(run.estimates[part.state.stage - 1])}`,
	];
	// Digits that the samples cannot vouch for are left off.
	const f = best && (doubt ? Math.round(best.f / doubt) * doubt : best.f);
	return [best && `f = ${number(f)}`, ...(sofar ?? outcome), pinned && `pinned, f = ${number(pinned.best.f)}`];
}
