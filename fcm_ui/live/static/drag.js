// While a slider is held, this asks the route for frames: one request in flight, and the newest
// values next. Only the release goes to Streamlit, and again until a page has heard it.
// A published page has neither, and connects its stored frames and its address in their place.
import { noteMove } from "./announcing.js";
import { dimAll, show } from "./current_parts.js";
import { holdClicks } from "./held_clicks.js";

const LAST_FRAME = 120; // ms that a release waits for the frame of its value
const PATIENCE = 1500; // ms before a release is sent again; it doubles up to four times that
const GIVE_UP = 20000; // ms, for a frame

let count = Date.now(); // so that numbers still rise when a session outlives a reload
let link = {}; // what the last run told us, the way to frames, and the way to the page
let values = {}; // the moves that no page has heard yet
let asked; // as JSON, those of them that the route was last asked for
let flight = null;
let isDown = false; // the route, for the length of this drag
let owed = 0; // the number of the release that a page has yet to hear
let timer;
let opened; // the id of the last link that a page asked us to open

export const drag = { held: false, onRelease: () => {} };
export const isBusy = () => Boolean(flight);
export const isMoving = (name) => name in values;
// A page's frame from before the last move would pull the charts back.
export const isCurrent = (heard) => !drag.held && heard >= owed;

export function offer(name, value, held) {
  clearTimeout(timer);
  values[name] = value;
  noteMove();
  if (held && !drag.held) isDown = false;
  drag.held = held;
  document.documentElement.classList.toggle("fcm-dragging", held);
  ask();
  if (held) return;
  const number = ++count;
  owed = number;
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
  flight = frameFor(number).then((frame) => {
    flight = null;
    if (drag.held) ask(); // first, so that the server works while this one is drawn
    if (number < link.heard) return;
    if (frame) show(frame);
    else if (isDown) dimAll();
  });
}

// Nothing comes for a move that was overtaken.
async function frameFor(number) {
  try {
    return await link.frame({ ...values }, number);
  } catch {
    isDown = true; // the charts then follow on release
  }
}

async function post(path, question) {
  const request = { method: "POST", body: JSON.stringify({ ticket: link.ticket, ...question }), signal: AbortSignal.timeout(GIVE_UP) };
  const response = await fetch(new URL(`../../../${path}`, import.meta.url), request);
  if (!response.ok) throw new Error(response.statusText);
  return response.status === 204 ? null : response.json();
}

const fromRoute = (values, number) => post("frame", { number, values });

// Nothing comes unless the page's last run made a chart of this content.
export const tableFromRoute = (name, content) => post("table", { name, content }).catch(() => null);

// frame(values) promises their frame. send(message) takes a release, and must lead to heard().
export function connect(ways) {
  link = ways;
}

export default function ({ data, setStateValue }) {
  if (!link.send) holdClicks(() => owed > 0);
  connect({ ...data, frame: fromRoute, send: (message) => setStateValue("message", message) });
  heard(data.heard);
  if (!data.open || data.open.id === opened) return;
  // One step of the history, which Streamlit follows as it does Forward.
  opened = data.open.id;
  history.pushState({}, "", data.open.address);
  dispatchEvent(new PopStateEvent("popstate"));
}

export function heard(number) {
  link.heard = Math.max(link.heard ?? 0, number);
  if (!owed || number < owed || drag.held) return;
  clearTimeout(timer);
  [values, asked, owed] = [{}, undefined, 0];
}
