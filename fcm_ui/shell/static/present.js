// Present: the page's title, sentence, main charts and sliders fill the window, in large type.
// Nothing is moved or made again. What stays gets its cell in a grid, the elements around it give
// up their boxes, and present.css hides the rest. A page with no chart only gets the large type.
const COLUMNS = 60;
const BESIDE = 24; // of those, for a lesson's long explanation
const SIDE_BY_SIDE = 3; // charts, at most
const LESSON = ".st-key-lesson_banner, .fcm-lesson";
const ALWAYS = "[data-testid=stAlert], [data-testid=stException], [data-testid=stSpinner], [data-name=limit]:not(:empty)";
const ENTER = { textContent: "Present", title: "Large type for a projector, and only what matters" };
const LEAVE = { textContent: "Leave Present", title: "Back to the whole page (Escape)" };
const root = document.documentElement;
const all = (selector) => [...document.querySelectorAll(selector)];
const named = (name) => all(`[data-name="${name}"]`);

let page;
let slide = { charts: [], controls: [] };
let shown = 0; // which of the page's views is on show
let bar;
let announce;
let cells = new Map(); // each element's role and its place

export const isPresenting = () => root.classList.contains("fcm-present");

export function present(isOn) {
  root.classList.toggle("fcm-present", isOn);
  if (bar) Object.assign(bar.lastChild, isOn ? LEAVE : ENTER);
  shown = 0;
  arrange();
}

// Adds the switch. `onSwitch` is told when the reader has used it.
export function offerPresent(data, onSwitch) {
  if (data.page !== page) shown = 0;
  [page, slide, announce] = [data.page, data.slide, onSwitch];
  bar ??= newBar();
  const home = document.querySelector(".stApp") ?? document.body; // whose colours it takes
  if (bar.parentNode !== home) home.append(bar);
  arrange();
}

function newBar() {
  const button = (textContent, title, onclick) =>
    Object.assign(document.createElement("button"), { type: "button", textContent, title, onclick });
  const flip = () => {
    present(!isPresenting());
    announce(isPresenting());
  };
  const step = (by) => {
    shown += by;
    arrange();
  };
  const made = Object.assign(document.createElement("div"), { className: "fcm-present-bar" });
  made.append(
    button("Next chart", "Show the page's other charts in turn (Page Down)", () => step(1)),
    button(ENTER.textContent, ENTER.title, flip),
  );
  addEventListener("keydown", ({ key, defaultPrevented }) => {
    const isTaken = defaultPrevented || document.querySelector("dialog[open]"); // what is open closes first
    if (key === "Escape" && isPresenting() && !isTaken) flip();
  });
  addEventListener("keydown", (event) => {
    const by = { PageDown: 1, PageUp: -1 }[event.key]; // which a presenter's remote sends
    const [focused] = event.composedPath();
    if (!by || !isPresenting() || focused.matches?.("textarea, select")) return;
    const hasOthers = !made.firstChild.hidden;
    // A slider keeps the focus after a drag, and would take the key as a large step.
    if (hasOthers || focused.type === "range") event.preventDefault();
    if (hasOthers) step(by);
  });
  return made;
}

// The main charts together, and then each of the others alone.
function views() {
  if (all(".st-key-lesson_question").length) return []; // whose words and answers must stay
  const panels = all('[class*="st-key-panel-"]'); // containers of text, which stand in for charts
  if (panels.length) return innerWidth < innerHeight ? panels.map((one) => [one]) : [panels];
  const charts = all(".fcm-chart, .st-key-stepper, .fcm-passage, .fcm-text.table").filter((chart) => !chart.closest("details:not([open])"));
  const nameOf = (chart) => chart.dataset.name ?? "stepper";
  const isWide = (chart) => chart.chart?.hasPanels;
  let main = slide.charts.flatMap((name) => charts.filter((chart) => nameOf(chart) === name)).slice(0, SIDE_BY_SIDE);
  if (!main.length) main = charts.filter((chart) => chart.chart && nameOf(chart) !== "own-diagram").slice(0, 1);
  if (main.some(isWide) || all(".fcm-text.long").length || innerWidth < innerHeight) main = main.slice(0, 1);
  return main.length ? [main, ...charts.filter((chart) => !main.includes(chart)).map((chart) => [chart])] : [];
}

function layOut(charts) {
  const lesson = all(LESSON);
  const beside = innerWidth > innerHeight ? lesson.find((one) => one.querySelector(".long")) : null;
  const words = lesson.length ? lesson.filter((one) => one !== beside) : [...all("h1").slice(0, 1), ...named("sentence"), ...named("rivals")];
  const controls = [...new Set(slide.controls.flatMap((name) => all(`[data-slider="${name}"], .st-key-${name}`)))];
  const notices = all(ALWAYS).filter((notice) => !notice.closest("details"));
  const rows = [
    ...[...words, ...notices].map((one) => ["words", [one]]),
    ["chart", charts],
    ...(innerWidth < innerHeight ? controls.map((one) => [one]) : [controls]).map((some) => ["control", some]),
  ];
  const laid = new Map(all("[data-testid=stHeader], .fcm-menu").map((menu) => [menu, ["menu"]]));
  rows.forEach(([role, some], row) => {
    const left = beside && role !== "control" ? BESIDE : 0;
    const edge = (index) => 1 + left + Math.round(((COLUMNS - left) * index) / some.length);
    if (beside && role === "chart") laid.set(beside, ["words", `1 / 1 / ${row + 2} / ${BESIDE}`]);
    for (const [index, one] of some.entries()) {
      laid.set(one, [role, `${row + 1} / ${edge(index)} / ${row + 2} / ${edge(index + 1)}`]);
    }
  });
  const top = bar.parentNode;
  for (const kept of [...laid.keys()]) {
    for (let around = kept.parentElement; around && around !== top; around = around.parentElement) {
      if (!laid.has(around)) laid.set(around, ["around"]);
    }
  }
  return laid.set(top, ["slide", rows.map(([role]) => (role === "chart" ? "minmax(13rem, 1fr)" : "auto")).join(" ")]);
}

// Called whenever the page has changed.
export function arrange() {
  if (!bar) return;
  const found = isPresenting() ? views() : [];
  const laid = found.length ? layOut(found.at(shown % found.length)) : new Map();
  bar.firstChild.hidden = found.length < 2;
  for (const element of cells.keys()) {
    if (laid.has(element)) continue;
    delete element.dataset.present;
    element.style.removeProperty("--cell");
  }
  for (const [element, [role, cell]] of laid) {
    if (element.dataset.present !== role) element.dataset.present = role;
    if (cell && element.style.getPropertyValue("--cell") !== cell) element.style.setProperty("--cell", cell);
  }
  cells = laid;
}
