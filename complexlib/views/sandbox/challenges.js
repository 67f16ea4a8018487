// How the sandbox judges a challenge or a guess, and what it says of a near miss.
/* global apart, centreOf, fit, meritOf, number, overshoot, places, shortfall, verdict */
/* exported CHALLENGES, judge */
const FLAT = 0.01, // width as a share of length
	THIN = 0.25;
const SHRUNK = 0.02, // shares of the window
	NEARBY = 0.07,
	STEADY = 0.035;
const CLOSE = 0.2; // of the way from the worst vertex to the trial point

const met = (words) => ({ met: true, words: `Challenge met. ${words}` });

const CHALLENGES = {
	"step-iii"({ run, data, read, settings, vertices }) {
		const [first] = run.states,
			merit = meritOf(data.problem, read, settings.estimate, settings.w);
		if (!first.step) return { words: verdict(run, data)[0] };
		const fault = first.centroid.reason ? `rejected (${first.centroid.reason})` : "no better than the worst vertex";
		if (first.step === "III")
			return met(`The first centroid is ${fault}, so Step III reflects through the best vertex.`);
		return {
			words: merit(centreOf(vertices)).reason
				? "Nearly. The middle of the whole complex is infeasible, but the centroid leaves out the worst vertex. Move the others."
				: "The centroid is feasible and better, so this is a Step II. Can the vertices stay feasible while their centroid does not?",
		};
	},
	collapse({ run, data }) {
		const shapes = run.states.map((state) => fit(places(state.vertices), data.window));
		const flatness = Math.min(...shapes.map(({ length, width }) => width / length || 0));
		const stuck = run.states.length > 1 && (run.status !== "budget_spent" || shapes.at(-1).length < SHRUNK);
		const short = shortfall(run, data) > data.margin,
			collapsed = stuck && short && flatness < FLAT;
		if (collapsed && apart(run.best.x, data.star, data.window) > NEARBY)
			return met(
				`The complex became degenerate, and stopped ${number(shortfall(run, data), 2)} short of the best f. It cannot move in a direction that it has lost.`,
			);
		const { length, width } = shapes[0];
		if (collapsed || width < FLAT * length)
			return { almost: true, words: "It collapses, but it still ends close to the optimum. Aim it somewhere else." };
		if (short) return { words: "The search stops short, but the complex has not collapsed. Try a straight row." };
		return {
			words:
				width < THIN * length
					? "Nearly. The complex is thin, but the width that it has left grows back. Make the row straighter."
					: "The search still arrives: the complex has width, so it can turn. What shape has none?",
		};
	},
	overshoot({ run, data, settings }) {
		if (overshoot(run, data, data.margin) > 0) return met(verdict(run, data, data.margin)[0]);
		const [words, warning] = verdict(run, data);
		if (overshoot(run, data, data.noise) > 0) return { words: `Nearly. ${words} Make it ${data.margin} or more.` };
		const hint =
			settings.epsilon > 10 * data.settings.epsilon
				? "Closer. The stages stop sooner, but still near the minimum of F. Make epsilon larger still."
				: "Each stage stops at the minimum of F, so no update passes f*. What would stop one too soon?";
		return { words: warning ? words : hint };
	},
};

// A guess at where the trial point of this part lands.
function judge(point, part, window) {
	const { state, seen } = part,
		[worst, trial] = places([state.vertices[state.worst], state.trials[seen - 2]]);
	const reach = apart(worst, trial, window),
		slack = Math.max(STEADY, CLOSE * reach),
		close = apart(point, trial, window) < slack;
	const pivot = state.step === "II" ? "the centroid of the others" : "the best vertex, as the centroid failed";
	const onLine = fit([worst, trial, point], window).width < slack / 2 && apart(point, trial, window) < reach;
	const miss = onLine
		? `The right line, but ${apart(worst, point, window) < reach ? "not far enough" : "too far"}.`
		: `Not there. The line runs from the worst vertex through ${pivot}.`;
	return { point, part, trial, close, words: close ? "Close!" : miss };
}
