// What every page has, whatever it draws: terms that explain themselves, and Present.
// data: what shell/screen_data.py gathers; at, the page and its lesson; present, whether it is on; narrow, as the page last heard it.
import { arrange, offerPresent, present } from "./present.js";
import { explain, hideTerms, markTerms } from "./terms.js";

const SOON = 120; // ms from a change of the page to marking its terms
const NARROW = matchMedia("(max-width: 767px)"); // where Streamlit folds its sidebar away
const OWN = ".fcm-term, .fcm-definition, .fcm-present-bar, .hoverlayer, #js-plotly-tester";
const root = document.documentElement;
let isMarkingSoon = false;
let isWatching = false;
let heard;
let at;

function markSoon() {
  if (isMarkingSoon) return;
  isMarkingSoon = true;
  setTimeout(() => {
    isMarkingSoon = false;
    if (!root.classList.contains("fcm-dragging")) markTerms(watch);
  }, SOON);
}

const changes = new MutationObserver((records) => {
  const isOwn = (node) => (node.closest ? node : node.parentElement)?.closest(OWN);
  const isNews = ({ target, addedNodes }) => !isOwn(target) && !(addedNodes.length && [...addedNodes].every(isOwn));
  if (!records.some(isNews)) return;
  arrange();
  markSoon();
});
// A slider is built in a shadow root, and its name is all that the page sees change.
const WATCHED = { subtree: true, childList: true, characterData: true, attributeFilter: ["data-slider"] };
const watch = (node) => changes.observe(node, WATCHED);

// A drag changes the charts many times a second, and is not watched.
function followDrags() {
  if (root.classList.contains("fcm-dragging")) {
    changes.disconnect();
    hideTerms();
    return;
  }
  watch(document.body);
  arrange();
  markSoon();
}

function startWatching() {
  isWatching = true;
  watch(document.body);
  new MutationObserver(followDrags).observe(root, { attributeFilter: ["class"] });
  for (const type of ["resize", "toggle", "transitionend"]) addEventListener(type, markSoon, true);
  document.fonts.addEventListener("loadingdone", markSoon);
  addEventListener("pointerover", ({ pointerType }) => root.classList.toggle("fcm-touch", pointerType === "touch"), true);
}

// `setTriggerValue` gets ("present", "on" or "off") and ("go", a term's link).
export default function ({ data, setTriggerValue, setStateValue }) {
  if (!isWatching) startWatching();
  explain(data.terms, (href) => setTriggerValue("go", href));
  offerPresent(data, (isOn) => setTriggerValue("present", isOn ? "on" : "off"));
  // A run from before the switch was pressed must not undo that.
  if (data.present !== heard) present(Boolean(data.present));
  heard = data.present;
  // Streamlit would open a page or a lesson as far down as the one before was scrolled.
  if (at && data.at !== at) document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0);
  at = data.at;
  NARROW.onchange = () => setStateValue?.("narrow", NARROW.matches);
  if (NARROW.matches !== Boolean(data.narrow)) NARROW.onchange();
  markSoon();
}
