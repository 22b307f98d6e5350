// The sliders' one line to the server: one request in flight, and the newest value next.
const PATIENCE = 2000; // ms, after which a run is taken to have ended without a word
let count = Date.now();
let sent = null;
let flying = false;
let waiting = null;
let patience = PATIENCE;
let timer;

// held: a finger is down. final: once it has lifted, the first move that carried its last value.
// finish: draws what the drag's last figures allow, before the release's run takes the browser's time.
export const drag = { held: false, final: 0, finish: async () => {} };
export const isBusy = () => flying;

// `send` delivers the move to the server.
export function offer(value, held, send) {
  waiting = { value, held, send };
  const isSent = sent?.held && sent.send === send && String(sent.value) === String(value);
  Object.assign(drag, { held, final: isSent ? sent.number : count + 1 });
  document.documentElement.classList.toggle("fcm-dragging", held);
  // A release cuts a run short, unless that run is already drawing its value.
  if (!held && !isSent) next();
  else if (!flying) proceed();
}

function proceed() {
  const move = waiting;
  if (!move || move.held) return next();
  drag.finish().finally(() => waiting === move && next());
}

export function answered(number) {
  if (!flying || number < sent.number) return;
  patience = PATIENCE;
  proceed();
}

function next() {
  clearTimeout(timer);
  flying = Boolean(waiting?.held);
  if (!waiting) return;
  [sent, waiting] = [{ ...waiting, number: ++count }, null];
  if (flying) {
    timer = setTimeout(next, patience);
    patience = Math.min(2 * patience, 8 * PATIENCE);
  }
  const { send, ...move } = sent;
  send(move);
}
