// A press on a button waits until the page has the slider's last value, such as one just typed.
// Sent together, the button would act on the old value: Streamlit calls its callback first.
const BUTTONS = "[data-testid=stButton] button";
const DOWNLOADS = "[data-testid=stDownloadButton] button, [class*=st-key-pictures-]";
const PATIENCE = 5000; // ms, after which a button is pressed all the same
const held = new Set();
let isTypedLately = false;
let onTyped = () => {};

export const noteTyped = () => onTyped();

const isIdle = () => document.querySelector("[data-test-script-state=notRunning]");
const until = (isReady) =>
  new Promise((resume) => {
    const timer = setInterval(() => isReady() && (clearInterval(timer), resume()), 10);
  });

// A touch on a button need not take the focus from a box, which keeps its value until then.
function leaveTypedBox() {
  const box = document.activeElement?.shadowRoot?.activeElement;
  if (box?.type === "number") box.blur();
}

export function holdClicks(isOwed) {
  // A download is made by the end of a run, so it waits for that.
  const isTaken = () => !isOwed() && isIdle();
  const onClick = async (event) => {
    const isDownload = event.target.closest(DOWNLOADS);
    if (!isDownload && !event.target.closest(BUTTONS)) return;
    leaveTypedBox();
    const button = event.composedPath().find((node) => node.localName === "button");
    if (!button || !event.isTrusted || !(isOwed() || (isDownload && isTypedLately))) return;
    event.stopPropagation();
    if (held.has(button)) return;
    held.add(button);
    const latest = performance.now() + PATIENCE;
    await until(isDownload ? isTaken : () => !isOwed() || performance.now() > latest);
    held.delete(button);
    button.click();
  };
  addEventListener("click", onClick, true);
  onTyped = async () => {
    isTypedLately = true;
    await until(isTaken);
    isTypedLately = false;
  };
}
