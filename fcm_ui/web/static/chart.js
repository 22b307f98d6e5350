// Charts that keep their nodes. Those on screen are drawn first, and alone while a slider is held.
import { hold, standing } from "./chart_axes.js";
import { drag } from "./moves.js";
import { template, themeOf } from "./chart_theme.js";

const EXPAND = { width: 24, height: 24, path: "M3 3h7v2H5v5H3zm11 0h7v7h-2V5h-5zM3 14h2v5h5v2H3zm16 0h2v7h-7v-2h5z" };
const IN_SIGHT = 0.7; // of a chart's area
const newest = new Map(); // by name: the latest figure, which can arrive before its chart
const charts = new Map();
let loading;
let drawing;

// The server lets a browser keep the file but does not say for how long, hence force-cache.
async function loadPlotly(address) {
  const response = await fetch(new URL(address, import.meta.url), { cache: "force-cache" });
  if (!response.ok) throw new Error(`Plotly was not served: ${response.status}`);
  const script = document.createElement("script");
  script.src = URL.createObjectURL(await response.blob());
  await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
  URL.revokeObjectURL(script.src);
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

class Chart {
  constructor(name) {
    this.name = name;
    this.plot = Object.assign(document.createElement("div"), { className: "fcm-chart", role: "figure", chart: this });
    this.plot.dataset.name = name;
    Object.assign(this, { inSight: false, isLeftBehind: false, turn: 0 });
    sight.observe(this.plot);
    size.observe(this.plot);
  }

  get wanted() {
    const { content, held } = newest.get(this.name);
    // A figure that a drag has not changed needs no drawing at its start or its end.
    const hasMoved = this.drawn && (this.drawn.isHeld || content !== this.drawn.content);
    return { content, isHeld: Boolean(held && drag.held && hasMoved), width: this.width, theme: this.theme };
  }

  get isBehind() {
    return this.plot.isConnected && JSON.stringify(this.wanted) !== JSON.stringify(this.drawn);
  }

  // During a drag, only in sight. After it, only the last value; and out of sight, only if
  // no work has waited for the release, since that would mean drawing twice.
  get canDraw() {
    const { held } = newest.get(this.name);
    if (!this.width) return false;
    if (!held || !this.drawn) return true;
    return drag.held ? this.inSight : held >= drag.final && (this.inSight || !this.place.hasWaited);
  }

  mark() {
    const { isBehind, plot } = this;
    this.isLeftBehind = isBehind && (this.isLeftBehind || (drag.held && !this.inSight));
    plot.ariaBusy = isBehind;
    plot.classList.toggle("stale", newest.get(this.name).stale || this.isLeftBehind);
  }

  async draw() {
    const { plot, wanted, place } = this;
    const { figure } = newest.get(this.name);
    const isFirst = !this.drawn;
    const isSame = JSON.stringify({ ...this.drawn, isHeld: false }) === JSON.stringify(wanted);
    this.stood = wanted.isHeld ? (this.stood ?? standing(plot)) : null;
    this.drawn = wanted;
    if (isSame && !this.isOffItsAxes) return; // a release that changes nothing
    const layout = { ...structuredClone(figure.layout), width: wanted.width, template: template(wanted.theme) };
    if (document.fullscreenElement === plot) layout.height = innerHeight;
    this.isOffItsAxes = this.stood && hold(layout, figure.data, this.stood);
    this.config ??= { ...place.config, modeBarButtonsToAdd: document.fullscreenEnabled ? [fullscreen] : [] };
    await Plotly.react(plot, figure.data, layout, this.config);
    if (isFirst) plot.on("plotly_click", ({ points }) => this.click(points[0]));
    plot.ariaLabel = plot.querySelector(".gtitle")?.textContent ?? this.name;
    plot.dispatchEvent(new CustomEvent("fcm-drawn", { bubbles: true, detail: wanted }));
  }

  click({ customdata }) {
    if (this.place.clickable && customdata !== undefined) this.trigger("click", { customdata });
  }

  // Streamlit mounts a chart anew when it moves on the page, so its node waits a moment for that.
  leave() {
    setTimeout(() => {
      if (this.plot.isConnected || charts.get(this.name) !== this) return;
      charts.delete(this.name);
      sight.unobserve(this.plot);
      size.unobserve(this.plot);
      window.Plotly?.purge(this.plot);
    }, 200);
  }
}

const fullscreen = {
  name: "Fullscreen",
  icon: EXPAND,
  click: (plot) => (document.fullscreenElement ? document.exitFullscreen() : plot.requestFullscreen()),
};

// The chart whose turn it is: one on screen, and of those the one that has waited longest.
function due() {
  for (const chart of charts.values()) chart.mark();
  const ready = [...charts.values()].filter((chart) => chart.isBehind && chart.canDraw);
  return ready.sort((a, b) => b.inSight - a.inSight || a.turn - b.turn)[0];
}

const drawAll = () => loading && (drawing ??= drawEach());

async function drawEach() {
  try {
    await loading;
    for (let chart; (await pause(), (chart = due())); ) {
      chart.turn = performance.now();
      await chart.draw().catch(reportError);
    }
  } catch (error) {
    loading = null; // the next run fetches Plotly again
    throw error;
  } finally {
    drawing = null;
  }
}

drag.finish = async () => {
  const done = drawAll();
  if (![...charts.values()].some((chart) => chart.place.hasWaited)) await done;
};

// Lets the browser paint, and take the finger's next move.
const pause = () => new Promise((resume) => setTimeout(resume));

export function save(name, format) {
  return Plotly.downloadImage(charts.get(name).plot, { format, filename: name, scale: format === "png" ? 2 : 1, width: null, height: null });
}

export default function ({ data, parentElement, setTriggerValue }) {
  const { name, place } = data;
  if (data.revision >= (newest.get(name)?.revision ?? 0)) newest.set(name, data);
  if (place && !charts.has(name)) charts.set(name, new Chart(name));
  const chart = charts.get(name);
  if (place) {
    loading ??= loadPlotly(place.plotly);
    if (chart.plot.parentNode !== parentElement) parentElement.append(chart.plot);
    Object.assign(chart, { place, trigger: setTriggerValue });
    if (!data.held || !chart.theme) chart.theme = themeOf(parentElement);
    chart.plot.style.height = `${data.figure.layout.height}px`;
    chart.plot.classList.toggle("clickable", place.clickable);
  }
  chart?.mark();
  drawAll();
  return () => place && chart.leave();
}
