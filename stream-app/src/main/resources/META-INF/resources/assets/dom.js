// Small helpers for the document. Text only ever goes in as text.

export const $ = (id) => document.getElementById(id);

export function node(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function say(id, text) {
  if ($(id).textContent !== text) $(id).textContent = text;
}

const contents = new Map();

/** Rebuilds an element's children only when the data changes, so that the keyboard's focus stays. */
export function fill(id, data, children) {
  const key = JSON.stringify(data);
  if (contents.get(id) !== key) {
    contents.set(id, key);
    $(id).replaceChildren(...children());
  }
}

export function choices(id, names, chosen) {
  fill(id, names, () => names.map((name) => new Option(name, name)));
  $(id).value = chosen;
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
