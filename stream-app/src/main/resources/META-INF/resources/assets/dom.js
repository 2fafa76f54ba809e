// Small helpers for the document. Text only ever goes in as text.

export const $ = (id) => document.getElementById(id);

const find = (target) => (typeof target === "string" ? $(target) : target);

export function node(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Of an element or its id. Unchanged text is left alone, so that it can be selected and is not read out again. */
export function say(target, text) {
  if (find(target).textContent !== text) find(target).textContent = text;
}

/** For each id or selector, whether its elements are shown. */
export function reveal(visible) {
  for (const [selector, shown] of Object.entries(visible)) {
    for (const part of document.querySelectorAll(selector)) part.hidden = !shown;
  }
}

const contents = new Map();

/** Rebuilds an element's children only when the data changes. A child with the same id gets the keyboard's focus back. */
export function fill(id, data, children) {
  const key = JSON.stringify(data);
  if (contents.get(id) === key) return;
  contents.set(id, key);
  const focused = $(id).contains(document.activeElement) && document.activeElement.id;
  $(id).replaceChildren(...children());
  if (focused) $(focused)?.focus({ preventScroll: true });
}

/** The options are values, or pairs of a value and its text. */
export function choices(id, options, chosen = $(id).value) {
  const pairs = options.map((option) => (Array.isArray(option) ? option : [option, option]));
  fill(id, pairs, () => pairs.map(([value, text]) => new Option(text, value)));
  if ($(id).value !== String(chosen)) $(id).value = chosen;
}

/** A row for a table's body. Each cell knows its heading, which stands beside it on a narrow screen. */
export function row(body, cells, properties = {}) {
  const headings = $(body).closest("table").tHead.rows[0].cells;
  const made = node("tr", properties, ...cells.map((cell) => node("td", {}, cell)));
  for (const cell of made.cells) cell.dataset.heading = headings[cell.cellIndex].textContent;
  return made;
}

/** A color of the present theme. */
export const color = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** A canvas's context, cleared, in CSS pixels at the screen's resolution. */
export function surface(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  return { context, width, height };
}
