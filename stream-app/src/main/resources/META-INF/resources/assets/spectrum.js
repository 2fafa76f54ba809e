// Energy by eigenvalue over time, and one mode on the map.

import { call, inquiry } from "./api.js";
import { $, color, say, surface } from "./dom.js";
import { redraw } from "./redraw.js";
import { legend, modeScale, SHADES, scale } from "./scales.js";
import { smallMap } from "./small.js";
import { state } from "./state.js";
import { number, tick } from "./words.js";

const [LEFT, BOTTOM] = [58, 22];
const ask = inquiry(() => redraw("spectrum"));
const drawMode = smallMap("mode-figure");
let sliderOf = null;

$("mode").addEventListener("input", () => redraw("spectrum"));
$("energy").addEventListener("click", ({ offsetY, target }) => {
  $("mode").value = Math.floor((1 - offsetY / (target.clientHeight - BOTTOM)) * state.network.eigenvalues.length);
  redraw("spectrum");
});

export function drawSpectrum() {
  const { network, shape, view } = state;
  $("mode").max = network.eigenvalues.length - 1;
  if (sliderOf !== network.id) $("mode").value = network.parts.lastIndexOf("harmonic") + 1;
  sliderOf = network.id;
  const wanted = $("mode").valueAsNumber;
  drawEnergy(state, wanted);
  const { value, problem } = ask(network.id, wanted, async () => ({
    index: wanted,
    values: await call(`dashboard/${view.name}/modes/${wanted}`),
  }));
  const { index = wanted, values = [] } = value ?? {};
  const part = shape.order > 0 || network.parts[index] === "harmonic" ? `, ${network.parts[index]}` : "";
  const name = `Mode ${index}, eigenvalue ${number(network.eigenvalues[index])}${part}.`;
  const colors = shape.order === 1 ? "Lighter is stronger." : "Orange and purple have opposite signs.";
  $("mode").ariaValueText = name;
  say("mode-text", problem ? `The mode could not be loaded: ${problem}.` : `${name} ${colors}`);
  drawMode("", values, modeScale(values, shape.order), { unit: "" });
}

function drawEnergy({ live, network, definition }, chosen) {
  const { context, width, height } = surface($("energy"));
  const logs = live.spectrum.map((frame) => frame.map((energy) => Math.log10(Number(energy) + 1e-30)));
  const high = Math.ceil(d3.quantile(logs.flat(), 0.995));
  const low = Math.max(high - 6, Math.min(high - 1, Math.round(d3.quantile(logs.flat(), 0.2))));
  const shading = scale(low, high, "", d3.interpolateMagma);
  const inks = d3.quantize(shading.ramp, SHADES).map((ink) => d3.rgb(ink));
  const image = new ImageData(logs.length, logs[0].length);
  for (const [x, frame] of logs.entries()) {
    for (const [band, value] of frame.entries()) {
      const { r, g, b } = inks[shading.shade(value)] ?? inks[0];
      image.data.set([r, g, b, 255], 4 * ((frame.length - 1 - band) * logs.length + x));
    }
  }
  const cells = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
  cells.getContext("2d").putImageData(image, 0, 0);
  const plot = height - BOTTOM;
  context.imageSmoothingEnabled = false;
  context.drawImage(cells, LEFT, 0, width - LEFT - 8, plot);

  const modes = network.eigenvalues.length;
  const y = (index) => plot * (1 - (index + 0.5) / modes);
  Object.assign(context, {
    font: `12px ${getComputedStyle(document.body).fontFamily}`,
    fillStyle: color("soft"),
    textAlign: "right",
    textBaseline: "middle",
  });
  for (const index of new Set([0, 0.25, 0.5, 0.75, 1].map((share) => Math.round(share * (modes - 1))))) {
    const eigenvalue = number(Number(network.eigenvalues[index].toPrecision(2)));
    context.fillText(eigenvalue, LEFT - 6, Math.max(7, Math.min(plot - 5, y(index))));
  }
  for (const [textAlign, share] of Object.entries({ left: 0, center: 0.5, right: 1 })) {
    const label = tick(
      live.times[Math.round(share * (logs.length - 1))],
      definition,
      live.times.at(-1) - live.times[0],
    );
    Object.assign(context, { textAlign }).fillText(label, LEFT + share * (width - LEFT - 8), height - 8);
  }
  context.fillText("◂", width, y(chosen));
  context.rotate(-Math.PI / 2);
  context.textAlign = "center";
  context.fillText("eigenvalue", -plot / 2, 7);
  legend("energy-scale", {
    ...shading,
    low: 10 ** low,
    high: 10 ** high,
    label: `${definition.unit ? `(${definition.unit})² ` : ""}on a log scale`,
  });
}
