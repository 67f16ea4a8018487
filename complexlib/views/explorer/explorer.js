// Draws the landscape that view.py sends. f and the violation do not depend on w or the estimate,
// so each move of a slider only has to combine them.
/* global THEME, button, facts, leastAlong, menu, newPen, number, penalty, rectangle, slider, ticks */
/* exported mount */
const PIXELS = 360;

function enlarged(grid, columns) {
	const rows = grid.length / columns,
		fine = new Float64Array(PIXELS * PIXELS),
		at = (k) => grid[k] ?? NaN;
	for (let pixel = 0; pixel < fine.length; pixel++) {
		const x = (((pixel % PIXELS) + 0.5) / PIXELS) * (columns - 1);
		const y = (1 - (Math.floor(pixel / PIXELS) + 0.5) / PIXELS) * (rows - 1);
		const k = Math.floor(y) * columns + Math.floor(x),
			u = x % 1,
			v = y % 1;
		fine[pixel] =
			(1 - v) * ((1 - u) * at(k) + u * at(k + 1)) + v * ((1 - u) * at(k + columns) + u * at(k + columns + 1));
	}
	return fine;
}

function mount(view, data) {
	const { stops, path } = data;
	let { equation, w, estimate } = data;
	const heights = enlarged(data.heights, data.columns),
		breaches = enlarged(data.breaches, data.columns);
	const surface = newPen(PIXELS, PIXELS);
	const image = surface.createImageData(PIXELS, PIXELS),
		pixels = new Uint32Array(image.data.buffer);
	const bytes = data.colours.flatMap((colour) =>
		[1, 3, 5].map((k) => parseInt(colour.slice(k, k + 2), 16)).concat(255),
	);
	const palette = new Uint32Array(Uint8Array.from(bytes).buffer);

	const main = view.panel(view.stage, { square: true }),
		caption = view.part("caption"),
		controls = view.part("controls");
	const choice = menu(
		controls,
		"Penalty",
		[
			[12, "quadratic"],
			[14, "Morrison"],
		],
		(chosen) => show((equation = chosen)),
	);
	const advance = button(
		controls,
		"Morrison step",
		() => {
			const { next } = minimum();
			// Rounding must not carry a valid estimate past the optimum.
			show((estimate = level() <= 0 && (next - data.fStar) / data.unit > 0 ? data.fStar : next));
		},
		"Apply the update (eq. 17): move the estimate by the square root of min F",
	);
	const range = {
		min: Math.min(data.usual - 3, Math.floor(Math.log10(w))),
		max: Math.max(data.usual + 3, Math.ceil(Math.log10(w))),
		step: 0.05,
	};
	const weight = slider(controls, "w", range, (power) => show((w = Number((10 ** power).toPrecision(3)))));
	const guess = slider(controls, "Estimate", { min: 0, max: stops.length - 1 }, (k) =>
		show((estimate = stops[k].estimate)),
	);
	const offered = {
		equation: choice.parentElement,
		step: advance,
		w: weight.parentElement,
		estimate: guess.parentElement,
	};
	for (const name in offered) offered[name].hidden = !data.controls[name];
	const status = view.part("status"),
		profile = view.panel(view.side);
	view.part("note").textContent = data.note;

	const level = () => (estimate - data.fStar) / data.unit;
	const aimed = () => (equation === 12 ? null : level());

	function minimum() {
		if (aimed() > 0) return { F: 0, violation: 0, next: estimate };
		const { F, row } = leastAlong(path, w, aimed());
		return { F, violation: row[4], at: row, next: estimate + data.unit * Math.sqrt(F) };
	}

	function colourSurface(floor, [lowest, highest]) {
		const aim = aimed(),
			top = palette.length - 1,
			above = new Uint8Array(PIXELS);
		const edges = Float64Array.from(
			palette,
			(_, band) => 10 ** (lowest + ((highest - lowest) * band) / palette.length),
		);
		// Neighbouring pixels are in nearby bands, so walking there is quicker than a logarithm.
		for (let pixel = 0, band = 0; pixel < pixels.length; pixel++) {
			const F = penalty(heights[pixel], breaches[pixel], w, aim) - floor,
				column = pixel % PIXELS;
			while (band < top && F >= edges[band + 1]) band++;
			while (band > 0 && F < edges[band]) band--;
			const onContour = (column && band !== above[column - 1]) || (pixel >= PIXELS && band !== above[column]);
			pixels[pixel] = F === F ? palette[onContour ? Math.max(0, band - 4) : band] : 0;
			above[column] = band;
		}
		surface.putImageData(image, 0, 0);
		main.pen.drawImage(surface.canvas, ...main.box);
	}

	const PATH = { line: THEME.best, width: 2.2 },
		CUT = { line: THEME.ink, width: 1.6, dash: [2, 3] };
	const ZEROS = { line: THEME.estimate, width: 5.5 };

	function show() {
		const least = minimum(),
			aim = aimed(),
			off = (stop) => Math.abs(stop.estimate - estimate);
		const nearest = stops.reduce((best, stop, k) => (off(stop) < off(stops[best]) ? k : best), 0);
		const { zeros = [], cut = data.cut } = least.at ? {} : stops[nearest];
		const [x0, y0, x1, y1] = data.surface.window,
			at = ([u, v]) => [x0 + u * (x1 - x0), y0 + v * (y1 - y0)];
		main.paint(
			data.surface,
			() => {
				main.line(path.map(at), PATH);
				main.line(cut.places.map(at), CUT);
				for (const stretch of zeros) {
					const line = stretch.map((place) => main.place(at(place))),
						[x, y] = line[0];
					main.draw([line.length > 1 ? line : rectangle([x - 3, y - 3], [x + 3, y + 3])], ZEROS);
					line.forEach((point) => main.reserve(point, 3));
				}
				main.mark("optimum", at(path[0]));
				if (least.at) main.mark("best", at(least.at));
				const named = least.at
					? [least.at, "minimiser", THEME.best]
					: [zeros[0]?.[0] ?? path[0], "false zeros", THEME.estimate];
				// The higher one goes first, since the first label goes above its mark.
				for (const [place, words, colour] of [[path[0], "optimum"], named].sort(([p], [q]) => q[1] - p[1]))
					main.tag(words, at(place), colour);
				if (data.start) main.tag("the run", data.start, THEME.complex);
			},
			() => colourSurface(equation === 12 ? least.F : 0, data.decades[equation]),
		);
		const [along, height, breach] = cut.line,
			[left, , right] = cut.frame.window,
			{ best, depth } = data;
		const [name, low, high] =
			equation === 12 ? ["Q", best - 1.6 * depth, best + 2 * depth] : ["√F", 0, Math.max(3 * depth, -1.5 * aim)];
		const frame = {
			window: [left, low, right, high],
			axes: [cut.frame.axes?.[0] ?? "", name],
			ticks: [cut.frame.ticks?.[0] ?? [], ticks(low, high)],
		};
		profile.paint({ ...cut.frame, ...frame, title: `${name} along the dotted line` }, () => {
			const shown = (F) => (equation === 12 ? F + best : Math.sqrt(F));
			const line = along.flatMap((x, k) =>
				height[k] === null || breach[k] === null ? [] : [[x, shown(penalty(height[k], breach[k], w, aim)), k]],
			);
			profile.line(line, { line: THEME.complex, width: 3 });
			line
				.filter(([, , k]) => !height[k] && !breach[k])
				.slice(0, 1)
				.forEach((point) => profile.mark("optimum", point));
			if (least.at)
				profile.mark(
					"best",
					line.reduce((lowest, point) => (point[1] < lowest[1] ? point : lowest)),
				);
		});

		const beyond = least.violation > 0 && least.at.slice(0, 2).some((u) => Math.abs(u - 0.5) > 0.499),
			gist = equation === 12 ? "eq. 12" : aim > 0 ? "past" : aim < 0 ? "short" : "exact";
		caption.textContent = data.captions[beyond ? "beyond" : gist];
		caption.classList.toggle("cl-warning", beyond || !least.at);
		// The estimates close in on f*, so they need the digits that tell them from it.
		const precisely = (value) =>
			number(value, Math.min(9, Math.max(4, Math.ceil(2 + Math.log10(Math.abs(value / (value - data.fStar)))) || 4)));
		facts(status, [
			equation === 12 ? `min Q = ${number(least.F + best)}` : `min F = ${number(least.F)}`,
			`largest violation = ${number(least.violation)}`,
			equation === 14 && data.controls.step && `next estimate = ${precisely(least.next)}`,
			`f* = ${number(data.fStar, 7)}`,
		]);
		choice.value = equation;
		weight.show(Math.log10(w), number(w, 3));
		guess.show(nearest, precisely(estimate));
		guess.disabled = advance.disabled = equation === 12;
	}

	return show;
}
