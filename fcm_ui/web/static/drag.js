// While a slider is held, this asks the route for frames: one request in flight, and the newest
// values next. Only the release goes to Streamlit, and again until a page has heard it.
import { dimAll, show } from "./current_frame.js";

const ROUTE = new URL("../frame", import.meta.url);
const LAST_FRAME = 120; // ms that a release waits for the frame of its value
const PATIENCE = 1500; // ms before a release is sent again; it doubles up to four times that
const GIVE_UP = 20000; // ms, for a frame

let count = Date.now(); // so that numbers still rise when a session outlives a reload
let link = {}; // what the last run told us, and the way to Streamlit
let values = {}; // the moves that no page has heard yet
let asked; // as JSON, those of them that the route was last asked for
let flight = null;
let isDown = false; // the route, for the length of this drag
let owed = 0; // the number of the release that a page has yet to hear
let timer;

export const drag = { held: false, onRelease: () => {} };
export const isBusy = () => Boolean(flight);
export const isMoving = (name) => name in values;
// A page's frame from before the last move would pull the charts back.
export const isCurrent = (heard) => !drag.held && heard >= owed;

export function offer(name, value, held) {
  clearTimeout(timer);
  values[name] = value;
  if (held && !drag.held) isDown = false;
  drag.held = held;
  document.documentElement.classList.toggle("fcm-dragging", held);
  ask();
  if (held) return;
  const number = (owed = ++count);
  const soon = new Promise((resume) => setTimeout(resume, LAST_FRAME));
  Promise.race([flight, soon]).then(() => owed === number && !drag.held && tell());
  drag.onRelease();
}

export function go(page) {
  link.send?.({ number: ++count, values, go: page });
}

function tell(patience = PATIENCE) {
  link.send?.({ number: ++count, values: { ...values } });
  if (patience === PATIENCE) owed = count;
  timer = setTimeout(tell, patience, Math.min(2 * patience, 4 * PATIENCE));
}

function ask() {
  if (flight || isDown || !Object.keys(values).length || asked === JSON.stringify(values)) return;
  asked = JSON.stringify(values);
  const number = ++count;
  flight = fetchFrame(number).then((frame) => {
    flight = null;
    if (drag.held) ask(); // first, so that the server works while this one is drawn
    if (number < link.heard) return;
    if (frame) show(frame);
    else if (isDown) dimAll();
  });
}

async function fetchFrame(number) {
  try {
    const body = JSON.stringify({ ticket: link.ticket, number, values });
    const response = await fetch(ROUTE, { method: "POST", body, signal: AbortSignal.timeout(GIVE_UP) });
    if (response.status === 204) return null;
    if (response.ok) return await response.json();
  } catch {
    // The charts then follow on release.
  }
  isDown = true;
}

export default function ({ data, setStateValue }) {
  link = { ...data, send: (message) => setStateValue("message", message) };
  heard(data.heard);
}

export function heard(number) {
  link.heard = Math.max(link.heard ?? 0, number);
  if (!owed || number < owed || drag.held) return;
  clearTimeout(timer);
  [values, asked, owed] = [{}, undefined, 0];
}
