// A host that sends `Content-Security-Policy: default-src 'self'` refuses <style>, style attributes and
// pictures given as data. It lets a script set styles and paint, so this does that in their place.
const SVG = "http://www.w3.org/2000/svg";

// Those that site_pages.py has renamed. text.js does the same for what comes later.
function applyStyles() {
  for (const element of document.querySelectorAll("[data-style]")) element.style.cssText = element.dataset.style;
}

// Plotly makes no <style> where an element of that id is there already, and adds its rules to the sheet of that.
function takePlotlysStyles(ids) {
  for (const id of ids) {
    const sheet = new CSSStyleSheet();
    document.adoptedStyleSheets.push(sheet);
    document.head.append(Object.assign(document.createElement("template"), { id, sheet }));
  }
  const { setAttribute } = Element.prototype;
  SVGElement.prototype.setAttribute = function (name, value) {
    if (name === "style") this.style.cssText = value;
    else setAttribute.call(this, name, value);
  };
}

// Plotly gives a heat map as data. Where that was refused, a canvas with the same pixels stands over it.
async function paintInstead({ target: image }) {
  if (!(image instanceof SVGImageElement && image.href.baseVal.startsWith("data:image/png"))) return;
  const address = image.href.baseVal;
  const bytes = Uint8Array.from(atob(address.split(",")[1]), (letter) => letter.charCodeAt(0));
  image.classList.add("refused");
  const pixels = await createImageBitmap(new Blob([bytes]));
  if (address !== image.href.baseVal || !image.parentNode) return;
  const canvas = Object.assign(document.createElement("canvas"), { width: pixels.width, height: pixels.height });
  canvas.getContext("2d").drawImage(pixels, 0, 0);
  const painted = document.createElementNS(SVG, "foreignObject");
  for (const name of ["x", "y", "width", "height", "style"]) painted.setAttribute(name, image.getAttribute(name) ?? "");
  painted.classList.add("painted");
  painted.append(canvas);
  image.parentNode.querySelector(".painted")?.remove();
  image.after(painted);
}

// A chart becomes a PNG only by way of a picture given as data.
function explainRefusal(event, say) {
  if (event.reason?.name !== "EncodingError") return;
  event.preventDefault();
  say("This host does not let a chart be saved as a picture. Its Content-Security-Policy must allow “img-src data:”.").scrollIntoView({ block: "nearest" });
}

// `say(text)` shows a notice, and returns its element.
export function suitAStrictHost(plotlyStyles, say) {
  applyStyles();
  takePlotlysStyles(plotlyStyles);
  document.addEventListener("error", paintInstead, true);
  addEventListener("unhandledrejection", (event) => explainRefusal(event, say));
}
