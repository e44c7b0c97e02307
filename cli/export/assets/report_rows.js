// Which rows the filters pass. Python has ranked the codes and made every verdict: see report_rows.py.

const fraction = (text) => text.split("/").map(Number).reduce((top, bottom) => top / bottom);
const power = (text) => text.split("^").map(Number).reduce((base, exponent) => base ** exponent);
const distinct = (values) => [...new Set(values)];

const data = JSON.parse(byId("data").textContent);
// The codes come best first, so the lower `place` wins.
const codes = data.codes.map((code, place) => ({
  ...code,
  place,
  x: fraction(code.entanglement),
  y: fraction(code.rate),
  pair: `(${code.rate}, ${code.entanglement})`,
}));

// The best code of each n, rate pair and number of states, among the chosen kind and encoders.
function viewRows() {
  // A code of finite depth needs no expansion, so that view serves every cap on the frame.
  const view = data.views[field.among.value][field.finite.checked ? "finite" : field.frame.value];
  return view.map(([code, verdict]) => ({ ...codes[code], ...data.verdicts[verdict] }));
}

function matchesText(code) {
  // In a matrix, w and W are different numbers, so only an id may be in either case.
  const text = field.text.value.trim();
  return code.id.startsWith(text.toLowerCase()) || code.code.includes(text);
}

function withinBounds(rows) {
  const bound = (input, read, otherwise) => (input.value ? read(input.value) : otherwise);
  const [rate, entanglement] = [bound(field.rate, fraction, 0), bound(field.entanglement, fraction, Infinity)];
  const [n, states] = [Number(field.n.value), bound(field.states, power, Infinity)];
  const [distance, frame] = [Number(field.distance.value), Number(field.frame.value) || Infinity];
  return rows
    .filter((row) => row.y >= rate && row.x <= entanglement && 2 ** row.stateBits <= states)
    .filter((row) => (!n || row.n === n) && row.low >= distance && Number(row.frame) <= frame);
}

// The rows that are left when different n compete for each rate pair and number of states.
function winners(rows) {
  const key = (row) => `${row.pair} ${row.stateBits}`;
  const first = new Map([...rows].sort((a, b) => b.place - a.place).map((row) => [key(row), row]));
  return rows.filter((row) => first.get(key(row)) === row);
}

// Whether one code is proved as good as another in distance, rate and entanglement.
const dominates = (code, other) => code !== other && code.low >= other.high && code.y >= other.y && code.x <= other.x;

// What the filters pass: `table` is the answer of `eaqcc best`, `grid` keeps every n, and `chart` every rate pair.
function chosenRows() {
  const everyN = field.sizes.checked;
  const passing = withinBounds(viewRows());
  const best = everyN ? passing : winners(passing);
  for (const row of best) {
    const competes = (other) => !everyN || (other.n === row.n && other.generators === row.generators);
    row.pareto = !best.some((other) => other.stateBits <= row.stateBits && dominates(other, row) && competes(other));
  }
  const isShown = (row) =>
    matchesText(row) && (row.standing === "proved" || !field.optimal.checked) && (row.pareto || !field.pareto.checked);
  const hasPair = (row) => ["", row.pair].includes(field.pair.value);
  const chart = best.filter(isShown);
  return { chart, table: chart.filter(hasPair), grid: passing.filter(isShown).filter(hasPair) };
}
