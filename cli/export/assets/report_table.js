// The table of best codes. The field `sort` holds a column's name, after a "-" for falling order.

const table = byId("codes");

// The first number in a cell orders it; one with no number, such as "never", goes last.
const leading = (text) => Number(/\d+/.exec(text)?.[0] ?? Infinity);
const ascending = (a, b) => (a > b) - (a < b);

function matrixCell(row) {
  const matrix = element("code", {}, row.code);
  return [copyButton(matrix, { tabindex: -1 }), matrix];
}

// A narrower screen leaves out the "wide" columns, and a phone the "medium" ones too. The details have them all.
const COLUMNS = [
  { name: "Id", style: "mono medium", text: (row) => shortId(row.id) },
  { name: "Rate", text: (row) => row.rate, order: fraction },
  { name: "Ent.", text: (row) => row.entanglement, order: fraction },
  { name: "n", text: (row) => row.n, order: leading },
  { name: "States", text: (row) => row.states, order: power },
  { name: "d", text: (row) => row.distanceText, order: leading },
  { name: "Limit", text: (row) => (row.limit ?? "-") + row.limitKind, order: leading },
  { name: "Status", style: "status", text: statusText, content: (row) => statusOf(row, { tabindex: -1 }) },
  { name: "Mult.", style: "medium", text: (row) => row.logicalMultiplicity, order: leading },
  { name: "Kind", style: "medium", text: (row) => row.kind },
  { name: "k", style: "wide", text: (row) => row.k ?? "-", order: leading },
  { name: "Degree", style: "wide", text: (row) => row.degree, order: leading },
  { name: "Free d", style: "medium", text: (row) => row.freeText, order: leading },
  { name: "Free mult.", style: "wide", text: (row) => row.multiplicity, order: leading },
  { name: "Frame", style: "medium", text: (row) => row.frame, order: leading },
  { name: "Fin.", style: "medium", text: (row) => row.finiteDepth },
  { name: "Paper's frame", style: "wide", text: (row) => row.paper, order: leading },
  { name: "Pareto", style: "wide", text: (row) => (row.pareto ? "◆" : "") },
  { name: "Matrix", style: "matrix medium", text: (row) => row.code, content: matrixCell },
];
const styleOf = (column) => ({ class: `${column.style ?? ""} ${column.order ? "number" : ""}` });

function heading(column) {
  function sort() {
    field.sort.value = field.sort.value === column.name ? `-${column.name}` : column.name;
    update();
  }
  return element("th", { scope: "col", ...styleOf(column) }, button(column.name, sort));
}

function tableRow(row) {
  const cells = COLUMNS.map((column) => element("td", styleOf(column), ...(column.content?.(row) ?? [column.text(row)])));
  return item(element("tr", { class: row.standing === "proved" ? "code optimal" : "code" }, ...cells), () => openCode(row.id));
}

function drawTable(rows) {
  COLUMNS.forEach(({ name, text, order = String }, index) => {
    const sign = (field.sort.value === name) - (field.sort.value === `-${name}`);
    table.tHead.rows[0].cells[index].setAttribute("aria-sort", ["descending", "none", "ascending"][sign + 1]);
    if (sign) rows = [...rows].sort((a, b) => sign * ascending(order(text(a)), order(text(b))));
  });
  setItems(table.tBodies[0], rows.map(tableRow));
  byId("shown").textContent = `${rows.length} row${rows.length === 1 ? "" : "s"}`;
}
