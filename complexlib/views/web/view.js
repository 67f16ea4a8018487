// A live view's place in the page: its layout, controls, keys and animation.
/* global THEME, STYLE, Panel, markShape */
/* exported button, facts, keys, legend, menu, mountAll, slider */
function add(parent, tag, properties = {}) {
	return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function button(parent, textContent, onclick, title = "") {
	return add(parent, "button", { textContent, onclick, title });
}

// `input.show(position, words)` moves the slider, and writes its value beside it.
function slider(parent, name, range, change) {
	const label = add(parent, "label", { textContent: name, className: "cl-slider" });
	const input = add(label, "input", {
		type: "range",
		ariaLabel: name,
		...range,
		oninput: () => change(Number(input.value)),
	});
	const readout = add(label, "span", { ariaHidden: "true" });
	input.show = (position, words = "") => {
		Object.assign(input, { value: position, ariaValueText: words || null });
		readout.textContent = words;
	};
	return input;
}

// The options are [value, words].
function menu(parent, name, options, change = () => {}) {
	const select = add(add(parent, "label", { textContent: name }), "select", { ariaLabel: name });
	for (const [value, textContent] of options) add(select, "option", { value, textContent });
	select.oninput = () => change(options[select.selectedIndex][0]);
	return select;
}

// A line of readings, which breaks only between them. Those that are false are left out.
function facts(element, readings) {
	element.textContent = readings
		.filter(Boolean)
		.map((words) => words.replaceAll(" ", "\u00a0"))
		.join("\u00a0· ");
}

// An entry is a role in THEME.marks, [role, words], or [a line's style, words].
function legend(element, entries) {
	const key = JSON.stringify(entries);
	if (element.key === key) return;
	Object.assign(element, { key }).replaceChildren();
	for (const entry of entries) {
		const [sample, words] = typeof entry === "string" ? [entry, THEME.marks[entry][3]] : entry;
		const shape =
			typeof sample === "string"
				? `<polygon points="${markShape(sample, [0, 0]).join(" ")}" fill="${THEME.marks[sample][1]}"/>`
				: `<path d="M-10 0H10" stroke="${sample.line}" stroke-width="${sample.width}" stroke-dasharray="${sample.dash || ""}"/>`;
		add(element, "span", { innerHTML: `<svg viewBox="-10 -10 20 20" aria-hidden="true">${shape}</svg>` }).append(words);
	}
}

// Whether the focused control itself acts on this key. Shortcuts such as Ctrl+S and Shift+Enter are never its own.
function isOwnKey({ target, key, shiftKey, ctrlKey, metaKey, altKey }) {
	if (ctrlKey || metaKey || altKey || (key === "Enter" && shiftKey)) return false;
	const own = { INPUT: /^(Arrow.*|Home|End)$/, BUTTON: /^( |Enter)$/, SELECT: /^(Arrow.*|Home|End|Enter|.)$/ }[
		target.tagName
	];
	return Boolean(own?.test(key)) || (target.type === "checkbox" && key === " ");
}

// Acts on the named keys, and keeps just those from the notebook or the deck.
function keys(element, actions) {
	element.addEventListener("keydown", (event) => {
		const shortcut = event.ctrlKey || event.metaKey || event.altKey || (event.key === "Enter" && event.shiftKey);
		if (shortcut || !actions[event.key] || (event.target !== element && isOwnKey(event))) return;
		event.preventDefault();
		event.stopPropagation();
		actions[event.key](event);
	});
}

// One large picture on the stage, and the rest beside it; or below it, where the page is narrow.
class View {
	constructor(root) {
		const frame = add(root, "div", { className: "cl-frame" });
		Object.assign(this, { root, panels: [], redraw: () => {}, watcher: new ResizeObserver(() => this.fit()) });
		this.stage = add(frame, "div", { className: "cl-stage" });
		this.side = add(frame, "div", { className: "cl-side" });
	}

	panel(parent, options) {
		const panel = new Panel(parent, options);
		this.panels.push(panel);
		this.watcher.observe(panel.element);
		return panel;
	}

	// The kind is controls, caption, status, legend, note or row.
	part(kind) {
		return add(this.side, "div", { className: `cl-${kind}`, ariaLive: kind === "caption" ? "polite" : null });
	}

	won(isWon) {
		this.root.classList.toggle("cl-won", Boolean(isWon));
	}

	fit() {
		if (this.panels.filter((panel) => panel.fit()).length) this.redraw();
	}

	onScreen() {
		const { top, bottom, width } = this.root.getBoundingClientRect();
		return width > 0 && bottom > 0 && top < innerHeight && !this.root.closest("[hidden], details:not([open])");
	}

	// Calls `advance(seconds since the last call)` once a frame, until it returns false or the view leaves the screen.
	animate(advance, ended = () => {}) {
		this.stop();
		let before = performance.now();
		const animation = (this.animation = { ended }),
			tick = (now) => {
				if (this.animation !== animation) return;
				const seconds = Math.max(0, Math.min(now - before, 250)) / 1000;
				before = now;
				if (this.onScreen() && advance(seconds)) requestAnimationFrame(tick);
				else if (this.animation === animation) this.stop();
			};
		requestAnimationFrame(tick);
	}

	stop() {
		const { animation } = this;
		this.animation = null;
		animation?.ended();
	}
}

async function unpack(text) {
	const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
	return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

// `mount(view, data)` builds a view, and returns the function that draws it.
function mountAll(kind, mount) {
	if (location.search.includes("print-pdf")) return; // on paper, the still says it all
	const attribute = `data-cl-${kind}`;
	for (const root of document.querySelectorAll(`[${attribute}]`)) {
		const payload = root.getAttribute(attribute);
		root.removeAttribute(attribute);
		const start = (data) => {
			root.replaceChildren();
			add(root, "style", { textContent: STYLE });
			Object.assign(root, { role: "group", ariaLabel: data.title });
			root.setAttribute("data-prevent-swipe", "");
			root.addEventListener("keydown", (event) => isOwnKey(event) && event.stopPropagation());
			const view = new View(root);
			view.redraw = mount(view, data);
			view.redraw(); // the words come first, because they decide how much room the pictures have
			view.fit();
			root.classList.add(`cl-${kind}`);
		};
		if (payload.startsWith("{")) start(JSON.parse(payload));
		else unpack(payload).then(start);
	}
}
