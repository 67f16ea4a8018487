// The printed table and ours, joined to the runs; or a line-up. view.py has done all the sums.
/* global THEME, add, button, legend, number */
/* exported mount */
const TABLE_STYLE = `
.cl-rebuild.cl-tabled .cl-stage { height: auto; overflow-x: auto; }
@container (width >= 44em) { .cl-rebuild.cl-tabled .cl-frame { grid-template-columns: 62% minmax(0, 1fr); } }
.cl-rebuild .cl-frame table { flex: 1; width: 100%; margin: 0; font-size: 0.84em !important; line-height: 1.15; border-collapse: collapse; }
.cl-rebuild .cl-frame caption { caption-side: top; text-align: left; font-weight: 600; color: inherit; padding: 0; }
.cl-rebuild .cl-frame :is(tr, th, td, td button) { background: none; border: 0; color: inherit; white-space: pre; }
.cl-rebuild .cl-frame :is(th, td) { width: 18%; padding: 0 0.1em; text-align: right; font-size: 1em !important; vertical-align: middle; }
.cl-rebuild .cl-frame td button { width: 100%; padding: 0 0.1em; text-align: right; }
.cl-rebuild .cl-frame td button[aria-pressed=true] { background: #0072B2; color: #fff; }`;

// A row of buttons, of which one is down. It is left out if there is nothing to choose.
function choices(parent, names, choose) {
	const row = add(parent, "div", { className: "cl-controls", hidden: names.length < 2 });
	return names.map((name, k) => button(row, name, () => choose(k)));
}

function press(buttons, chosen) {
	buttons.forEach((each, k) => each.setAttribute("aria-pressed", k === chosen));
}

function mountTables(view, data, now, show) {
	view.root.classList.add("cl-tabled");
	const banner = view.part("challenge");
	const panel = view.panel(view.side),
		key = view.part("legend"),
		status = view.part("status");
	const more = button(view.part("controls"), "Five more runs", () =>
		show({ first: now.first + 5, cell: ["ours", 0, 0] }),
	);
	const grids = { printed: add(view.stage, "table"), ours: add(view.stage, "table") };
	Object.assign(banner, { hidden: !data.tested, ariaLive: "polite" });
	banner.style.minHeight = "5em";
	status.style.minHeight = "2.5em";
	grids.ours.style.color = THEME.complex;
	legend(key, ["printed", "computed"]);

	function fill(whose, cells, first) {
		const grid = grids[whose],
			columns = cells.texts.slice(first, first + 5);
		if (grid.shown !== cells || grid.first !== first) {
			Object.assign(grid, { shown: cells, first }).replaceChildren();
			add(grid, "caption", { textContent: cells.title });
			const head = add(grid, "tr");
			add(head, "th", { textContent: cells.corner.replace("Evaluations", "Evals") }).style.width = "10%";
			columns.forEach((_, k) => add(head, "th", { textContent: `Run ${first + k + 1}` }));
			cells.rows.forEach((textContent, row) => {
				const line = add(grid, "tr");
				add(line, "th", { textContent }).style.width = "10%";
				columns.forEach((texts, k) => {
					const point = () => show({ cell: [whose, k, row] });
					Object.assign(button(add(line, "td"), texts[row], point), { onpointermove: point, onfocus: point });
				});
			});
		}
		const [pointed, k, row] = now.cell;
		press([...grid.querySelectorAll("button")], pointed === whose ? row * columns.length + k : -1);
	}

	return (table, ours) => {
		if (now.first >= ours.texts.length) now.first = 0;
		const [whose, k, row] = now.cell,
			trial = whose === "ours" ? now.first + k : k,
			reading = (whose === "ours" ? ours : table.printed).points[trial][row];
		fill("printed", table.printed, 0);
		fill("ours", ours, now.first);
		more.hidden = ours.texts.length <= 5;
		more.textContent = now.first + 5 < ours.texts.length ? "Five more runs" : "The first five again";
		banner.textContent = ours.verdict[1];
		status.textContent = reading
			? `${whose === "ours" ? "Computed" : "Printed"} run ${trial + 1} is ${number(10 ** reading[1], 2)} from f* after ${reading[0]} evaluations.`
			: "This run had no feasible point yet.";
		banner.classList.toggle("cl-success", ours.verdict[0]);
		view.won(data.settings.length > 1 && data.tables.every((each) => each.ours[now.setting].verdict[0]));
		panel.paint(table.chart, () => {
			const curve = (points, line, width) => panel.line(points.filter(Boolean), { line, width });
			ours.curves.slice(now.first, now.first + 5).forEach((points) => curve(points, `${THEME.complex}50`, 1.2));
			ours.points.flat().forEach((point) => point && panel.mark("computed", point));
			if (whose === "ours") curve(ours.curves[trial], THEME.complex, 3);
			table.printed.points.flat().forEach((point) => panel.mark("printed", point));
			if (!reading) return;
			panel.mark("best", reading);
			panel.tag(number(10 ** reading[1], 2), reading, THEME.best);
		});
	};
}

function mountLineup(view, data, now, show) {
	const panel = view.panel(view.stage),
		banner = view.part("challenge"),
		names = Object.keys(data.tables[0].ours[0].lineups[0].strips);
	let lineups;
	const pick = (k) => {
		lineups[now.round].picked ??= k;
		show();
	};
	const picks = choices(view.side, names, pick),
		status = view.part("status"),
		next = button(view.part("controls"), "Another row of the table", () => show({ round: now.round + 1 }));
	const strip = ([, y]) => Math.max(0, Math.min(names.length - 1, Math.round(-y)));
	panel.canvas.onclick = (event) => pick(strip(panel.pointed(event)));
	banner.ariaLive = "polite";

	return (table, ours) => {
		lineups = ours.lineups;
		const { title, strips, place, picked } = lineups[now.round],
			done = lineups.filter((each) => each.picked >= 0),
			found = done.filter((each) => each.picked === each.place);
		banner.textContent =
			picked === undefined
				? "Each strip shows five runs. One strip is the paper's, and the rest are ours. Pick the one that looks different."
				: `${picked === place ? "Yes" : "No"}: the paper's is ${names[place]}.`;
		status.textContent = done.length ? `Found ${found.length} of ${done.length}. Guessing finds one in six.` : "";
		if (data.tested && picked >= 0) status.append(` ${ours.verdict[1]}`);
		next.hidden = picked === undefined || now.round === lineups.length - 1;
		press(picks, picked);
		view.won(picked === place);
		panel.paint({ ...table.chart, title }, () =>
			Object.values(strips).forEach((errors, k) => {
				const [left, , right] = table.chart.window;
				panel.line(
					[
						[left, -k - 0.5],
						[right, -k - 0.5],
					],
					{ line: "#d9d9d9", width: 1 },
				);
				const role = picked >= 0 && k === place ? "printed" : "computed";
				errors.forEach((error, j) => panel.mark(role, [error, 0.1 * j - 0.2 - k]));
			}),
		);
	};
}

function mount(view, data) {
	const start = { first: 0, round: 0, cell: ["ours", 0, 0] },
		now = { setting: 0, table: 0, ...start };
	const settings = choices(view.stage, data.settings, (setting) => show({ ...start, setting })),
		tabs = choices(
			view.stage,
			data.tables.map(() => ""),
			(table) => show({ ...start, table }),
		);
	const draw = (data.lineup ? mountLineup : mountTables)(view, data, now, show);
	add(view.root, "style", { textContent: TABLE_STYLE });

	function show(changes) {
		Object.assign(now, changes);
		const table = data.tables[now.table];
		data.tables.forEach(({ number, ours }, k) => {
			tabs[k].textContent = `Table ${number}${data.tested ? (ours[now.setting].verdict[0] ? " ✓" : " ✗") : ""}`;
		});
		press(settings, now.setting);
		press(tabs, now.table);
		draw(table, table.ours[now.setting]);
	}
	return show;
}
