// One code in full: in the answer at the top of the page, and in the panel that a row or a cell opens.

const panel = document.querySelector("dialog");
const MATRICES = ["check matrix", "generators"];

const shortId = (id) => id.slice(0, 8);
const idButton = (id, attributes) => button(shortId(id), () => openCode(id), { class: "link", ...attributes });
const statusText = (row) => (row.standing === "proved" ? "✓ " : "") + row.status;
const statusOf = (row, attributes) => [statusText(row), ...(row.beatenBy ? [" by ", idButton(row.beatenBy, attributes)] : [])];

function detail([label, lines]) {
  if (!MATRICES.includes(label)) return [label, element("code", {}, lines.join("\n"))];
  const matrix = element("code", {}, lines.join("; "));
  return [label, copyButton(matrix), matrix];
}

// A code's headline, its matrices, what is proved of it, and then the `rest` of its details.
function description(row, rest) {
  const standing = row.status ? statusOf(row) : ["Not a best code of the chosen kind, frame and depth."];
  const matrices = row.details.filter(([label]) => MATRICES.includes(label));
  const fields = [...matrices.map(detail), ["status", ...standing], ...(row.claims ?? []), ...rest];
  const free = row.freeText === row.distanceText ? "" : ` (free distance ${row.freeText})`;
  const size = `n = ${row.n}, ${row.states} state${row.stateBits ? "s" : ""}`;
  const items = fields.flatMap(([label, ...content]) => [element("dt", {}, label), element("dd", {}, ...content)]);
  return [
    element("h3", {}, `Distance ${row.distanceText}${free} at rate ${row.rate}, entanglement ${row.entanglement}: ${size}`),
    element("dl", {}, ...items),
  ];
}

function drawAnswer(rows) {
  const [row] = [...rows].sort(
    (a, b) => b.low - a.low || a.stateBits - b.stateBits || b.y - a.y || a.x - b.x || a.place - b.place,
  );
  const card = document.querySelector("#answer .card");
  if (row) return card.replaceChildren(...description(row, [["details", idButton(row.id)]]));
  const named = field.text.value.trim() ? codes.filter(matchesText).slice(0, 8) : [];
  const hint = named.length ? [" These match the text: ", ...named.flatMap((code) => [idButton(code.id), " "])] : [];
  card.replaceChildren(element("p", { id: "nothing" }, "No row passes these filters.", ...hint));
}

function drawDetails() {
  const isOpen = (code) => code.id === field.code.value;
  const row = viewRows().find(isOpen) ?? codes.find(isOpen);
  if (!row) return panel.close();
  const rest = row.details.filter(([label]) => !MATRICES.includes(label)).map(detail);
  byId("details").replaceChildren(...description(row, rest));
  if (!panel.open) panel.show();
}

function openCode(id) {
  field.code.value = id;
  drawDetails();
  if (panel.open) byId("close").focus();
  writeAddress();
}
