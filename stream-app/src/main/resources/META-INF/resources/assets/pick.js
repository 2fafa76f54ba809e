// Choosing an element: on any map by pointer or arrow keys, and by its id or name.

import { $, fill, say } from "./dom.js";
import { projection } from "./map.js";
import { choose, state } from "./state.js";
import { amount, elementName } from "./words.js";

const KEYS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };
const LISTED = 2000;

/** The function gives what the map shows: its `values` by element, and their `unit`. */
export function pickable(map, shown) {
  const nearest = (event) => {
    const { place } = projection(map, state.shape);
    return d3.minIndex(state.shape.centers.map(place), ([x, y]) => Math.hypot(x - event.offsetX, y - event.offsetY));
  };
  const describe = (element) => `${elementName(state.network, element)}: ${amount(shown().values[element], shown())}`;
  Object.assign(map, {
    tabIndex: 0,
    role: "application",
    ariaLabel: `${map.ariaLabel}. The arrow keys choose an element.`,
  });
  map.addEventListener("click", (event) => choose(nearest(event)));
  map.addEventListener("mousemove", (event) => {
    map.title = describe(nearest(event));
  });
  map.addEventListener("keydown", (event) => {
    if (!(event.key in KEYS) || event.altKey || event.metaKey) return;
    event.preventDefault();
    const { length } = state.network.ids;
    choose((state.element + KEYS[event.key] + length) % length, { replace: true });
    say("announcement", describe(state.element));
  });
}

$("find").addEventListener("input", () => say("find-text", ""));
$("find").addEventListener("change", find);
$("find").addEventListener("keydown", ({ key }) => key === "Enter" && find());

function find() {
  const typed = $("find").value.trim();
  if (!typed) return;
  const found = matches(state.network, typed);
  const some = found.slice(0, 3).map((element) => elementName(state.network, element));
  if (found.length === 1) {
    $("find").value = "";
    choose(found[0]);
  } else {
    say(
      "find-text",
      found.length ? `${found.length} elements match, such as ${some.join(", ")}.` : `No element matches '${typed}'.`,
    );
  }
}

/** Those of the strictest test that any passes. Case, accents and the kind of separator do not count in the later ones. */
function matches(network, typed) {
  const plain = (text) =>
    text
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .replace(/[\s_-]+/g, " ");
  const names = (element) => [network.ids[element], network.labels[element] ?? "", elementName(network, element)];
  const tests = [
    (element) => network.ids[element] === typed,
    (element) => names(element).some((name) => plain(name) === plain(typed)),
    (element) => plain(elementName(network, element)).includes(plain(typed)),
  ];
  return tests.map((test) => d3.range(network.ids.length).filter(test)).find(({ length }) => length) ?? [];
}

export function drawSuggestions() {
  const { network } = state;
  fill("ids", network.id, () =>
    network.ids.slice(0, LISTED).map((_, element) => new Option(elementName(network, element))),
  );
}
