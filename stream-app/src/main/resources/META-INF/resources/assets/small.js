// A small map with a caption, which gives the chosen element's value.

import { $, color, say } from "./dom.js";
import { drawMap } from "./map.js";
import { pickable } from "./pick.js";
import { state } from "./state.js";
import { amount, elementName } from "./words.js";

/** Returns the function that draws the figure with this id. Large maps are costly, so one is drawn only when it has changed. */
export function smallMap(id) {
  const canvas = $(id).querySelector("canvas");
  let shown = { values: [] };
  let look = "";
  pickable(canvas, () => shown);
  return (caption, values, scale, { fixed = [], unit = state.definition.unit } = {}) => {
    const { network, shape, element } = state;
    shown = { values, unit };
    const reading = values.length ? ` ${elementName(network, element)}: ${amount(values[element], shown)}` : "";
    say($(id).querySelector("figcaption"), caption + reading);
    const wanted = JSON.stringify([network.id, values, scale, element, fixed, canvas.clientWidth, color("ink")]);
    if (look !== wanted) drawMap(canvas, shape, values, scale, { chosen: [element], fixed });
    look = wanted;
  };
}
