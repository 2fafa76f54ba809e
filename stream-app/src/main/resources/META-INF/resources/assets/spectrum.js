// Energy by eigenvalue over time, and one mode on the map.

import { call } from "./api.js";
import { $, color, say, surface } from "./dom.js";
import { drawMap } from "./map.js";
import { legend, modeScale, scale, SHADES } from "./scales.js";
import { number, time } from "./words.js";

const [LEFT, BOTTOM] = [58, 22];
let mode = { key: null, values: null };

export function wireSpectrum(state, redraw) {
  $("mode").addEventListener("input", redraw);
  $("energy").addEventListener("click", ({ offsetY, target }) => {
    $("mode").value = Math.floor((1 - offsetY / (target.clientHeight - BOTTOM)) * state.network.eigenvalues.length);
    redraw();
  });
}

export function drawSpectrum(state, redraw) {
  const { network, shape } = state;
  $("mode").max = network.eigenvalues.length - 1;
  if (!mode.key?.startsWith(network.id) && !mode.loading) $("mode").value = network.parts.lastIndexOf("harmonic") + 1;
  const index = $("mode").valueAsNumber;
  drawEnergy(state, index);
  const part = shape.order > 0 || network.parts[index] === "harmonic" ? `, ${network.parts[index]}` : "";
  say(
    "mode-text",
    `Mode ${index}, eigenvalue ${number(network.eigenvalues[index])}${part}. ${shape.order === 1 ? "Lighter is stronger." : "Orange and purple have opposite signs."}`,
  );
  const key = `${network.id}/${index}`;
  if (mode.key !== key && !mode.loading) {
    mode.loading = true;
    call(`dashboard/${state.stream}/modes/${index}`)
      .then(
        (values) => (mode = { key, values }),
        () => (mode = { key: null }),
      )
      .then(() => mode.key && redraw());
  }
  const look = `${mode.key} ${$("mode-map").clientWidth} ${color("ink")}`;
  if (mode.key === key && mode.look !== look) {
    mode.look = look;
    drawMap($("mode-map"), shape, mode.values, modeScale(mode.values, shape.order));
  }
}

function drawEnergy({ live, network, definition }, chosen) {
  const { context, width, height } = surface($("energy"));
  const logs = live.spectrum.map((frame) => frame.map((energy) => Math.log10(Number(energy) + 1e-30)));
  const high = Math.ceil(d3.quantile(logs.flat(), 0.995));
  const low = Math.max(high - 6, Math.min(high - 1, Math.round(d3.quantile(logs.flat(), 0.2))));
  const shading = scale(low, high, "", d3.interpolateMagma);
  const inks = d3.quantize(shading.ramp, SHADES).map((ink) => d3.rgb(ink));
  const image = new ImageData(logs.length, logs[0].length);
  logs.forEach((frame, x) =>
    frame.forEach((value, band) => {
      const { r, g, b } = inks[shading.shade(value)] ?? inks[0];
      image.data.set([r, g, b, 255], 4 * ((frame.length - 1 - band) * logs.length + x));
    }),
  );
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
  new Set([0, 0.25, 0.5, 0.75, 1].map((share) => Math.round(share * (modes - 1)))).forEach((index) =>
    context.fillText(
      number(Number(network.eigenvalues[index].toPrecision(2))),
      LEFT - 6,
      Math.max(7, Math.min(plot - 5, y(index))),
    ),
  );
  [
    ["left", 0],
    ["center", 0.5],
    ["right", 1],
  ].forEach(([align, share]) => {
    context.textAlign = align;
    context.fillText(
      time(live.times[Math.round(share * (logs.length - 1))], definition),
      LEFT + share * (width - LEFT - 8),
      height - 8,
    );
  });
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
