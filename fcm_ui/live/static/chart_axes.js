// A chart's axes. While a slider is held they stay as they stood, so that only the data moves.
const HEADROOM = 0.6;
const [LETTER, BESIDE_TITLE] = [6.2, 100]; // px, roughly

// What stands on screen, the reader's zoom included.
export function standing(plot) {
  const axes = Object.entries(plot.layout).filter(([name]) => /^[xy]axis\d*$/.test(name));
  const { l, r, t, b } = plot._fullLayout._size; // Plotly tells its grown margins in no other way
  return { axes: structuredClone(Object.fromEntries(axes)), margin: { l, r, t, b } };
}

// Returns whether an axis now differs from what the figure asked for.
export function hold(layout, traces, stood) {
  let differs = false;
  layout.margin = { ...layout.margin, ...stood.margin };
  for (const [name, was] of Object.entries(stood.axes)) {
    const axis = layout[name];
    const isLog = was.type === "log";
    // An axis that names or counts its rows must follow them.
    if (!axis || !was.range || was.type === "category" || axis.dtick || (axis.ticktext && !isLog)) continue;
    if (axis.range) Object.assign(axis, { tickvals: was.tickvals, ticktext: was.ticktext });
    else if (was.autorange !== false) was.range = roomFor(valuesOn(name, traces, isLog), was.range);
    differs ||= String(axis.range) !== String(was.range);
    Object.assign(axis, { range: [...was.range], autorange: false, autorangeoptions: undefined });
  }
  return differs;
}

function valuesOn(name, traces, isLog) {
  const [letter, id] = [name[0], name.replace("axis", "")];
  const lines = traces.filter((trace) => trace.type === "scatter" && (trace[`${letter}axis`] ?? letter) === id);
  const values = lines.flatMap((trace) => trace[letter] ?? []).filter(Number.isFinite);
  return isLog ? values.map(Math.log10).filter(Number.isFinite) : values;
}

// An axis that fits itself to its curves gives way, in one wide step, rather than lose them.
function roomFor(values, [low, high]) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (low > high) return [low, high];
  const spare = HEADROOM * (Math.max(high, most) - Math.min(low, least));
  return [least < low ? least - spare : low, most > high ? most + spare : high];
}

// Present and a picture lay a chart out lower than it was made for. So a row's name takes one
// line, and an upright title that would reach into the chart's own takes two.
export function fitLabels(layout, height) {
  if (layout.yaxis?.ticktext) layout.yaxis.ticktext = layout.yaxis.ticktext.map((name) => String(name).replace("<br>", " "));
  const title = layout.yaxis?.title;
  const text = title?.text ?? "";
  if (text.includes("<") || LETTER * text.length <= height - BESIDE_TITLE) return;
  const fromMiddle = ({ index }) => Math.abs(index - text.length / 2);
  const [space] = [...text.matchAll(/ /g)].sort((a, b) => fromMiddle(a) - fromMiddle(b));
  if (space) title.text = `${text.slice(0, space.index)}<br>${text.slice(space.index + 1)}`;
}
