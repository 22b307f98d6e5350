// A drag's frame through Plotly.animate, which takes a fraction of a full draw's time.
// It moves the points of scatter and bar traces, and leaves all else as it was last drawn in full.
import { axesOf, axisOf, withMarksAsTraces } from "./chart_marks.js";

const POINTS = ["x", "y", "base", "text", "textposition", "customdata", "hovertext"];
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };

// The figure in a form that can be moved, or null if it has none. `fixed` is all in it that
// cannot move: a frame may be animated only from one whose `fixed` is the same.
export function movable(figure) {
  const { data, layout } = withMarksAsTraces(figure);
  if (!data.length || !data.every((trace) => canMove(trace, layout))) return null;
  return { data, layout, fixed: JSON.stringify([layout, data.map((trace) => fixedIn(trace, layout))]) };
}

function canMove(trace, layout) {
  const axes = Object.values(axesOf(trace)).map((id) => axisOf(layout, id));
  if (!axes.every((axis) => axis?.range && !axis.autorange && !axis.scaleanchor)) return false;
  // Only a full draw fits the texts of such bars.
  if (trace.type === "bar") return !layout.uniformtext && !["stack", "relative"].includes(layout.barmode);
  return trace.type === "scatter" && Boolean(trace.mode);
}

function movingIn(trace, layout) {
  const keys = POINTS.filter((key) => Array.isArray(trace[key]) && trace[key].length);
  const isListed = layout.showlegend !== false && trace.showlegend !== false;
  if ("name" in trace && !isListed) keys.push("name");
  return Object.fromEntries(keys.map((key) => [key, trace[key]]));
}

function fixedIn(trace, layout) {
  // A bar that is new would get no colour.
  const standIn = ([key, value]) => [key, trace.type === "bar" && Array.isArray(value) ? value.length : "moves"];
  return { ...trace, ...Object.fromEntries(Object.entries(movingIn(trace, layout)).map(standIn)) };
}

// The points have moved before the next task. The promise is kept when the screen is next refreshed.
export const move = (plot, { data, layout }) => Plotly.animate(plot, { data: data.map((trace) => movingIn(trace, layout)) }, AT_ONCE);
