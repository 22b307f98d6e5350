// Shows the HTML of a part, which the server has escaped, with its formulas, pictures and links.
import { go } from "./drag.js";

const beside = (name) => new URL(name, import.meta.url);
let mathFont;

export function fill(node, html) {
  const shown = new Map([...node.querySelectorAll("img")].map((picture) => [picture.dataset.picture, picture]));
  // A host's policy may forbid a style in markup, but not one that a script sets.
  node.innerHTML = html.replace(/(<[^>]*) style="/g, '$1 data-style="');
  for (const styled of node.querySelectorAll("[data-style]")) styled.style.cssText = styled.dataset.style;
  for (const picture of node.querySelectorAll("img")) {
    const name = picture.dataset.picture;
    if (shown.has(name)) picture.replaceWith(shown.get(name)); // so that a drag does not make it blink
    else picture.src = beside(`pictures/${name}`);
    shown.delete(name);
  }
  if (!mathFont && node.querySelector("math")) {
    mathFont = new FontFace("FCM Math", `url("${beside("math.woff2")}")`, { display: "swap" });
    document.fonts.add(mathFont);
  }
  node.onclick = followLink;
}

function followLink(event) {
  const address = event.target.closest(".fcm-text a")?.getAttribute("href");
  if (!address?.startsWith("/")) return;
  event.preventDefault(); // loading the page anew would lose an upload
  go(address.slice(1));
}
