// Methods A and B in two variables. This follows solver/search.py, merit.py and methods.py operation by operation,
// so that a seed gives the same run here as there. A browser test holds the two together.
/* exported interpolant, meritOf, runMethod */
const SMALLEST_ALPHA = 1e-12,
	MAX_DRAWS = 2000,
	HALVINGS = 5,
	RUNAWAY = 1e30,
	FEASIBLE = 1e-4,
	DELTA = 1e-12,
	MAX_STAGES = 20;
const BUDGET_SPENT = Symbol();

// NumPy's default generator, PCG64, from the state that a seed gives it.
function generator(seeded) {
	let [state, increment] = seeded.map(BigInt);
	return () => {
		state = BigInt.asUintN(128, state * 0x2360ed051fc65da44385df649fccf645n + increment);
		const folded = BigInt.asUintN(64, (state >> 64n) ^ state),
			turn = state >> 122n;
		return Number(BigInt.asUintN(64, (folded >> turn) | (folded << (64n - turn))) >> 11n) / 2 ** 53;
	};
}

// Which gap between the nodes holds t.
function cellOf(nodes, t) {
	let cell = 0;
	while (cell < nodes.length - 2 && nodes[cell + 1] <= t) cell++;
	return cell;
}

// The first of the four nodes around t, their weights in the cubic through them, and the nearest node.
function stencil(nodes, t) {
	const cell = cellOf(nodes, t),
		first = Math.max(0, Math.min(nodes.length - 4, cell - 1)),
		weights = [1, 1, 1, 1];
	for (let k = 0; k < 4; k++)
		for (let m = 0; m < 4; m++)
			if (m !== k) weights[k] *= (t - nodes[first + m]) / (nodes[first + k] - nodes[first + m]);
	return { first, weights, nearest: cell + (t - nodes[cell] > nodes[cell + 1] - t) };
}

// From a point to [f, g..., h...], by cubics through the nearest 4 x 4 of surface.py's samples. Null beyond their reach.
function interpolant({ nodes, layers, holes, doubts }) {
	const tables = layers.map((layer) => Float64Array.from(layer, (value) => value ?? NaN));
	const missing = holes.map((each) => new Set(each)),
		size = nodes[0].length;
	// Exact cubics hold beyond their nodes too, until rounding spoils them.
	const ranges = nodes.map((each) => {
		const beyond = doubts ? 0 : 8 * (each.at(-1) - each[0]);
		return [each[0] - beyond, each.at(-1) + beyond];
	});
	return (x) => {
		if (!x.every((at, j) => ranges[j][0] <= at && at <= ranges[j][1])) return null;
		const across = stencil(nodes[0], x[0]),
			up = stencil(nodes[1], x[1]);
		return tables.map((table, k) => {
			if (missing[k].has(up.nearest * size + across.nearest)) return NaN;
			let sum = 0;
			for (let j = 0; j < 4; j++)
				for (let i = 0; i < 4; i++)
					sum += up.weights[j] * across.weights[i] * table[(up.first + j) * size + across.first + i];
			return sum;
		});
	};
}

// The extreme barrier, or Morrison's F if there is an estimate. A rejected point has the value Infinity, and a reason.
function meritOf(problem, read, estimate, w) {
	const {
		sign,
		inequalities,
		bounds,
		variables,
		scales: [objectiveScale, constraintScale],
	} = problem;
	const penalised = estimate !== undefined,
		notFinite = "a function is not finite there";
	return (x) => {
		const refuse = (reason) => ({ x, value: Infinity, reason });
		const gaps = bounds.map(([low, high], j) => x[j] - Math.max(low ?? -Infinity, Math.min(high ?? Infinity, x[j])));
		const j = gaps.findIndex(Boolean);
		if (!penalised && j >= 0)
			return refuse(`${variables[j]} is ${gaps[j] < 0 ? "below its lower" : "above its upper"} bound`);
		const values = read(x);
		if (!values) return refuse("it is outside the sampled region");
		let squares = 0,
			violation = 0;
		for (let p = 1; p < values.length; p++) {
			if (!Number.isFinite(values[p])) return refuse(notFinite);
			if (p <= inequalities && values[p] <= 0) continue;
			if (!penalised) return refuse(`g${p} is violated`);
			squares += values[p] * values[p];
			violation = Math.max(violation, Math.abs(values[p]));
		}
		squares /= constraintScale * constraintScale;
		for (const gap of gaps) {
			squares += gap * gap;
			violation = Math.max(violation, Math.abs(gap));
		}
		const f = values[0],
			miss = (f - estimate) / objectiveScale,
			value = penalised ? miss * miss + w * squares : sign * f;
		return Number.isFinite(value) ? { x, value, f, violation, reason: "" } : refuse(notFinite);
	};
}

// The mean of `count` offsets from `origin` to the vertices.
const meanOffset = (vertices, origin, count) =>
	origin.map((at, j) => vertices.reduce((sum, { x }) => sum + (x[j] - at), 0) / count);

// Step 0. Vertices that were placed by hand stand in for the first draws.
function firstComplex(examine, start, placed, D, N, random) {
	const vertices = [],
		misses = [];
	let point = placed[0] ?? start,
		halvingsLeft = 0,
		failures = 0;
	while (vertices.length < N && failures < MAX_DRAWS) {
		const draw = examine(point);
		(draw.reason ? misses : vertices).push(draw);
		if (draw.reason && vertices.length && halvingsLeft-- > 0) {
			point = meanOffset(vertices, point, vertices.length).map((offset, j) => draw.x[j] + offset / 2);
			continue;
		}
		failures = draw.reason ? failures + 1 : 0;
		const scattered = (placed[0] ?? start).map((at, j) => at + D[j] * (random() - 0.5));
		[point, halvingsLeft] = [(!draw.reason && placed[vertices.length]) || scattered, HALVINGS];
	}
	return { vertices, misses };
}

// Steps I to III, until there is a reason to stop. `begin` records each state, and the step is written into it.
function descend(examine, vertices, rules, shouldStop, begin) {
	for (;;) {
		const y = vertices.map((vertex) => vertex.value),
			L = y.indexOf(Math.min(...y)),
			H = y.indexOf(Math.max(...y));
		const state = begin({ vertices, best: L, worst: H, step: null, trials: [] }),
			worst = vertices[H].x;
		const status = shouldStop(y[L], y[H]);
		if (status) return status;
		state.centroid = examine(meanOffset(vertices, worst, y.length - 1).map((offset, j) => worst[j] + offset));
		const [step, pivot] = state.centroid.value < y[H] ? ["II", state.centroid.x] : ["III", vertices[L].x];
		for (let alpha = rules.alpha; ; alpha *= rules.beta) {
			if (alpha < SMALLEST_ALPHA) return "stalled";
			const trial = examine(pivot.map((at, j) => at + alpha * (at - worst[j])));
			state.step = step;
			state.trials.push(Object.assign(trial, { alpha }));
			if (trial.value < y[H]) break;
		}
		vertices = vertices.map((vertex, k) => (k === H ? state.trials.at(-1) : vertex));
	}
}

// A whole run: its states, the estimate of each stage, and why it stopped. Settings with an estimate mean Method B.
function runMethod(problem, read, settings) {
	const { N, w, epsilon, budget, placed = [] } = settings,
		{ sign, scales } = problem,
		random = generator(settings.random);
	const run = { states: [], estimates: [], examined: [] };
	function search(start, estimate, shouldStop) {
		const merit = meritOf(problem, read, estimate, w),
			stage = run.estimates.length;
		const examine = (x) => {
			if (run.examined.length >= budget) throw BUDGET_SPENT;
			run.examined.push(merit(x));
			return run.examined.at(-1);
		};
		try {
			const first = firstComplex(examine, start, stage > 1 ? [] : placed, problem.D, N, random);
			if (first.vertices.length < N) return "no_complex";
			return descend(examine, first.vertices, settings, shouldStop, (state) => {
				run.states.push(
					Object.assign(state, {
						stage,
						nfev: run.examined.length,
						misses: state.vertices === first.vertices && first.misses,
					}),
				);
				// Of equal vertices, the oldest is the answer.
				if (state.misses || state.vertices[state.best].value < run.best.value) run.best = state.vertices[state.best];
				return state;
			});
		} catch (error) {
			if (error === BUDGET_SPENT) return "budget_spent";
			throw error;
		}
	}

	function methodA() {
		let floor = 0;
		return search(problem.x0, undefined, (low, high) => {
			floor ||= -RUNAWAY * Math.max(1, Math.abs(low));
			return low < floor ? "unbounded" : high - low <= epsilon && "converged"; // eq. 8
		});
	}

	function methodB() {
		run.estimates.push(settings.estimate);
		for (let k = 1; k <= MAX_STAGES; k++) {
			const estimate = run.estimates.at(-1),
				equation19 = (low, high) => (low <= DELTA || high - low <= epsilon * high) && "converged";
			const ending = search(run.best?.x ?? problem.x0, estimate, equation19);
			if (ending !== "converged") return ending;
			run.estimates.push(estimate + sign * scales[0] * Math.sqrt(run.best.value)); // eq. 17
			if (run.best.value > DELTA) continue; // eq. 18
			const reached = run.examined.some(({ f, violation }) => violation === 0 && sign * (f - settings.estimate) <= 0);
			return k === 1 || reached
				? "bad_estimate"
				: run.best.violation <= FEASIBLE * scales[1]
					? "converged"
					: "infeasible";
		}
		return "stages_spent";
	}

	run.status = settings.estimate === undefined ? methodA() : methodB();
	return run;
}
