// The values of a frame: where an element's is, and which a stream can have.

import { elementName, number } from "./words.js";

const LARGEST_READING = 2 ** 60;

/** The place in a frame of the chosen element and channel. */
export const placeOf = ({ definition, element, channel }) => element * definition.channels + channel;

export const elementAt = ({ definition }, place) => Math.floor(place / definition.channels);

export const valueName = (state, place) =>
  elementName(state.network, elementAt(state, place)) +
  (state.definition.channels > 1 ? `, channel ${place % state.definition.channels}` : "");

/** One value for each element, with NaN for a missing one. */
export function ofChannel({ definition, channel }, frame) {
  return frame.filter((_, at) => at % definition.channels === channel).map((value) => Number(value ?? NaN));
}

function bounds({ min, max, counts }) {
  const [low, high] = [min ?? -LARGEST_READING, max ?? LARGEST_READING];
  return counts ? [Math.ceil(Math.max(0, low)), Math.floor(high)] : [low, high];
}

/** Why a stream would take a value for no reading, if it would. */
export function objection(value, definition) {
  const [low, high] = bounds(definition);
  if (value < low) return `${value} lies below this stream's lowest value, ${number(low)}.`;
  if (value > high) return `${value} lies above this stream's highest value, ${number(high)}.`;
  if (definition.counts && !Number.isInteger(value))
    return `${value} is not a whole number, as this stream's counts are.`;
  if (definition.missingValues.some((missing) => Math.fround(missing) === Math.fround(value))) {
    return `${value} means "no reading" in this stream.`;
  }
  return "";
}

/** The nearest value inside the stream's bounds. */
export function bounded(value, definition) {
  const [low, high] = bounds(definition);
  return Math.max(low, Math.min(high, definition.counts ? Math.round(value) : value));
}
