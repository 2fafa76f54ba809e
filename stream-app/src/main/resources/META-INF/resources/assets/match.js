// A frame beside its match.

import { reveal, say } from "./dom.js";
import { frameScale, legend } from "./scales.js";
import { smallMap } from "./small.js";
import { serving, state } from "./state.js";
import { ofChannel } from "./values.js";
import { noModelYet, time } from "./words.js";

const [drawSource, drawTarget] = ["source", "target"].map(smallMap);

export function drawMatch() {
  const { live, definition } = state;
  const { to, at = 1 } = definition.match;
  reveal({ "#match .pair, #match .legend": live.match });
  if (!live.match) {
    say(
      "match-text",
      serving("match") ? "The next frame that is not backfill gets a match." : noModelYet(definition, "matcher"),
    );
    return;
  }
  const fate = at === 1 ? `what it would be if it came from ${to}` : `its state at ${at} of the way to ${to}`;
  say("match-text", `The frame of ${time(live.match.time, definition)}, and ${fate}.`);
  const scale = frameScale(state);
  drawSource(`Real, of ${definition.name}.`, ofChannel(state, live.match.source), scale);
  drawTarget(`Carried to ${to}.`, ofChannel(state, live.match.values), scale);
  legend("match-scale", scale);
}
