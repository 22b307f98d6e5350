// Charts that keep their nodes. Those on screen are drawn first, and alone while a slider is held.
import { fitLabels, hold, standing } from "./chart_axes.js";
import { makeLegible } from "./chart_labels.js";
import { movable, move } from "./chart_motion.js";
import { Reading } from "./chart_reading.js";
import { template, themeOf } from "./chart_theme.js";
import { drag } from "./drag.js";
import { savePicture } from "./picture.js";

const EXPAND = { width: 24, height: 24, path: "M3 3h7v2H5v5H3zm11 0h7v7h-2V5h-5zM3 14h2v5h5v2H3zm16 0h2v7h-7v-2h5z" };
const IN_SIGHT = 0.7; // of a chart's area
const RETRY = 2000; // ms
const TYPE = 13.5; // px: Present magnifies a chart until such type is as large as the page's
const LEAST_WIDTH = 300; // px, before it is magnified
const [LEAST_HEIGHT, LEAST_STACKED] = [250, 380]; // px, or its labels crowd out its data
const [ROW, AROUND_ROWS] = [15, 120]; // px that a chart needs for each named or counted row, and besides
const ROOM_FOR_WORDS = 700; // px, for a title and "How to read this" in one row
const charts = new Set();
let loading;
let isDrawing = false;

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
const size = new ResizeObserver(watched((chart, { contentRect }) => chart.resize(contentRect)));

export class Chart {
  constructor(plot) {
    Object.assign(this, { plot, name: plot.dataset.name, inSight: false });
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
    this.reading?.refresh();
    drawAll();
  }

  get hasPanels() {
    return "xaxis2" in this.part.figure.layout;
  }

  // Before Present or a picture magnifies it.
  get leastHeight() {
    const { height, yaxis, grid } = this.part.figure.layout;
    const counted = yaxis?.dtick && yaxis.range ? Math.abs(yaxis.range[1] - yaxis.range[0]) / yaxis.dtick : 0;
    const rows = Math.max(counted, yaxis?.ticktext?.length ?? 0, ...this.part.figure.data.map(({ y }) => (typeof y?.[0] === "string" ? y.length : 0)));
    const least = grid?.rows > 1 ? LEAST_STACKED : LEAST_HEIGHT;
    return Math.min(height, Math.max(height / 2, least, AROUND_ROWS + ROW * rows));
  }

  resize({ width, height }) {
    const { plot } = this;
    this.width = Math.floor(width);
    this.height = plot.dataset.present && height ? Math.floor(height) : undefined; // Present's, or else its own
    if (!this.height) return;
    const full = parseFloat(getComputedStyle(document.documentElement).fontSize) / TYPE;
    const cell = plot.getBoundingClientRect();
    const zoom = Math.max(1, Math.min(full, cell.height / this.leastHeight, cell.width / LEAST_WIDTH));
    const now = Number(plot.style.getPropertyValue("--zoom")) || 1;
    if (Math.abs(zoom - now) < 0.02) return;
    this.width = undefined; // nothing is drawn until the new size is known
    requestAnimationFrame(() => plot.style.setProperty("--zoom", zoom));
  }

  get wanted() {
    const { content } = this.part;
    // A figure that a drag has not changed needs no drawing at its start or its end.
    const hasMoved = this.drawn && (this.drawn.isHeld || content !== this.drawn.content);
    if (this.plot.isConnected) this.theme ??= themeOf(this.plot);
    return { content, isHeld: Boolean(drag.held && hasMoved), width: this.width, height: this.height, theme: this.theme };
  }

  get isBehind() {
    return this.plot.isConnected && JSON.stringify(this.wanted) !== JSON.stringify(this.drawn);
  }

  mark() {
    const { isBehind, plot } = this;
    this.isLeftBehind = isBehind && (this.isLeftBehind || (drag.held && !this.inSight));
    plot.ariaBusy = isBehind && this.width !== 0; // a hidden chart waits until it is shown
    plot.classList.toggle("stale", Boolean(this.part.later || this.isLeftBehind));
  }

  async draw() {
    const { plot, wanted } = this;
    const { figure, description } = this.part;
    const isFirst = !this.drawn;
    const isSame = JSON.stringify({ ...this.drawn, isHeld: false }) === JSON.stringify(wanted);
    this.stood = wanted.isHeld ? (this.stood ?? standing(plot)) : null;
    this.drawn = wanted;
    if (isSame && !this.isOffItsAxes && !this.fixed) return; // a release that changes nothing
    const { width, height = figure.layout.height, theme } = wanted;
    const layout = { ...structuredClone(figure.layout), width, height, template: template(theme, Boolean(wanted.height)) };
    makeLegible(layout.annotations ?? [], theme);
    if (wanted.height) fitLabels(layout, height);
    if (document.fullscreenElement === plot) layout.height = innerHeight;
    this.isOffItsAxes = this.stood && hold(layout, figure.data, this.stood);
    this.config ??= withOwnButtons(this.mounted.config);
    const whole = { data: figure.data, layout };
    const moving = wanted.isHeld ? movable(whole) : null;
    const isMoved = Boolean(moving && moving.fixed === this.fixed);
    this.fixed = moving?.fixed;
    if (isMoved) await this.move(moving);
    else await Plotly.react(plot, (moving ?? whole).data, (moving ?? whole).layout, this.config);
    if (!charts.has(this)) return; // it was removed meanwhile
    if (isFirst) this.listenForClicks();
    if (!isMoved) plot.ariaLabel = plot.querySelector(".gtitle")?.textContent ?? plot.dataset.name;
    this.reading ??= new Reading(this);
    this.reading.button.classList.toggle("in-words", width >= ROOM_FOR_WORDS);
    this.reading.describe(plot.ariaLabel, description);
    plot.dispatchEvent(new CustomEvent("fcm-drawn", { bubbles: true, detail: { ...wanted, isMoved } }));
  }

  // Plotly never ends the animation of a chart that is removed meanwhile.
  move(figure) {
    return new Promise((end, fail) => {
      this.onRemove = end;
      move(this.plot, figure).then(end, fail);
    });
  }

  // Plotly drops a click whose press follows a move within 50 ms, so the point under the press is kept.
  listenForClicks() {
    const { plot } = this;
    let [hovered, pressed] = [null, null];
    const click = ({ customdata }) => {
      [hovered, pressed] = [null, null];
      if (this.mounted.clickable && customdata !== undefined) this.mounted.trigger("click", { customdata });
    };
    plot.on("plotly_hover", ({ points }) => (hovered = points[0]));
    plot.on("plotly_unhover", () => (hovered = null));
    plot.on("plotly_click", ({ points }) => click(points[0]));
    plot.onpointerdown = ({ pointerType }) => (pressed = pointerType === "mouse" ? hovered : null);
    plot.onclick = () => pressed && click(pressed);
  }

  save(format) {
    return savePicture(this, format);
  }

  remove() {
    const { plot } = this;
    charts.delete(this);
    sight.unobserve(plot);
    size.unobserve(plot);
    window.Plotly?.purge(plot);
    this.onRemove?.();
    this.reading?.remove();
    plot.onpointerdown = plot.onclick = null;
    for (const name of ["style", "role", "aria-busy", "aria-label"]) plot.removeAttribute(name);
  }
}

const fullscreen = {
  name: "Fullscreen",
  icon: EXPAND,
  click: (plot) => (document.fullscreenElement ? document.exitFullscreen() : plot.requestFullscreen()),
};

function withOwnButtons(config) {
  const picture = { name: "Download a picture", icon: Plotly.Icons.camera, click: (plot) => plot.chart.save("png") };
  return {
    ...config,
    modeBarButtonsToRemove: [...config.modeBarButtonsToRemove, "toImage"],
    modeBarButtonsToAdd: [picture, ...(document.fullscreenEnabled ? [fullscreen] : [])],
  };
}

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
  if (charts.size && !isDrawing) drawEach();
}

async function drawEach() {
  isDrawing = true;
  loading ??= loadPlotly();
  await loading;
  if (!drag.held) await pause(); // a drag's frame is drawn at once, and painted together with its text
  for (let some = due(); some.length; some = due()) {
    await Promise.all(some.map((chart) => chart.draw().catch(reportError)));
    await pause();
  }
  isDrawing = false;
}

drag.onRelease = drawAll;

// Lets the browser paint, send a request, and take the finger's next move.
const pause = () => new Promise((resume) => setTimeout(resume));
