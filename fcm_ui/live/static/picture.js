// A chart as a picture to take away: 16:9, in large type, above a caption of what it shows.
import { fitLabels } from "./chart_axes.js";
import { template } from "./chart_theme.js";
import { partOf } from "./current_parts.js";
import { slidersOnShow } from "./slider.js";

const [WIDTH, HEIGHT] = [1920, 1080];
const SMALLEST = 360; // px high, as a chart is laid out before it is magnified
const [MARGIN, TYPE, LINE] = [10, 11, 14];
// A picture cannot use the page's web font, and text that was measured in that one would be cut.
const FONT = "Arial, Helvetica, sans-serif";
const SVG = "http://www.w3.org/2000/svg";

function caption() {
  const { text, covers } = partOf("picture-caption")?.value ?? { text: "", covers: [] };
  const others = slidersOnShow().filter(({ name }) => !covers.includes(name));
  return [text, ...others.map(({ label, value }) => `${label}: ${value}`)].filter(Boolean).join(" · ");
}

function wrapped(text, width) {
  const pen = Object.assign(document.createElement("canvas").getContext("2d"), { font: `${TYPE}px ${FONT}` });
  const lines = [""];
  for (const word of text.match(/[^ ]{1,40} */g) ?? []) {
    if (pen.measureText(lines.at(-1) + word).width > width) lines.push("");
    lines[lines.length - 1] += word;
  }
  return lines;
}

function svgElement(tag, attributes, ...children) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

async function drawn({ plot, theme, leastHeight }) {
  const [ink, paper] = theme;
  const height = Math.max(SMALLEST, Math.round(leastHeight) + 2 * (MARGIN + LINE));
  const width = Math.round((height * WIDTH) / HEIGHT);
  const inner = width - 2 * MARGIN;
  const lines = wrapped(caption(), inner);
  const room = height - 2 * MARGIN - LINE * lines.length;
  const layout = { ...structuredClone(plot.layout), template: template(theme.with(3, FONT), true) }; // with the reader's zoom
  fitLabels(layout, room);
  const figure = { data: structuredClone(plot.data), layout };
  const source = await Plotly.toImage(figure, { format: "svg", width: inner, height: room, imageDataOnly: true });
  const chart = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  const font = { "font-family": FONT, "font-size": TYPE, fill: ink, opacity: 0.75, x: MARGIN + 2 };
  const picture = svgElement(
    "svg",
    { width: WIDTH, height: HEIGHT, viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: "none" },
    svgElement("rect", { width, height, fill: paper }),
    svgElement("g", { transform: `translate(${MARGIN} ${MARGIN})` }, ...chart.childNodes),
    ...lines.map((line, index) => svgElement("text", { ...font, class: "caption", y: MARGIN + room + LINE * (index + 1) }, line)),
  );
  return new XMLSerializer().serializeToString(picture);
}

async function asPng(svg) {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: WIDTH, height: HEIGHT });
  canvas.getContext("2d").drawImage(image, 0, 0);
  return new Promise((done) => canvas.toBlob(done));
}

// `format` is "svg" or "png".
export async function savePicture(chart, format) {
  const svg = await drawn(chart);
  const href = URL.createObjectURL(format === "svg" ? new Blob([svg], { type: "image/svg+xml" }) : await asPng(svg));
  Object.assign(document.createElement("a"), { href, download: `${chart.plot.dataset.name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
