// The frames that publishing/stored_frames.py wrote. A point has the place of each slider's stop.
import { given } from "../../export/offline/mounting.js";

const NEAR = 2; // stops on either side that are loaded ahead
const { frames } = given("site");
const loaded = new Map();
const bytes = (...pieces) => Uint8Array.from(pieces.map((base64) => atob(base64)).join(""), (letter) => letter.charCodeAt(0));

function fromFile(point) {
  const script = document.createElement("script");
  script.src = `frames/${[frames.stem, ...point].join(".")}.js?${frames.version}`;
  const ended = new Promise((end) => document.head.append(Object.assign(script, { onload: end, onerror: end })));
  return ended.then(() => {
    script.remove();
    if (!script.dataset.frames) throw new Error(`${script.src} did not load`);
    return bytes(frames.head, script.dataset.frames);
  });
}

function load(point) {
  const key = String(point);
  if (!loaded.has(key)) {
    const text = fromFile(point)
      .then((packed) => new Response(new Response(packed).body.pipeThrough(new DecompressionStream("deflate"))).text())
      .then((lines) => lines.slice(lines.indexOf("\n") + 1)); // the first is the page's sample
    text.catch(() => loaded.delete(key)); // so that it is asked for again
    loaded.set(key, text);
  }
  return loaded.get(key);
}

// Parsed anew each time, since Plotly writes into what it is given.
export async function frameAt(point, onPhone) {
  return frames ? JSON.parse(await load(point)).at(onPhone ? -1 : 0) : {};
}

// `sizes` has the number of stops of each slider, or 0 for one that cannot move now.
export function loadAround(point, sizes) {
  sizes.forEach((size, slider) => {
    for (let at = point[slider] - NEAR; at <= point[slider] + NEAR; at++) {
      if (at >= 0 && at < size) load(point.with(slider, at));
    }
  });
}
