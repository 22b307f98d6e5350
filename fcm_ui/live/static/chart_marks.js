// A figure with its shapes, labels and boxes as scatter traces, which Plotly.animate can move.
// It looks the same, given axes that stand still. A mark that no trace can match stays as it is.
const SHAPE_KEYS = ["type", "x0", "x1", "y0", "y1", "xref", "yref", "line", "fillcolor", "layer"];
const LABEL_KEYS = ["text", "x", "y", "xref", "yref", "xanchor", "yanchor", "font", "showarrow", "xshift"];
const ACROSS = { left: "right", center: "center", right: "left" }; // from an anchor to the text's side
const UP = { bottom: "top", middle: "middle", top: "bottom" };
const PADDING = { size: 2.4, opacity: 0 }; // an unseen marker keeps a text as far off as a label's box does
const INSIDE = 1e-6; // of an axis: Plotly hides a text that rounding puts past its end
const UNLISTED = { type: "scatter", showlegend: false, hoverinfo: "skip" };

export const axisOf = (layout, id) => layout[`${id[0]}axis${id.slice(1)}`];
export const axesOf = ({ xaxis = "x", yaxis = "y" }) => ({ xaxis, yaxis });
const hasOnly = (mark, keys) => Object.keys(mark).every((key) => keys.includes(key));

export function withMarksAsTraces({ data, layout }) {
  const [below, above, shapes, annotations] = [new Map(), new Map(), [], []];
  const hasBars = data.some(({ type }) => type === "bar"); // which lie under every scatter trace
  for (const shape of layout.shapes ?? []) {
    const isBelow = shape.layer === "below";
    const trace = isBelow && hasBars ? null : shapeAsTrace(shape, data, layout);
    if (trace) join(isBelow ? below : above, trace);
    else shapes.push(shape);
  }
  for (const label of layout.annotations ?? []) {
    const trace = labelAsTrace(label, data, layout);
    if (trace) join(above, trace);
    else annotations.push(label);
  }
  const boxes = data.filter(isBox).map((trace) => boxAsTrace(trace, layout));
  const own = data.flatMap((trace) => (isBox(trace) ? boxInLegend(trace) : { ...trace }));
  return { data: [...below.values(), ...boxes, ...own, ...above.values()], layout: { ...layout, shapes, annotations } };
}

// Marks of one look share a trace, since each trace costs a frame some time.
function join(traces, trace) {
  const look = JSON.stringify(trace, (_, value) => (Array.isArray(value) ? [] : value));
  const earlier = traces.get(look);
  if (earlier) extend(earlier, trace);
  else traces.set(look, trace);
}

function extend(earlier, more) {
  for (const [key, value] of Object.entries(more)) {
    if (Array.isArray(value)) earlier[key].push(...value);
    else if (typeof value === "object") extend(earlier[key], value);
  }
}

// A mark's axis, and whether its places are shares of that axis. The paper is an axis only where it is the only one.
function reference(mark, letter, layout) {
  const ref = mark[`${letter}ref`] ?? letter;
  const [id, isShare] = ref === "paper" ? [letter, true] : ref.split(" ");
  const axis = axisOf(layout, id);
  if (!axis?.range || (ref === "paper" && (axis.domain || layout.grid || axisOf(layout, `${letter}2`)))) return null;
  const fromScale = (place) => (axis.type === "log" ? 10 ** place : place);
  const [start, end] = axis.range;
  const atShare = (share) => fromScale(start + (end - start) * Math.min(Math.max(share, INSIDE), 1 - INSIDE));
  return { id, isShare: Boolean(isShare), fromScale, atShare, holds: (place) => !isShare || (place >= 0 && place <= 1) };
}

// Both references, if some trace is drawn on that pair of axes.
function references(mark, data, layout) {
  const [x, y] = ["x", "y"].map((letter) => reference(mark, letter, layout));
  const isDrawnOn = data.map(axesOf).some(({ xaxis, yaxis }) => xaxis === x?.id && yaxis === y?.id);
  return isDrawnOn ? [x, y] : [];
}

function shapeAsTrace(shape, data, layout) {
  const [x, y] = references(shape, data, layout);
  if (!x || !["line", "rect"].includes(shape.type) || !hasOnly(shape, SHAPE_KEYS)) return null;
  if (![shape.x0, shape.x1].every(x.holds) || ![shape.y0, shape.y1].every(y.holds)) return null;
  const [x0, x1] = [shape.x0, shape.x1].map((place) => (x.isShare ? x.atShare(place) : place));
  const [y0, y1] = [shape.y0, shape.y1].map((place) => (y.isShare ? y.atShare(place) : place));
  const trace = { ...UNLISTED, xaxis: x.id, yaxis: y.id, mode: "lines", line: { ...shape.line } };
  if (shape.type === "line") return { ...trace, x: [x0, x1, null], y: [y0, y1, null] };
  const fill = shape.fillcolor ? { fill: "toself", fillcolor: shape.fillcolor } : {};
  return { ...trace, ...fill, x: [x0, x1, x1, x0, x0, null], y: [y0, y0, y1, y1, y0, null] };
}

function labelAsTrace(label, data, layout) {
  const [x, y] = references(label, data, layout);
  if (!x || label.showarrow !== false || !hasOnly(label, LABEL_KEYS) || label.text.includes("<br>")) return null;
  if (!label.font?.color || !x.holds(label.x) || !y.holds(label.y)) return null;
  const shifted = label.xshift ? shiftedAlong(label, layout) : label.x;
  if (shifted === null) return null;
  // With no anchor, a label on the paper leans in from the nearest edge.
  const third = ({ isShare }, place) => (isShare ? Math.min(Math.floor(3 * place), 2) : 1);
  const across = ACROSS[label.xanchor ?? Object.keys(ACROSS)[third(x, label.x)]];
  const up = UP[label.yanchor ?? Object.keys(UP)[third(y, label.y)]];
  const at = (axis, place) => (axis.isShare ? axis.atShare(place) : axis.fromScale(place));
  const textfont = Object.fromEntries(Object.entries({ shadow: "none", ...label.font }).map(([key, value]) => [key, [value]]));
  const look = { mode: "markers+text", marker: { ...PADDING }, textfont, cliponaxis: false };
  const words = { x: [at(x, shifted)], y: [at(y, label.y)], text: [label.text], textposition: [`${up} ${across}`] };
  return { ...UNLISTED, xaxis: x.id, yaxis: y.id, ...look, ...words };
}

// Where a label's shift in pixels takes it, if it stays on an axis that is as wide as the plot.
function shiftedAlong({ x, xref, xshift }, { xaxis, grid, width, margin }) {
  if (xref || xaxis.domain || grid) return null;
  const [start, end] = xaxis.range;
  const shifted = x + (xshift * (end - start)) / (width - margin.l - margin.r);
  return start < shifted && shifted < end ? shifted : null;
}

const isBox = (trace) => trace.type === "box" && Boolean(trace.x && trace.lowerfence);

// One outline for each box, with its median and its whiskers, which enclose nothing.
function boxAsTrace(trace, { boxgap = 0.3, boxgroupgap = 0.3 }) {
  const step = trace.x.length > 1 ? trace.x[1] - trace.x[0] : 1;
  const half = (trace.width ?? step * (1 - boxgap) * (1 - boxgroupgap)) / 2;
  const [x, y] = [[], []];
  for (const [index, middle] of trace.x.entries()) {
    const [lowest, q1, median, q3, highest] = ["lowerfence", "q1", "median", "q3", "upperfence"].map((part) => trace[part][index]);
    const outline = [
      [-1, q1], [0, q1], [0, lowest], [-0.5, lowest], [0.5, lowest], [0, lowest], [0, q1], [1, q1],
      [1, median], [-1, median], [1, median],
      [1, q3], [0, q3], [0, highest], [0.5, highest], [-0.5, highest], [0, highest], [0, q3], [-1, q3], [-1, q1],
    ];
    x.push(...outline.map(([side]) => middle + side * half), null);
    y.push(...outline.map(([, height]) => height), null);
  }
  const look = { mode: "lines", line: { ...trace.line, simplify: false }, fill: "toself", fillcolor: trace.fillcolor };
  return { ...UNLISTED, ...axesOf(trace), ...look, x, y };
}

function boxInLegend(trace) {
  if (trace.showlegend === false) return [];
  const marker = { symbol: "square", size: 12, color: trace.fillcolor, line: { ...trace.line } };
  return { ...UNLISTED, ...axesOf(trace), showlegend: true, name: trace.name, mode: "markers", marker, x: [null], y: [null] };
}
