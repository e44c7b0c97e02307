"use strict";
// Text from the catalog enters the page only as text nodes, never as markup.

const form = document.getElementById("filters");
const field = form.elements;
const level = document.getElementById("level");
const plot = document.getElementById("plot");
const table = document.getElementById("codes");

const fraction = (text) => text.split("/").map(Number).reduce((top, bottom) => top / bottom);
// The first number in a cell orders it; one with no number, such as "never", goes last.
const leading = (text) => Number(/\d+/.exec(text)?.[0] ?? Infinity);
const power = (text) => text.split("^").map(Number).reduce((base, exponent) => base ** exponent);
const distinct = (values) => [...new Set(values)];
const ascending = (a, b) => (a > b) - (a < b);

const withRatePair = (item) => ({
  ...item,
  x: fraction(item.entanglement),
  y: fraction(item.rate),
  pair: `(${item.rate}, ${item.entanglement})`,
});
// The numbers of states that occur, rising, each as [state bits, text].
const stateCounts = (items) =>
  [...new Map(items.map((item) => [item.stateBits, item.states]))].sort(([a], [b]) => a - b);

const codes = JSON.parse(document.getElementById("data").textContent).map(withRatePair);

const COLUMNS = [
  { name: "Id", kind: "mono", text: (code) => code.id.slice(0, 8) },
  { name: "n", text: (code) => code.n, order: leading },
  { name: "k", text: (code) => code.k ?? "-", order: leading },
  { name: "Kind", kind: "", text: (code) => code.kind },
  { name: "Degree", text: (code) => code.degree, order: leading },
  { name: "States", text: (code) => code.states, order: power },
  { name: "Rate", text: (code) => code.rate, order: fraction },
  { name: "Ent.", text: (code) => code.entanglement, order: fraction },
  { name: "d", text: (code) => code.distanceText, order: leading },
  { name: "Limit", text: (code) => code.limit, order: leading },
  { name: "Mult.", text: (code) => code.logicalMultiplicity, order: leading },
  { name: "Free d", text: (code) => code.freeText, order: leading },
  { name: "Free mult.", text: (code) => code.multiplicity, order: leading },
  { name: "Frame", text: (code) => code.frame, order: leading },
  { name: "Fin.", kind: "", text: (code) => code.finiteDepth },
  { name: "Paper's frame", text: (code) => code.paper, order: leading },
  { name: "Pareto", kind: "", text: (code) => (code.pareto ? "◆" : "") },
  { name: "Status", kind: "status", text: (code) => (code.optimal ? "✓ " : "") + code.status },
  { name: "Matrix", kind: "mono matrix", text: (code) => code.code },
];
let sorting = null;

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const element = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);
const shape = (tag, attributes, ...children) =>
  filled(document.createElementNS(plot.namespaceURI, tag), attributes, children);

function onActivate(node, action) {
  node.setAttribute("tabindex", 0);
  node.addEventListener("click", action);
  node.addEventListener("keydown", (event) => event.key === "Enter" && action());
  return node;
}

// A code of finite depth needs no expansion, so that view serves both choices of codes.
const view = () => (field.finite.checked ? "finite" : field.view.value);

const entered = (input, otherwise) => (input.value === "" ? otherwise : power(input.value));
const hasChosenSize = (item) =>
  item.n === entered(field.n, item.n) && 2 ** item.stateBits <= entered(field.states, Infinity);

function passing() {
  const text = field.text.value.trim();
  return codes.filter(
    (code) =>
      code.view === view() &&
      hasChosenSize(code) &&
      code.low >= entered(field.distance, 0) &&
      Number(code.frame) <= entered(field.frame, Infinity) &&
      (code.id.startsWith(text) || code.code.includes(text)) &&
      (code.optimal || !field.optimal.checked) &&
      (code.pareto || !field.pareto.checked),
  );
}

function toggleRecord(row, code) {
  const open = row.getAttribute("aria-expanded") === "true";
  row.setAttribute("aria-expanded", !open);
  if (open) return row.nextElementSibling.remove();
  const fields = code.details.flatMap(([label, lines]) => [
    element("dt", {}, label),
    element("dd", {}, lines.join("\n")),
  ]);
  const cell = element("td", { colspan: COLUMNS.length }, element("dl", {}, ...fields));
  row.after(element("tr", { class: "record" }, cell));
}

function drawTable(shown) {
  if (sorting) {
    const { text, order = String } = sorting.column;
    shown.sort((a, b) => sorting.sign * ascending(order(text(a)), order(text(b))));
  }
  const rows = document.createDocumentFragment();
  for (const code of shown) {
    const cells = COLUMNS.map((column) => element("td", { class: column.kind ?? "number" }, column.text(code)));
    const row = element("tr", { class: code.optimal ? "code optimal" : "code", "aria-expanded": false }, ...cells);
    rows.append(onActivate(row, () => toggleRecord(row, code)));
  }
  table.tBodies[0].replaceChildren(rows);
  const total = codes.filter((code) => code.view === view()).length;
  document.getElementById("shown").textContent = `${shown.length} of ${total}`;
  document.getElementById("nothing").hidden = shown.length > 0;
}

function heading(column) {
  const button = element("button", { type: "button" }, column.name);
  const cell = element("th", { class: column.kind === undefined ? "number" : "", scope: "col" }, button);
  button.addEventListener("click", () => {
    sorting = { column, sign: sorting?.column === column ? -sorting.sign : 1 };
    for (const other of cell.parentNode.children) other.removeAttribute("aria-sort");
    cell.setAttribute("aria-sort", sorting.sign > 0 ? "ascending" : "descending");
    draw();
  });
  return cell;
}

const toX = (entanglement) => 76 + 720 * entanglement;
const toY = (rate) => 500 - 480 * rate;

function axes() {
  const label = (x, y, text, more = {}) => shape("text", { class: "axis", x, y, "text-anchor": "middle", ...more }, text);
  return [
    ...[0, 0.2, 0.4, 0.6, 0.8, 1].flatMap((tick) => [
      shape("line", { class: "grid", x1: toX(tick), x2: toX(tick), y1: toY(0), y2: toY(1) }),
      shape("line", { class: "grid", x1: toX(0), x2: toX(1), y1: toY(tick), y2: toY(tick) }),
      label(toX(tick), toY(0) + 26, tick),
      label(toX(0) - 30, toY(tick) + 4, tick),
    ]),
    label(toX(0.5), 552, "entanglement: ebits per qubit sent"),
    label(-toY(0.5), 16, "rate: information qubits per qubit sent", { transform: "rotate(-90)" }),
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
  // A point whose distance is only bounded below may be better than it looks, so nothing dominates it.
  const solid =
    point.ranked === null ||
    !points.some((other) => other !== point && other.x <= point.x && other.y >= point.y && other.low >= point.low);
  const share = Math.log(point.low) / Math.log(Math.max(2, ...points.map((other) => other.low)));
  const colour = `hsl(${175 + 105 * share} 58% ${38 - 6 * share}%)`;
  const text = point.ranked ?? `≥${point.low}`;
  const node = shape(
    "g",
    { class: solid ? "mark solid" : "mark", role: "button", transform: `translate(${toX(point.x)} ${toY(point.y)})` },
    shape("title", {}, `${point.pair}: ${point.rankedText} with ${point.states} states, ${point.status}`),
    shape("circle", { r: 10, fill: solid ? colour : "#fff", stroke: solid ? "#fff" : colour }),
    shape("text", { y: 4, "text-anchor": "middle", fill: solid ? "#fff" : colour }, text),
  );
  return onActivate(node, () => {
    field.pair.value = field.pair.value === point.pair ? "" : point.pair;
    level.value = point.low;
    form.dispatchEvent(new Event("input"));
    if (field.pair.value) table.scrollIntoView({ block: "center" });
  });
}

function drawPlot(shown) {
  const best = new Map();
  for (const code of shown) if (code.low > (best.get(code.pair)?.low ?? 0)) best.set(code.pair, code);
  const points = [...best.values()].sort((a, b) => a.low - b.low);
  const levels = distinct(points.map((point) => point.low));
  const chosen = levels.includes(Number(level.value)) ? level.value : points[points.length >> 1]?.low;
  level.replaceChildren(...levels.map((distance) => new Option(distance)));
  level.value = chosen;
  const states = field.states.value;
  document.getElementById("size").textContent = states
    ? `with at most ${states} states`
    : "with any number of states: choose one above to compare like with like";
  plot.replaceChildren(...axes(), front(points, Number(chosen)), ...points.map((point) => mark(point, points)));
}

function draw() {
  const shown = passing();
  drawPlot(shown);
  drawTable(shown.filter((code) => ["", code.pair].includes(field.pair.value)));
}

const options = (order, value) => distinct([...codes].sort(order).map(value)).map((text) => new Option(text));
field.n.append(...options((a, b) => a.n - b.n, (code) => code.n));
field.pair.append(...options((a, b) => a.y - b.y || a.x - b.x, (code) => code.pair));
table.tHead.rows[0].append(...COLUMNS.map(heading));
form.addEventListener("input", draw);
form.addEventListener("reset", () => setTimeout(draw));
form.addEventListener("submit", (event) => event.preventDefault());
level.addEventListener("input", draw);
draw();
