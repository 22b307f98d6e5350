// A press on a button waits until a run has made that button anew with the sliders' last values,
// such as one just typed. Until then, its callback or its download is that of the run before.
const BUTTONS = "[data-testid=stButton], [data-testid=stDownloadButton], [class*=st-key-pictures-]";
const held = new Set();
let isTypedLately = false; // until the run that took the value has ended
let isOwed = () => false;

const isIdle = () => document.querySelector("[data-test-script-state=notRunning]");
const until = (isReady) =>
  new Promise((resume) => {
    const timer = setInterval(() => {
      if (!isReady()) return;
      clearInterval(timer);
      resume();
    }, 10);
  });

export async function noteTyped() {
  isTypedLately = true;
  await until(() => !isOwed() && isIdle());
  isTypedLately = false;
}

async function onClick(event) {
  const place = event.target.closest(BUTTONS);
  const button = event.composedPath().find((node) => node.localName === "button");
  if (!place || !button || !event.isTrusted) return;
  // A touch on a button need not take the focus from a box, which keeps its value until then.
  const box = document.activeElement?.shadowRoot?.activeElement;
  if (box?.type === "number") box.blur();
  if (!isOwed() && !isTypedLately) return;
  event.stopPropagation();
  if (held.has(button)) return;
  held.add(button);
  await until(() => !place.isConnected || !(isOwed() || place.closest("[data-stale=true]")));
  held.delete(button);
  button.click();
}

// `owes` tells whether the page has yet to hear a slider's last value.
export function holdClicks(owes) {
  isOwed = owes;
  addEventListener("click", onClick, true);
}
