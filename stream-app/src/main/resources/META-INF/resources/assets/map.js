// Draws one value for each element of a network. Elements of one shade share a path, which keeps thousands of them fast.

import { color, surface } from "./dom.js";
import { SHADES } from "./scales.js";

const MARGIN = 18;

/** From the unit square to the canvas, through the user's zoom. */
export function projection(canvas, shape) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const zoom = d3.zoomTransform(canvas);
  const size = Math.min(
    (width - 2 * MARGIN) / (shape.extent[0] || 1e-9),
    (height - 2 * MARGIN) / (shape.extent[1] || 1e-9),
    1e4,
  );
  const place = ([x, y]) =>
    zoom.apply([width / 2 + (x - shape.extent[0] / 2) * size, height / 2 + (y - shape.extent[1] / 2) * size]);
  return {
    place,
    spacing: shape.spacing * size * zoom.k,
    room: Math.sqrt((width * height) / shape.cells.length) * zoom.k,
  };
}

/** The marks are lists of elements: those that are `chosen` or `fixed`, and the `suspects`. */
export function drawMap(canvas, shape, values, scale, { chosen = [], suspects = [], fixed = [] } = {}) {
  const { context } = surface(canvas);
  const { place, spacing, room } = projection(canvas, shape);
  const points = shape.points.map(place);
  const radius = Math.max(1.5, Math.min(10, room / 6, Math.max(room / 11, spacing * 0.38)));
  const shades = d3.range(SHADES).map(() => new Path2D());
  const missing = new Path2D();
  for (const [element, value] of values.entries()) {
    const center = place(shape.centers[element]);
    const corners = shape.cells[element].map((corner) => points[corner]);
    const shade = scale.shade(value, element);
    if (!Number.isFinite(value)) cross(missing, center, Math.min(radius, 5));
    else if (shape.order === 1) arrow(shades[shade], value < 0 ? corners.reverse() : corners, shade / (SHADES - 1));
    else if (shape.order === 2) trace(shades[shade], corners);
    else circle(shades[shade], center, radius);
  }

  const thin = shape.order === 1 && spacing < 14;
  const links = new Path2D();
  for (const link of thin ? [] : shape.links)
    trace(
      links,
      link.map((end) => points[end]),
    );
  stroke(context, links, color("link"), shape.links.length > 400 ? 0.6 : 1.5);
  for (const [shade, path] of shades.entries()) {
    context.fillStyle = scale.ramp(shade / (SHADES - 1));
    if (shape.order !== 1 && radius > 3) stroke(context, path, color("link"), 1.5);
    context.fill(path);
  }
  stroke(context, missing, color("ink"), 1.5);
  const centers = (elements) => elements.map((element) => place(shape.centers[element]));
  mark(context, centers(suspects), diamond, radius + 7, color("alarm"));
  mark(context, centers(fixed), square, radius + 7, color("what-if"));
  mark(context, centers(chosen), circle, radius + 4, color("ink"));
}

function mark(context, centers, figure, radius, ink) {
  const path = new Path2D();
  for (const center of centers) figure(path, center, radius);
  stroke(context, path, color("card"), 4);
  stroke(context, path, ink, 2);
}

function stroke(context, path, ink, width) {
  Object.assign(context, { strokeStyle: ink, lineWidth: width }).stroke(path);
}

function trace(path, points) {
  for (const [at, [x, y]] of points.entries()) path[at ? "lineTo" : "moveTo"](x, y);
}

function circle(path, [x, y], radius) {
  path.moveTo(x + radius, y);
  path.arc(x, y, radius, 0, 2 * Math.PI);
}

function diamond(path, [x, y], radius) {
  trace(path, [
    [x - radius, y],
    [x, y - radius],
    [x + radius, y],
    [x, y + radius],
    [x - radius, y],
  ]);
}

function square(path, [x, y], radius) {
  path.rect(x - radius, y - radius, 2 * radius, 2 * radius);
}

function cross(path, [x, y], radius) {
  trace(path, [
    [x - radius, y - radius],
    [x + radius, y + radius],
  ]);
  trace(path, [
    [x - radius, y + radius],
    [x + radius, y - radius],
  ]);
}

/** A dart on the middle of its edge, larger for a stronger flow. */
function arrow(path, [[x0, y0], [x1, y1]], strength) {
  const length = Math.hypot(x1 - x0, y1 - y0) || 1;
  const half = (Math.min(length, 36) * (0.22 + 0.45 * strength)) / length;
  const [x, y, dx, dy] = [(x0 + x1) / 2, (y0 + y1) / 2, (x1 - x0) * half, (y1 - y0) * half];
  trace(path, [
    [x + dx, y + dy],
    [x - dx - 0.45 * dy, y - dy + 0.45 * dx],
    [x - 0.5 * dx, y - 0.5 * dy],
    [x - dx + 0.45 * dy, y - dy - 0.45 * dx],
  ]);
}
