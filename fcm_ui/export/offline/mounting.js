// Mounts the dashboard's parts where documents.py has marked them, as static/mount.js does in Streamlit.
// biome-ignore lint/correctness/noUnresolvedImports: bundling.py writes this module
import { parts } from "./parts.js";

const mounted = new WeakMap();

export const given = (name) => JSON.parse(document.getElementById(name).textContent);
export const dataOf = (element) => JSON.parse(element.dataset.with);
export const partsOfKind = (kind) => document.querySelectorAll(kind ? `[data-part=${kind}]` : "[data-part]");

// Plotly measures a label once, so it must do so in the right font.
export const fontLoaded = () => document.fonts.load('1em "Source Sans"').catch(() => {});

// Mounting again gives a part new data, and makes a chart look at the theme anew.
export function mount(element, more = {}, setTriggerValue = () => {}) {
  const { script, html, css } = parts[element.dataset.part];
  if (!mounted.has(element)) {
    const root = html ? element.attachShadow({ mode: "open" }) : element;
    root.innerHTML = html ?? "";
    if (html) {
      root.adoptedStyleSheets = [new CSSStyleSheet()]; // a strict host would refuse a <style>
      root.adoptedStyleSheets[0].replaceSync(css);
    }
    mounted.set(element, root);
  }
  const [data, parentElement] = [{ ...dataOf(element), ...more }, mounted.get(element)];
  script({ data, parentElement, setTriggerValue, setStateValue: () => {} });
}
