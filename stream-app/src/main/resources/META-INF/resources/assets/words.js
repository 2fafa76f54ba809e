// Numbers, times and names as people read them.

const UNITS = { ms: [1, "ms"], s: [1e3, "s"], m: [6e4, "min"], h: [36e5, "h"], d: [864e5, "d"], mo: [2629746e3, "mo"] };

export const number = (value) =>
  Number.isFinite(value)
    ? value.toLocaleString("en", { maximumSignificantDigits: Math.abs(value) >= 1000 ? 5 : 3 })
    : "–";

export const amount = (value, definition) => number(value) + (definition.unit ? ` ${definition.unit}` : "");

export function millis(duration) {
  const [, count, unit] = /^(\d+)(\D+)$/.exec(duration);
  return count * UNITS[unit][0];
}

export function span(length) {
  const [size, name] = Object.values(UNITS).findLast(([one]) => one <= length) ?? UNITS.s;
  return `${number(length / size)} ${name}`;
}

/** In the stream's zone, and as finely as its period calls for. A short one is for an axis. */
export function time(at, definition, short = false) {
  const period = definition.period ? millis(definition.period) : 0;
  const parts =
    period >= 864e5
      ? { day: "numeric", month: "short", ...(short && period < 2e9 ? {} : { year: "numeric" }) }
      : {
          ...(short && period < 36e5 ? {} : { weekday: "short" }),
          hour: "2-digit",
          minute: "2-digit",
          ...(period < 6e4 ? { second: "2-digit" } : {}),
        };
  return new Date(at).toLocaleString("en-GB", { ...parts, timeZone: zone(definition) });
}

/** Java writes UTC as Z in some forms, which browsers do not know. */
export const zone = (definition) => definition.zone.replace(/^(Z|UT)$/, "UTC").replace(/^(UTC|GMT|UT)(?=[+-])/, "");

export const elements = (definition) => ["nodes", "edges", "triangles"][definition.domain.order] ?? "simplices";

export const moment = (text) =>
  new Date(text).toLocaleString("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });
