// The grid of distances and limits. Each n has rows of its own, since a limit covers only one n.

const grid = byId("grid");

function gridCell(row) {
  if (!row) return element("td", {});
  const text = row.standing === "open" ? `${row.low}–${row.limit}` : row.low;
  const attributes = { class: row.beatenBy ? "beaten" : row.standing, title: row.status };
  return item(element("td", attributes, text, element("small", {}, row.limitKind)), () => openCode(row.id));
}

function drawGrid(rows) {
  const shown = rows.filter((row) => row.limit !== null);
  const sizes = distinct([...shown].sort((a, b) => a.stateBits - b.stateBits).map((row) => row.states));
  const families = new Map();
  for (const row of shown) {
    const key = `${row.n} ${row.pair}`;
    families.set(key, [...(families.get(key) ?? []), row]);
  }
  const headings = ["n (rate, ent.)", ...sizes];
  grid.tHead.rows[0].replaceChildren(...headings.map((text) => element("th", { scope: "col" }, text)));
  const lines = [...families].map(([name, family], index, all) =>
    element(
      "tr",
      { class: index && all[index - 1][1][0].n !== family[0].n ? "next" : "" },
      element("th", { scope: "row" }, name),
      ...sizes.map((states) => gridCell(family.find((row) => row.states === states))),
    ),
  );
  setItems(grid.tBodies[0], lines);
  byId("met").textContent = `${grid.querySelectorAll(".open").length} of ${shown.length} are open`;
}
