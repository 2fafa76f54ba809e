// Where a network's nodes and elements lie, in a unit square with y downward.

const LAYOUT_MILLIS = 1200;

export function geometry(network) {
  const order = network.definition.domain.order;
  const cells =
    order === 0
      ? network.ids.map((_, element) => [element])
      : network.ids.map((_, element) => network.corners.slice(element * (order + 1), (element + 1) * (order + 1)));
  const links =
    order === 0
      ? d3.range(0, network.links.length, 2).map((at) => network.links.slice(at, at + 2))
      : cells.flatMap((cell) => d3.pairs(order > 1 ? [...cell, cell[0]] : cell));
  const count = order === 0 ? cells.length : d3.max(network.corners) + 1;
  const points = normalized(
    network.placed
      ? d3.zip(
          network.x,
          network.y.map((y) => -y),
        )
      : arranged(network, count, links),
  );
  const centers = cells.map((cell) => [0, 1].map((axis) => d3.mean(cell, (corner) => points[corner][axis])));
  return {
    order,
    cells,
    links,
    points,
    centers,
    extent: [0, 1].map((axis) => d3.max(points, (point) => point[axis])),
    spacing:
      d3.median(links, ([from, to]) => Math.hypot(points[from][0] - points[to][0], points[from][1] - points[to][1])) ||
      0.1,
  };
}

/** A force layout. It starts from the two smoothest modes, which already untangle most of a graph. */
function arranged(network, count, links) {
  const reach = 12 * count;
  const nodes = d3
    .range(count)
    .map((at) => (network.x.length ? { x: reach * network.x[at], y: reach * network.y[at] } : {}));
  const simulation = d3
    .forceSimulation(nodes)
    .force("link", d3.forceLink(links.map(([source, target]) => ({ source, target }))))
    .force("apart", d3.forceManyBody())
    .force("x", d3.forceX().strength(0.015))
    .force("y", d3.forceY().strength(0.03))
    .stop();
  for (
    const end = performance.now() + LAYOUT_MILLIS;
    simulation.alpha() > simulation.alphaMin() && performance.now() < end;
  ) {
    simulation.tick();
  }
  return nodes.map(({ x, y }) => [x, y]);
}

function normalized(points) {
  const ranges = [0, 1].map((axis) => d3.extent(points, (point) => point[axis]));
  const size = d3.max(ranges, ([low, high]) => high - low) || 1;
  return points.map((point) => point.map((value, axis) => (value - ranges[axis][0]) / size));
}
