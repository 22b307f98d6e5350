// The sliders' one line to the server: one request in flight, and the newest value next.
const PATIENCE = 2000; // ms, after which a run is taken to have ended without a word
let count = Date.now();
let flying = null;
let waiting = null;
let patience = PATIENCE;
let timer;

export const isBusy = () => Boolean(flying || waiting);

// `send` delivers the move to the server.
export function offer(value, held, send) {
  waiting = { value, held, send };
  // A release cuts a run short, unless that run is already drawing its value.
  const isAwaited = flying?.send === send && String(flying.value) === String(value);
  if (!flying || (!held && !isAwaited)) next();
}

export function answered(number) {
  if (!flying || number < flying.number) return;
  patience = PATIENCE;
  next();
}

function next() {
  clearTimeout(timer);
  const move = waiting;
  flying = waiting = null;
  if (!move) return;
  const number = ++count;
  if (move.held) {
    flying = { ...move, number };
    timer = setTimeout(next, patience);
    patience = Math.min(2 * patience, 8 * PATIENCE);
  }
  move.send({ value: move.value, held: move.held, number });
}
