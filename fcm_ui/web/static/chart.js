// Charts that keep their nodes. Those on screen are drawn first, and alone while a slider is held.
import { hold, standing } from "./chart_axes.js";
import { template, themeOf } from "./chart_theme.js";
import { drag } from "./drag.js";

const EXPAND = { width: 24, height: 24, path: "M3 3h7v2H5v5H3zm11 0h7v7h-2V5h-5zM3 14h2v5h5v2H3zm16 0h2v7h-7v-2h5z" };
const IN_SIGHT = 0.7; // of a chart's area
const RETRY = 2000; // ms
const charts = new Set();
let loading;
let drawing;

// Until it comes: a server or its proxy may be away for a moment.
async function loadPlotly() {
  while (!window.Plotly) {
    const script = Object.assign(document.createElement("script"), { src: new URL("plotly.min.js", import.meta.url) });
    await new Promise((end) => document.head.append(Object.assign(script, { onload: end, onerror: end })));
    document.documentElement.classList.toggle("fcm-no-plotly", !window.Plotly);
    if (window.Plotly) return;
    script.remove();
    await new Promise((resume) => setTimeout(resume, RETRY));
  }
}

const watched = (note) => (entries) => {
  for (const entry of entries) note(entry.target.chart, entry);
  drawAll();
};
const sight = new IntersectionObserver(
  watched((chart, { intersectionRatio }) => (chart.inSight = intersectionRatio >= IN_SIGHT)),
  { threshold: IN_SIGHT },
);
const size = new ResizeObserver(watched((chart, entry) => (chart.width = Math.floor(entry.contentRect.width))));

export class Chart {
  constructor(plot) {
    Object.assign(this, { plot, inSight: false });
    Object.assign(plot, { className: "fcm-chart", role: "figure", chart: this });
    charts.add(this);
    sight.observe(plot);
    size.observe(plot);
  }

  update(part, mounted) {
    if (mounted !== this.mounted) this.theme = null; // Streamlit mounts it again when that changes
    Object.assign(this, { part, mounted });
    this.plot.style.height = `${part.figure.layout.height}px`;
    this.plot.classList.toggle("clickable", mounted.clickable);
    this.mark();
    drawAll();
  }

  get wanted() {
    const { content } = this.part;
    // A figure that a drag has not changed needs no drawing at its start or its end.
    const hasMoved = this.drawn && (this.drawn.isHeld || content !== this.drawn.content);
    if (this.plot.isConnected) this.theme ??= themeOf(this.plot);
    return { content, isHeld: Boolean(drag.held && hasMoved), width: this.width, theme: this.theme };
  }

  get isBehind() {
    return this.plot.isConnected && JSON.stringify(this.wanted) !== JSON.stringify(this.drawn);
  }

  mark() {
    const { isBehind, plot } = this;
    this.isLeftBehind = isBehind && (this.isLeftBehind || (drag.held && !this.inSight));
    plot.ariaBusy = isBehind;
    plot.classList.toggle("stale", Boolean(this.part.later || this.isLeftBehind));
  }

  async draw() {
    const { plot, wanted } = this;
    const { figure } = this.part;
    const isFirst = !this.drawn;
    const isSame = JSON.stringify({ ...this.drawn, isHeld: false }) === JSON.stringify(wanted);
    this.stood = wanted.isHeld ? (this.stood ?? standing(plot)) : null;
    this.drawn = wanted;
    if (isSame && !this.isOffItsAxes) return; // a release that changes nothing
    const layout = { ...structuredClone(figure.layout), width: wanted.width, template: template(wanted.theme) };
    if (document.fullscreenElement === plot) layout.height = innerHeight;
    this.isOffItsAxes = this.stood && hold(layout, figure.data, this.stood);
    this.config ??= { ...this.mounted.config, modeBarButtonsToAdd: document.fullscreenEnabled ? [fullscreen] : [] };
    await Plotly.react(plot, figure.data, layout, this.config);
    if (isFirst) plot.on("plotly_click", ({ points }) => this.click(points[0]));
    plot.ariaLabel = plot.querySelector(".gtitle")?.textContent ?? plot.dataset.name;
    plot.dispatchEvent(new CustomEvent("fcm-drawn", { bubbles: true, detail: wanted }));
  }

  click({ customdata }) {
    if (this.mounted.clickable && customdata !== undefined) this.mounted.trigger("click", { customdata });
  }

  save(format) {
    const options = { format, filename: this.plot.dataset.name, scale: format === "png" ? 2 : 1 };
    return Plotly.downloadImage(this.plot, { ...options, width: null, height: null });
  }

  remove() {
    const { plot } = this;
    charts.delete(this);
    sight.unobserve(plot);
    size.unobserve(plot);
    window.Plotly?.purge(plot);
    for (const name of ["style", "role", "aria-busy", "aria-label"]) plot.removeAttribute(name);
  }
}

const fullscreen = {
  name: "Fullscreen",
  icon: EXPAND,
  click: (plot) => (document.fullscreenElement ? document.exitFullscreen() : plot.requestFullscreen()),
};

// All that are on screen at once, so that they show one frame. The others wait for the release.
function due() {
  for (const chart of charts) chart.mark();
  const behind = [...charts].filter((chart) => chart.width && chart.isBehind);
  const inSight = behind.filter((chart) => chart.inSight || !chart.drawn);
  if (drag.held) return inSight;
  const drawnInSight = inSight.filter((chart) => chart.drawn);
  return drawnInSight.length ? drawnInSight : behind.sort((a, b) => b.inSight - a.inSight).slice(0, 1);
}

function drawAll() {
  if (charts.size) drawing ??= drawEach();
}

async function drawEach() {
  await (loading ??= loadPlotly());
  if (!drag.held) await pause(); // a drag's frame is drawn at once, and painted together with its text
  for (let some; (some = due()).length; await pause()) {
    for (const chart of some) await chart.draw().catch(reportError);
  }
  drawing = null;
}

drag.onRelease = drawAll;

// Lets the browser paint, send a request, and take the finger's next move.
const pause = () => new Promise((resume) => setTimeout(resume));
