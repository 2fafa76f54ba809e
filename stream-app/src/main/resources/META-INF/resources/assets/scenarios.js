// A few joint scenarios of the chosen element. They are drawn only while someone asks for them.

import { call, inquiry } from "./api.js";
import { $ } from "./dom.js";
import { redraw } from "./redraw.js";
import { serving, state } from "./state.js";

const ask = inquiry(() => redraw("element"));

$("scenarios").addEventListener("change", () => redraw("element"));

/** Its `value` has their `time`, `times` and `paths`. */
export function scenarios() {
  const { view, live, scope, shownPlace } = state;
  if (!$("scenarios").checked || !live.forecast) return {};
  const query = new URLSearchParams({ series: view.chosen, value: shownPlace });
  return ask(`${scope}/${shownPlace}`, `${live.forecast.time}/${serving("forecast")}`, () =>
    call(`dashboard/${view.name}/scenarios?${query}`),
  );
}
