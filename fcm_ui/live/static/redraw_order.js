// While a slider is held, which charts a frame redraws. A page with many names, in its part "leads",
// the chart that each slider bears on most. That one is drawn in every frame, and the others in turn.
import { partOf } from "./current_parts.js";

const MOST_BEHIND = 3; // frames
const CATCH_UP = 100; // ms without a frame, after which the finger is taken to rest

export const redraws = { slider: null, hasNewFrame: false };
let lastRedraw = 0;
let timer;

// `behind` are the charts that show an older frame. `again` is called when those left over are due.
export function dueNow(behind, again) {
  const leads = partOf("leads")?.value;
  if (!leads) return behind;
  const name = leads[redraws.slider] ?? leads[""];
  const others = behind.filter((chart) => chart.name !== name).sort((a, b) => b.framesBehind - a.framesBehind);
  const wait = redraws.hasNewFrame ? 0 : lastRedraw + CATCH_UP - performance.now();
  clearTimeout(timer);
  if (wait > 0) {
    if (behind.length) timer = setTimeout(again, wait);
    return [];
  }
  redraws.hasNewFrame = false;
  const due = others.filter((chart, index) => index === 0 || chart.framesBehind > MOST_BEHIND);
  return [...behind.filter((chart) => chart.name === name), ...due];
}

export const noteRedraw = () => (lastRedraw = performance.now());
