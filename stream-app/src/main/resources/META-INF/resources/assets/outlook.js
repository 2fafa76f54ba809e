// Which forecast the map and the charts show, and how it lies to the newest frame.

import { now, state } from "./state.js";
import { whatIf } from "./whatif.js";
import { millis, span, tick, time } from "./words.js";

/** A frame is stored a moment before its forecast, so one that is this many periods behind is still normal. */
const NORMAL_LAG = 2.5;
const FORECAST_MILLIS = 5000;

/**
 * The what-if if there is one, or else the published forecast. `origin` is the time that "ahead" counts from, and `steps` are the
 * places in the forecast of the times after it. `index` is the one at the slider, if that is not at the newest frame.
 */
export function outlook() {
  const { live, definition } = state;
  const asked = whatIf();
  const forecast = asked?.forecast ?? live.forecast;
  const origin = asked?.forecast.time ?? live.times.at(-1);
  const period = definition.period ? millis(definition.period) : 1;
  const steps = d3.range(forecast?.times.length ?? 0).filter((at) => forecast.times[at] > origin + period / 2);
  const step = Math.min(state.step, steps.length);
  const ahead = (at) => span(Math.round((forecast.times[at] - origin) / period) * period);
  // A what-if can start a few frames from the newest, and "in" would then be wrong.
  const when = (at) =>
    origin === live.times.at(-1) ? `In ${ahead(at)}` : `At ${tick(forecast.times[at], definition, 0)}`;
  return { asked, forecast, origin, period, steps, step, index: steps[step - 1], ahead, when };
}

/** Why the published forecast is missing or old, if it is. */
export function lagNote() {
  const { live, definition } = state;
  if (!definition.forecast) return "";
  const { every } = definition.forecast;
  if (!live.forecast) {
    const due = every ? ` One is due every ${span(millis(every))}.` : "";
    return `There is no forecast yet. The frames were backfill, or the service is behind.${due}`;
  }
  const period = millis(definition.period);
  const lag = Math.round((live.times.at(-1) - live.forecast.time) / period) * period;
  const usable = live.forecast.times.at(-1) > live.times.at(-1) + period / 2;
  const made = `The last forecast is from ${time(live.forecast.time, definition)}, ${span(lag)} before the newest frame.`;
  if (lag > (every ? millis(every) : 0) + NORMAL_LAG * period) {
    return `${made} The later frames were backfill, or the service is behind.`;
  }
  return usable || now() - live.arrived < FORECAST_MILLIS ? "" : `${made} Its horizon has passed.`;
}
