// A glossary term's first use in running text opens its sentence, by hover, tap or keyboard.
// Streamlit owns that text, so it is left as it is: a clear button lies over the word.
// A chart's terms are not marked, but listed under its "How to read this".

// Titles, charts, tables, controls, formulas and a user's own text.
const SKIPPED = `h1, h2, h3, h4, h5, h6, svg, .fcm-chart, table, a, button, label, summary, select, textarea, code, pre, script, style,
  nav, header, aside, dialog, [role=tooltip], [role=listbox], [role=combobox], [role=img], [role=radiogroup], [data-testid=stSidebar],
  [data-testid=stProgress], [data-slider], .katex, math, .plain, .marked, .fcm-definition, [id^=unseen], [class*=st-key-unseen]`;
const RUNNING_TEXT = "p, li";
const LESSON = ".st-key-lesson_banner, .fcm-lesson"; // whose first paragraph is its title
const HOSTS = [".fcm-text", ".stElementContainer", "div"];
const [MOST_ON_SCREEN, MOST_IN_PARAGRAPH] = [8, 4]; // marks
const PROBE = 100; // px: the size of a button while it is measured
const LINGER = 250; // ms for the pointer to get from the word to its link
const EDGE = 8; // px

let terms = [];
let byForm = new Map();
let pattern;
let follow;
const marks = new Map(); // by the term's name
let box;
let opener; // the mark whose sentence is open
let isHeld = false; // by a click, a tap or a key, so that it stays when the pointer leaves
let timer;

// `onLink` gets the address of a link that is followed.
export function explain(glossary, onLink) {
  [terms, follow, byForm] = [glossary, onLink, new Map()];
  const add = (form, term) => {
    byForm.set(form, term);
    if (form.length > 2) byForm.set(form.replace(/^[a-z]/, (letter) => letter.toUpperCase()), term);
  };
  for (const term of terms) {
    for (const form of term.forms) add(form, term);
    for (const phrase of term.unless) add(phrase, null);
  }
  const spelled = (form) => form.replace(/[*()^.+?]/g, "\\$&").replaceAll(" ", "\\s");
  const longestFirst = [...byForm.keys()].sort((a, b) => b.length - a.length).map(spelled);
  pattern = new RegExp(`(?<![\\p{L}\\p{N}_./-])(?:${longestFirst.join("|")})(?![\\p{L}\\p{N}_*-]|\\.\\p{L})`, "gu");
}

const usesIn = (text) => [...text.matchAll(pattern)].map((use) => [byForm.get(use[0].replace(/\s/g, " ")), use]).filter(([term]) => term);

addEventListener("fcm-terms-wanted", ({ detail: { text, add } }) => {
  if (terms.length) for (const term of new Set(usesIn(text).map(([term]) => term))) add(term.name, term.sentence);
});

function* textsIn(node, onShadow) {
  for (const child of node.childNodes) {
    if (child.nodeType === Node.TEXT_NODE) yield child;
    else if (child.matches && !child.matches(SKIPPED)) {
      if (child.shadowRoot) onShadow(child.shadowRoot);
      yield* textsIn(child.shadowRoot ?? child, onShadow);
    }
  }
}

// How far an element's page has been scrolled, be it the window or a part of it that scrolls.
const scrolled = (element) => (element ? element.scrollTop + scrolled(element.parentElement ?? element.getRootNode().host) : 0);

function firstUses(onShadow) {
  const uses = new Map();
  const sharing = (key, value) => [...uses.values()].filter((use) => use[key] === value).length;
  if (!terms.length) return uses;
  for (const text of textsIn(document.body, onShadow)) {
    const parent = text.parentElement;
    const paragraph = parent?.closest(RUNNING_TEXT);
    if (!paragraph || parent.closest("details:not([open])")) continue;
    if (paragraph === parent.closest(LESSON)?.querySelector("p")) continue;
    for (const [term, { 0: words, index }] of usesIn(text.data)) {
      if (uses.has(term.name)) continue;
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + words.length);
      const rect = [...range.getClientRects()].sort((a, b) => b.width - a.width)[0];
      if (!rect?.width) continue;
      const screen = Math.floor((rect.top + scrolled(parent)) / innerHeight);
      const hasRoom = sharing("screen", screen) < MOST_ON_SCREEN && sharing("paragraph", paragraph) < MOST_IN_PARAGRAPH;
      if (hasRoom) uses.set(term.name, { term, rect, parent, paragraph, screen });
    }
  }
  return uses;
}

// A mark lives beside its word, so that it scrolls with it and comes next for the keyboard.
function hostOf(parent) {
  const outside = parent.getRootNode().host ?? parent;
  return HOSTS.map((selector) => outside.closest(selector)).find(Boolean) ?? outside;
}

// `onShadow` gets each shadow root that is read.
export function markTerms(onShadow) {
  const uses = firstUses(onShadow);
  for (const [name, mark] of marks) {
    if (uses.has(name)) continue;
    if (mark === opener) close();
    mark.remove();
    marks.delete(name);
  }
  const last = new Map();
  for (const [name, { term, parent }] of uses) {
    if (!marks.has(name)) marks.set(name, newMark(name));
    const [mark, host] = [marks.get(name), hostOf(parent)];
    if (mark.parentNode !== host) last.has(host) ? last.get(host).after(mark) : host.append(mark);
    last.set(host, mark);
    Object.assign(mark, { term, hidden: false });
    mark.style.cssText = `left:0;top:0;width:${PROBE}px`;
  }
  // All are measured before any is moved, which spares the browser a layout for each.
  const measured = [...uses].map(([name, use]) => [marks.get(name), marks.get(name).getBoundingClientRect(), use]);
  for (const [mark, origin, { rect }] of measured) {
    const px = (length) => `${(length * PROBE) / (origin.width || PROBE)}px`; // Present zooms some parts
    const [left, top] = [rect.left - origin.left, rect.top - origin.top];
    Object.assign(mark.style, { left: px(left), top: px(top), width: px(rect.width), height: px(rect.height) });
  }
  if (opener) placeBox();
}

// While a slider is held the words move, and no time is spent on following them.
export function hideTerms() {
  for (const mark of marks.values()) mark.hidden ||= true;
  close();
}

function newMark(name) {
  const mark = Object.assign(document.createElement("button"), { type: "button", className: "fcm-term" });
  Object.assign(mark, { ariaLabel: `Explain: ${name}`, ariaExpanded: false });
  mark.dataset.term = name;
  mark.onpointerenter = ({ pointerType }) => pointerType === "mouse" && (mark === opener ? clearTimeout(timer) : open(mark));
  mark.onpointerleave = closeSoon;
  mark.onfocus = () => mark.matches(":focus-visible") && open(mark);
  mark.onblur = ({ relatedTarget }) => mark === opener && !box.contains(relatedTarget) && !box.matches(":hover") && close();
  mark.onclick = ({ detail }) => {
    if (mark === opener && isHeld && detail) return close();
    open(mark);
    isHeld = true;
    if (!detail) box.querySelector("a")?.focus(); // by the keyboard
  };
  return mark;
}

function newBox() {
  const made = Object.assign(document.createElement("div"), { className: "fcm-definition", id: "fcm-definition", role: "note" });
  made.onpointerenter = () => clearTimeout(timer);
  made.onpointerleave = closeSoon;
  addEventListener("pointerdown", ({ target }) => target === opener || made.contains(target) || close(), true);
  addEventListener("scroll", () => opener && placeBox(), true);
  const leave = (event) => {
    const isInside = made.contains(document.activeElement);
    if (!opener || !(event.key === "Escape" || (event.key === "Tab" && isInside))) return;
    if (isInside) opener.focus(); // and Tab goes on from there
    if (event.key === "Escape") event.stopImmediatePropagation();
    close();
  };
  addEventListener("keydown", leave, true);
  return made;
}

function open(mark) {
  close();
  const { name, sentence, link } = mark.term;
  const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  box ??= newBox();
  box.replaceChildren(element("strong", name), element("p", sentence));
  if (link) {
    const onclick = (event) => {
      event.preventDefault();
      event.stopPropagation();
      close();
      follow(link[1]);
    };
    box.append(Object.assign(element("a", link[0]), { href: link[1], onclick }));
  }
  const look = getComputedStyle(mark);
  Object.assign(box.style, { color: look.color, fontFamily: look.fontFamily, backgroundColor: backgroundOf(mark) });
  (document.fullscreenElement ?? document.body).append(box);
  opener = Object.assign(mark, { ariaExpanded: true });
  mark.setAttribute("aria-describedby", box.id);
  placeBox();
}

function backgroundOf(element) {
  const colour = element ? getComputedStyle(element).backgroundColor : "Canvas";
  return /^(rgba|color\(.*\/)/.test(colour) ? backgroundOf(element.parentElement) : colour;
}

function placeBox() {
  const [word, { offsetWidth: width, offsetHeight: height }] = [opener.getBoundingClientRect(), box];
  const isBelow = word.bottom + height + EDGE < innerHeight;
  box.style.left = `${Math.max(EDGE, Math.min(word.left, document.documentElement.clientWidth - width - EDGE))}px`;
  box.style.top = `${isBelow ? word.bottom + EDGE / 2 : word.top - height - EDGE / 2}px`;
}

function closeSoon() {
  if (!isHeld) timer = setTimeout(close, LINGER);
}

function close() {
  clearTimeout(timer);
  if (!opener) return;
  opener.ariaExpanded = false;
  opener.removeAttribute("aria-describedby");
  [opener, isHeld] = [null, false];
  box.remove();
}
