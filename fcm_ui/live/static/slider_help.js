// A slider's help. The pointer or the focus opens it, the pointer may move onto it, and Escape closes it.
const HEADER = 60; // px at the top of the window, which a menu may cover

export function offerHelp(button, help) {
  let isOpen;
  const close = () => {
    isOpen?.abort();
    help.hidden = true;
  };
  const onKey = (event) => {
    if (event.key !== "Escape" || !help.offsetWidth) return;
    event.stopImmediatePropagation();
    close();
  };
  const open = () => {
    if (!help.hidden) return;
    help.hidden = false;
    // Above, where there is room, so that it does not lie in the way to the thumb.
    help.classList.toggle("above", button.getBoundingClientRect().top - help.offsetHeight > HEADER);
    isOpen = new AbortController();
    addEventListener("keydown", onKey, { capture: true, signal: isOpen.signal });
  };
  const leave = ({ relatedTarget }) => [button, help].includes(relatedTarget) || button.matches(":focus") || close();
  Object.assign(button, { onpointerenter: open, onfocus: open, onclick: open, onpointerleave: leave, onblur: close });
  help.onpointerleave = leave;
}
