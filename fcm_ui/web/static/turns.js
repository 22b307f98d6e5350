// While a slider is held, which charts a frame redraws. A page with many names, in its part "leads",
// the chart that each slider bears on most. That one is drawn in every frame, and the others in turn.
import { partOf } from "./current_frame.js";

const MOST_BEHIND = 3; // frames
const CATCH_UP = 50; // ms without a frame, after which the finger is taken to rest

export const turns = { slider: null, hasNewFrame: false };
let lastTurn = 0;
let timer;

// `behind` are the charts that show an older frame. `again` is called when those left over are due.
export function inTurn(behind, again) {
  const leads = partOf("leads")?.value;
  if (!leads) return behind;
  const name = leads[turns.slider] ?? leads[""];
  const others = behind.filter((chart) => chart.name !== name).sort((a, b) => b.framesBehind - a.framesBehind);
  const wait = turns.hasNewFrame ? 0 : lastTurn + CATCH_UP - performance.now();
  clearTimeout(timer);
  if (wait > 0) {
    if (behind.length) timer = setTimeout(again, wait);
    return [];
  }
  turns.hasNewFrame = false;
  const due = others.filter((chart, index) => index === 0 || chart.framesBehind > MOST_BEHIND);
  return [...behind.filter((chart) => chart.name === name), ...due];
}

export const endTurn = () => (lastTurn = performance.now());
