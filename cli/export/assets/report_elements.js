"use strict";
// What every part of the page builds with. Text from the catalog enters only as text nodes, never as markup.

const byId = (id) => document.getElementById(id);
const form = byId("filters");
const field = form.elements;

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const element = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);

function button(text, action, attributes = {}) {
  const node = element("button", { type: "button", ...attributes }, text);
  node.addEventListener("click", (event) => {
    event.stopPropagation();
    action(node);
  });
  return node;
}

// A button that copies a node's text. Where the browser forbids that, it selects the text instead.
function copyButton(source, attributes = {}) {
  async function copy(node) {
    try {
      await navigator.clipboard.writeText(source.textContent);
      node.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(source);
      node.textContent = "Selected";
    }
    setTimeout(() => (node.textContent = "Copy"), 1500);
  }
  return button("Copy", copy, { class: "copier", ...attributes });
}

// Makes a row, a cell or a mark answer to a click, and to Enter or the space bar.
function item(node, action) {
  node.classList.add("item");
  node.setAttribute("tabindex", -1);
  node.addEventListener("click", action);
  node.addEventListener("keydown", (event) => {
    if (event.target !== node || !["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    action();
  });
  return node;
}

// Fills a container with items. They are one stop for Tab, and the arrow keys move among them.
function setItems(container, children) {
  const items = () => [...container.querySelectorAll(".item")];
  const focused = items().indexOf(document.activeElement);
  container.replaceChildren(...children);
  items()[0]?.setAttribute("tabindex", 0);
  items()[focused]?.focus({ preventScroll: true });
  container.onkeydown = ({ key, target }) => {
    if (!key.startsWith("Arrow")) return true;
    const line = items().filter((other) => /Left|Right/.test(key) || other.cellIndex === target.cellIndex);
    line[line.indexOf(target) + (/Right|Down/.test(key) ? 1 : -1)]?.focus();
    return false;
  };
}
