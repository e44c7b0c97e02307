// Starts the page. The form holds the whole view, and the address holds whatever differs from the form's defaults.

const inputs = [...field].filter((input) => input.name);
const searches = [...document.querySelectorAll("section [type=search]")];
const valueOf = (input) => (input.type === "checkbox" ? (input.checked ? "yes" : "no") : input.value);
const defaults = new Map(inputs.map((input) => [input, valueOf(input)]));

function writeAddress() {
  const changed = inputs.filter((input) => valueOf(input) !== defaults.get(input));
  history.replaceState(null, "", `#${new URLSearchParams(changed.map((input) => [input.name, valueOf(input)]))}`);
}

function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  for (const input of inputs) {
    const value = given.get(input.name) ?? defaults.get(input);
    if (input.type === "checkbox") input.checked = value === "yes";
    else input.value = value;
    if (input.selectedIndex === -1) input.value = "";
  }
  updateAll();
}

// Hides the rows of a further section that lack the text in its search box. Spaces and case do not count.
function searchSection(input) {
  const squeezed = (text) => text.replace(/\s/g, "").toLowerCase();
  const [section, text] = [input.closest("section"), squeezed(input.value)];
  const rows = [...section.querySelector("tbody").rows];
  for (const row of rows) row.hidden = text !== "" && !squeezed(row.textContent).includes(text);
  section.querySelector("output").value = text && `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
  if (text) section.querySelector("details")?.setAttribute("open", "");
  writeAddress();
}

function update() {
  const rows = chosenRows();
  drawChart(rows.chart);
  drawAnswer(rows.table);
  drawTable(rows.table);
  drawGrid(rows.grid);
  drawDetails();
  writeAddress();
}

function updateAll() {
  update();
  for (const input of searches) if (input.value || input.closest("section").querySelector("output").value) searchSection(input);
}

function offer(select, text, order) {
  select.append(...distinct([...codes].sort(order).map(text)).map((value) => new Option(value)));
}
offer(field.rate, (code) => code.rate, (a, b) => a.y - b.y);
offer(field.entanglement, (code) => code.entanglement, (a, b) => a.x - b.x);
offer(field.states, (code) => code.states, (a, b) => a.stateBits - b.stateBits);
offer(field.pair, (code) => code.pair, (a, b) => a.y - b.y || a.x - b.x);
offer(field.n, (code) => code.n, (a, b) => a.n - b.n);
offer(field.level, (code) => code.low, (a, b) => a.low - b.low);
field.frame.append(...Object.keys(data.views[""]).filter(Number).map((cap) => new Option(cap)));
table.tHead.rows[0].append(...COLUMNS.map(heading));
for (const code of document.querySelectorAll("code.copy")) code.before(copyButton(code));
for (const title of document.querySelectorAll("section h2")) {
  title.tabIndex = -1;
  function go() {
    title.scrollIntoView();
    title.focus();
  }
  document.querySelector("nav").append(button(title.firstChild.textContent.trim(), go, { class: "link" }));
}

document.addEventListener("input", ({ target }) => (searches.includes(target) ? searchSection(target) : update()));
document.addEventListener("keydown", (event) => event.key === "Escape" && openCode(""));
byId("close").addEventListener("click", () => openCode(""));
form.addEventListener("reset", () => setTimeout(updateAll));
form.addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", readAddress);
addEventListener("resize", () => drawChart(chosenRows().chart));
readAddress();
