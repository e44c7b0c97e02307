// The grid of distances and limits. This file runs after report.js, in the same script element.

const cells = JSON.parse(document.getElementById("cells").textContent).map(withRatePair);
const grid = document.getElementById("grid");
const among = document.getElementById("among");
const about = document.getElementById("about");

function gridCell(cell) {
  if (!cell) return element("td", {});
  const text = cell.low === cell.limit ? cell.low : `${cell.low}–${cell.limit}`;
  return onActivate(element("td", { class: cell.standing, title: cell.about }, text), () => {
    about.textContent = cell.about;
  });
}

function drawGrid() {
  const shown = cells.filter(
    (cell) =>
      cell.kind === among.value &&
      cell.finite === field.finite.checked &&
      hasChosenSize(cell) &&
      ["", cell.pair].includes(field.pair.value),
  );
  const sizes = stateCounts(shown);
  const families = new Map();
  for (const cell of shown) {
    const key = `${cell.n} ${cell.pair}`;
    families.set(key, [...(families.get(key) ?? []), cell]);
  }
  const headings = ["n", "Rate", "Ent.", ...sizes.map(([, states]) => states)];
  grid.tHead.rows[0].replaceChildren(...headings.map((text) => element("th", { scope: "col" }, text)));
  grid.tBodies[0].replaceChildren(
    ...[...families.values()].map((family, index, all) => {
      const [{ n, rate, entanglement }] = family;
      return element(
        "tr",
        { class: index && all[index - 1][0].n !== n ? "next" : "" },
        ...[n, rate, entanglement].map((text) => element("th", { scope: "row" }, text)),
        ...sizes.map(([bits]) => gridCell(family.find((cell) => cell.stateBits === bits))),
      );
    }),
  );
  const met = shown.filter((cell) => cell.standing !== "open").length;
  document.getElementById("met").textContent = `${met} of ${shown.length} meet their limit`;
  about.textContent = "Click a cell for its code.";
}

for (const option of [...among.options]) if (!cells.some((cell) => cell.kind === option.value)) option.remove();
field.states.append(...stateCounts([...codes, ...cells]).map(([, states]) => new Option(states)));
form.addEventListener("input", drawGrid);
form.addEventListener("reset", () => setTimeout(drawGrid));
among.addEventListener("input", drawGrid);
drawGrid();
