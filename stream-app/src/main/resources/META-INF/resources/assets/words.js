// Numbers, times and names as people read them.

const UNITS = {
  ms: [1, "ms"],
  s: [1e3, "s"],
  m: [6e4, "min"],
  h: [36e5, "h"],
  d: [864e5, "d"],
  mo: [2629746e3, "mo"],
};
const YEARS = [31556952e3, "years"];
const DAY = UNITS.d[0];

export const number = (value) =>
  Number.isFinite(value)
    ? value.toLocaleString("en", { maximumSignificantDigits: Math.abs(value) >= 1000 ? 5 : 3 })
    : "–";

export const amount = (value, { unit }) =>
  Number.isFinite(value) ? number(value) + (unit ? ` ${unit}` : "") : "no reading";

export const percent = (share) => `${Math.round(100 * share)}%`;

export const count = (many, noun) => `${number(many)} ${noun}${many === 1 ? "" : "s"}`;

export function millis(duration) {
  const [, many, unit] = /^(\d+)(\D+)$/.exec(duration);
  return many * UNITS[unit][0];
}

/** In the largest unit that divides it, so that steps read as 65 min and not as 1.08 h. */
export function span(length) {
  const fits = ([size]) => size <= length && (size <= 1e3 || length % size === 0);
  const [size, name] = Object.values(UNITS).findLast(fits) ?? UNITS.s;
  return `${number(length / size)} ${name}`;
}

/** A length of time of two seconds or more, in a unit that it holds at least twice. */
export function age(length) {
  const [size, name] = [...Object.values(UNITS), YEARS].findLast(([one]) => 2 * one <= length);
  return `${Math.floor(length / size)} ${name}`;
}

export const ago = (length) => (length < 2000 ? "just now" : `${age(length)} ago`);

/** With the date and the stream's zone, and as finely as its period calls for. */
export function time(at, definition) {
  const parts = { weekday: "short", day: "numeric", month: "short", year: "numeric", timeZoneName: "short" };
  return format(at, definition, { ...parts, ...clock(definition) });
}

/** For an axis that spans so long a time. */
export function tick(at, definition, length) {
  const date = length > 200 * DAY ? { month: "short", year: "numeric" } : { day: "numeric", month: "short" };
  const hours = clock(definition);
  return format(
    at,
    definition,
    length > 6 * DAY || !hours ? date : { ...(length > DAY / 2 && { weekday: "short" }), ...hours },
  );
}

function clock({ period }) {
  const length = period ? millis(period) : 0;
  return length < DAY && { hour: "2-digit", minute: "2-digit", ...(length < 6e4 && { second: "2-digit" }) };
}

const format = (at, definition, parts) =>
  new Date(at).toLocaleString("en-GB", { ...parts, timeZone: zone(definition) });

/** Java writes UTC as Z in some forms, which browsers do not know. */
export const zone = (definition) => definition.zone.replace(/^(Z|UT)$/, "UTC").replace(/^(UTC|GMT|UT)(?=[+-])/, "");

/** When the service did something, in the reader's own zone. */
export const moment = (at) =>
  new Date(at).toLocaleString("en-GB", {
    day: "numeric",
    month: "short",
    year: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    timeZoneName: "short",
  });

export const elementKind = (definition) => ["node", "edge", "triangle"][definition.domain.order] ?? "element";

export const elementName = ({ ids, labels }, element) =>
  labels[element] && labels[element] !== ids[element] ? `${labels[element]} (${ids[element]})` : ids[element];

export const modelName = (id) => (id === "baseline" ? "the baseline" : `model ${id}`);

export const noModelYet = (definition, what) =>
  `There is no ${what} yet. The trainer fits one from ${definition.refit.minFrames} frames on.`;

/** Of a forecast or an answer: how much lies between its outer quantiles. */
export const bandShare = ({ levels }) => percent(levels.at(-1) - levels[0]);

/** The point at a step, with the outer quantiles if there are two. */
export function estimate(point, { levels, quantiles }, step, definition) {
  const [low, high] = [quantiles[0], quantiles.at(-1)].map((path) => number(path?.at(step)));
  const band =
    levels.length > 1 && low !== high ? `, and ${bandShare({ levels })} sure between ${low} and ${high}` : "";
  return amount(point, definition) + band;
}
