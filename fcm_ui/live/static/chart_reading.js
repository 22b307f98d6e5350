// A chart's "How to read this": the terms that it uses, what it shows now, and its numbers as a table.
import { tableFromRoute } from "./drag.js";

const WORDS = "How to read this";
const EDGE = 12; // px
const NO_TABLE = "The numbers come once the page has caught up with the chart.";

const element = (tag, properties = {}, ...children) => {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
};
const spelled = (cell) => {
  if (typeof cell === "string") return cell;
  const isTiny = cell !== 0 && Math.abs(cell) < 1e-6;
  const digits = Math.abs(cell) < 1e5 ? { maximumSignificantDigits: 6 } : { maximumFractionDigits: 0 };
  return (isTiny ? cell.toExponential(2) : cell.toLocaleString("en-US", digits)).replaceAll("-", "−");
};

export class Reading {
  constructor(chart) {
    this.chart = chart;
    this.button = element("button", { type: "button", className: "fcm-how", title: WORDS, ariaHasPopup: "dialog", onclick: () => this.open() });
    chart.plot.append(this.button);
  }

  // After each draw. A screen reader gets the description in place of the ticks' numbers.
  describe(title, description) {
    const [picture, ...layers] = this.chart.plot.querySelectorAll(".main-svg");
    const label = (node, name, value) => node.getAttribute(name) === value || node.setAttribute(name, value);
    label(picture, "role", "img");
    label(picture, "aria-label", description || title);
    for (const layer of layers) label(layer, "aria-hidden", "true");
    label(this.button, "aria-label", `${WORDS}: ${title}`);
    this.refresh();
  }

  open() {
    const close = element("button", { type: "button", textContent: "Close", onclick: () => dialog.close() });
    const [title, words, numbers] = [element("h2"), element("div"), element("div", { className: "numbers", role: "group", ariaLabel: "The numbers", tabIndex: 0 })];
    const dialog = element("dialog", { className: "fcm-reading", ariaLabel: WORDS }, element("div", {}, element("header", {}, title, close), words, numbers));
    const isOpen = new AbortController();
    // Escape closes this and nothing else.
    addEventListener("keydown", (event) => event.key === "Escape" && event.stopImmediatePropagation(), { capture: true, signal: isOpen.signal });
    dialog.onclick = ({ target }) => target === dialog && dialog.close(); // on the backdrop
    dialog.onclose = () => {
      isOpen.abort();
      dialog.remove();
      if (this.shown?.dialog === dialog) this.shown = null;
    };
    this.shown = { dialog, title, words, numbers };
    this.chart.plot.append(dialog);
    this.refresh();
    dialog.showModal();
    // On the side that hides less of the chart.
    const { left, right } = this.chart.plot.getBoundingClientRect();
    dialog.style[left + right > innerWidth * 1.25 ? "marginLeft" : "marginRight"] = `${EDGE}px`;
  }

  async refresh() {
    const { shown, chart } = this;
    const { content, description, table } = chart.part;
    if (!shown || chart.drawn?.content !== content || shown.hasTableOf === content) return;
    shown.title.textContent = chart.plot.ariaLabel;
    shown.words.replaceChildren(termsOf(chart.plot), element("h3", {}, "What it shows now"), element("p", {}, description));
    shown.numbers.replaceChildren();
    const columns = table ?? (await tableFromRoute(chart.name, content));
    if (chart.part.content !== content || shown.hasTableOf === content) return;
    if (columns) shown.hasTableOf = content;
    shown.numbers.replaceChildren(columns ? tableOf(columns) : NO_TABLE);
    shown.numbers.hidden = columns?.length === 0;
  }

  remove() {
    this.shown?.dialog.close();
    this.button.remove();
  }
}

// Whoever knows the page's terms adds those that it finds in the chart's words.
function termsOf(plot) {
  const list = element("dl");
  const text = [plot.ariaLabel, ...[...plot.querySelectorAll(".infolayer text, .textpoint text")].map((one) => one.textContent)].join("\n");
  const add = (name, sentence) => list.append(element("div", {}, element("dt", {}, name), element("dd", {}, sentence)));
  dispatchEvent(new CustomEvent("fcm-terms-wanted", { detail: { text, add } }));
  return list.children.length ? list : "";
}

function tableOf(columns) {
  const head = element("tr", {}, ...columns.map(([name]) => element("th", { scope: "col" }, name)));
  const body = element("tbody");
  for (const row of columns[0]?.[1].keys() ?? []) body.append(element("tr", {}, ...columns.map(([, cells]) => element("td", {}, spelled(cells[row])))));
  return element("table", {}, element("caption", {}, "The numbers"), element("thead", {}, head), body);
}
