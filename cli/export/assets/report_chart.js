// The chart of rate against entanglement. It is drawn in screen pixels, so its numbers never shrink.

const plot = byId("plot");
const shape = (tag, attributes, ...children) =>
  filled(document.createElementNS(plot.namespaceURI, tag), attributes, children);

const toX = (entanglement) => 60 + (plot.clientWidth - 72) * entanglement;
const toY = (rate) => 500 - 480 * rate;

function axes() {
  const label = (x, y, text, more = {}) => shape("text", { class: "axis", x, y, "text-anchor": "middle", ...more }, text);
  return [
    ...[0, 0.2, 0.4, 0.6, 0.8, 1].flatMap((tick) => [
      shape("line", { class: "grid", x1: toX(tick), x2: toX(tick), y1: toY(0), y2: toY(1) }),
      shape("line", { class: "grid", x1: toX(0), x2: toX(1), y1: toY(tick), y2: toY(tick) }),
      label(toX(tick), toY(0) + 26, tick),
      label(toX(0) - 26, toY(tick) + 4, tick),
    ]),
    label(toX(0.5), 552, "entanglement: ebits per qubit sent"),
    label(-toY(0.5), 12, "rate: information qubits per qubit sent", { transform: "rotate(-90)" }),
  ];
}

// The highest rate on offer at each entanglement, among the points that are proved to reach a distance.
function front(points, distance) {
  let path = "";
  let rate = -1;
  for (const point of points.filter((p) => p.low >= distance).sort((a, b) => a.x - b.x || b.y - a.y)) {
    if (point.y <= rate) continue;
    path += path ? `H${toX(point.x)}V${toY(point.y)}` : `M${toX(point.x)} ${toY(point.y)}`;
    rate = point.y;
  }
  return shape("path", { class: "front", d: path && `${path}H${toX(1)}` });
}

function mark(point, points) {
  const solid = !points.some((other) => dominates(other, point));
  const faded = !["", point.pair].includes(field.pair.value);
  const share = Math.log(point.low) / Math.log(Math.max(2, ...points.map((other) => other.low)));
  const colour = `hsl(${175 + 105 * share} 58% ${38 - 6 * share}%)`;
  const text = point.low < point.high ? `≥${point.low}` : point.low;
  const node = shape(
    "g",
    {
      class: `mark ${solid ? "solid" : ""} ${faded ? "faded" : ""}`,
      role: "button",
      transform: `translate(${toX(point.x)} ${toY(point.y)})`,
    },
    shape("title", {}, `${point.pair}: ${text} with n = ${point.n} and ${point.states} states, ${point.status}`),
    shape("circle", { r: 10, fill: solid ? colour : "#fff", stroke: solid ? "#fff" : colour }),
    shape("text", { y: 4, "text-anchor": "middle", fill: solid ? "#fff" : colour }, text),
  );
  return item(node, () => {
    field.pair.value = field.pair.value === point.pair ? "" : point.pair;
    update();
    if (field.pair.value) table.scrollIntoView({ block: "nearest" });
  });
}

function drawChart(rows) {
  const best = new Map();
  for (const row of rows) if (row.low > (best.get(row.pair)?.low ?? 0)) best.set(row.pair, row);
  const points = [...best.values()].sort((a, b) => a.low - b.low);
  // Unless the reader chooses, the front goes through the chosen rate pair, or else through a middling one.
  const level = (best.get(field.pair.value) ?? points[points.length >> 1])?.low;
  field.level.options[0].text = `${level ?? "-"} (automatic)`;
  byId("size").textContent = field.states.value
    ? `with at most ${field.states.value} states`
    : "with any number of states: choose one above to compare like with like";
  const marks = points.map((point) => mark(point, points));
  setItems(plot, [...axes(), front(points, Number(field.level.value || level)), ...marks]);
}
