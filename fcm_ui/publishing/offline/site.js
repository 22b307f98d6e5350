// A published page. Its address holds its state, as on the dashboard, and stored frames answer its sliders.
import { dimAll, show } from "../../live/static/current_parts.js";
import { connect, drag, heard, isCurrent } from "../../live/static/drag.js";
import { keep, recalled } from "../../live/static/storage.js";
import { frameAt, loadAround } from "./frame_files.js";
import { fileMeant, followLinks, offerTheLab, open } from "./links.js";
import { dataOf, fontLoaded, given, mount, partsOfKind } from "../../export/offline/mounting.js";
import { listChapters, noteSeen, tickLessons } from "./reader.js";
import { suitAStrictHost } from "./strict_host.js";

const site = given("site");
const course = window.fcmCourse;
const root = document.documentElement;
const narrow = matchMedia("(max-width: 767px)");
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const sliders = [...partsOfKind("slider")].map(dataOf);
const notice = document.getElementById("notice");
const themeSwitch = document.getElementById("theme");
let query = new URLSearchParams(location.search);
const values = {}; // of the sliders, at rest
let turn = 0; // so that a slow frame does not land after a later one

const pointOf = (at) => sliders.map(({ name, stops }) => stops.indexOf(at[name]));
const moved = () => Object.fromEntries(sliders.filter(({ name, value }) => values[name] !== value).map(({ name }) => [name, values[name]]));
const say = (text) => Object.assign(notice, { textContent: text, hidden: !text });

// Sets the sliders from the address. Returns what a reader should know of that.
function readAddress() {
  query = new URLSearchParams(location.search);
  const notes = [];
  for (const { name, label, stops, value } of sliders) {
    const asked = query.get(name) ? Number(query.get(name)) : value;
    values[name] = stops.reduce((best, stop) => (Math.abs(stop - asked) < Math.abs(best - asked) ? stop : best), value);
    if (values[name] !== asked) notes.push(`${label} has no stop at “${query.get(name).slice(0, 20)}” here, so it is at ${values[name]}.`);
  }
  const lesson = query.get("lesson");
  if (lesson && lesson !== site.query.lesson) notes.push(`This course has no lesson “${lesson.slice(0, 60)}”. Start lists those that it has.`);
  const isUnheard = (name) => !(name in values) && !["present", "lesson", "variant"].includes(name) && query.get(name) !== site.query[name];
  const others = course.settings.filter((name) => query.has(name) && isUnheard(name));
  if (others.length) notes.push(`The link's ${others.join(" and ")} cannot be set here: that needs the full lab.`);
  return notes.join(" ");
}

function writeAddress(changes, how = "pushState") {
  const before = String(query);
  for (const [name, value] of Object.entries(changes)) value === undefined ? query.delete(name) : query.set(name, value);
  try {
    if (String(query) !== before) history[how](null, "", String(query) ? `?${query}` : location.pathname);
  } catch {
    // A sandboxed frame may not, and the page works without.
  }
}

// An explanation that gains a line must not push the slider from under the finger.
function holdExplanation() {
  const words = document.querySelector(".fcm-lesson [data-part]");
  if (words) words.style.height = drag.held ? words.style.height || `${words.offsetHeight}px` : "";
}

async function frameFor(moves) {
  holdExplanation();
  const point = pointOf({ ...values, ...moves });
  const frame = frameAt(point, narrow.matches);
  loadAround(point, sliders.map(({ name, stops }) => (name in moves ? stops.length : 0)));
  return frame;
}

async function rest(note, number) {
  const own = ++turn;
  const frame = await frameFor({}).catch(() => null);
  if (own !== turn || (number && !isCurrent(number))) return;
  say(frame ? note : "The charts did not load. Check the connection, and that the site's folder “frames” is whole.");
  if (!frame) return dimAll(); // and drag.js sends the release again
  if (number) heard(number);
  show(frame);
  loadAround(pointOf(values), sliders.map(({ stops }) => stops.length));
}

function release({ number, values: moves, go }) {
  if (go !== undefined) return open(`/${go}`);
  Object.assign(values, moves);
  const away = moved();
  writeAddress(Object.fromEntries(course.settings.filter((name) => name !== "present").map((name) => [name, away[name]])));
  rest("", number);
}

function trigger(name, value) {
  if (name === "go") return open(value);
  if (name === "done") return noteSeen(site.query.lesson);
  if (name !== "present") return offerTheLab();
  writeAddress({ present: value === "on" ? "on" : undefined });
  mountAll(); // so that Back is then a change
}

function mountAll() {
  const theme = query.get("theme") ?? recalled("theme");
  themeSwitch.ariaPressed = root.classList.toggle("dark", theme ? theme === "dark" : prefersDark.matches);
  for (const part of partsOfKind()) {
    const more = {
      place: () => ({ config: course.toolbar }),
      slider: () => ({ value: values[dataOf(part).name], inline: narrow.matches && part.matches(".sliders > *") }),
      screen: () => ({ present: query.get("present") === "on", narrow: narrow.matches, terms: dataOf(part).terms ? course.terms : [] }),
    }[part.dataset.part];
    mount(part, more?.(), trigger);
  }
}

function arrive() {
  const note = readAddress();
  mountAll();
  for (const verdict of document.querySelectorAll("[data-answer]")) verdict.hidden = verdict.dataset.answer !== query.get("answer");
  return rest(note);
}

themeSwitch.onclick = () => {
  const theme = root.classList.contains("dark") ? "light" : "dark";
  keep("theme", theme);
  writeAddress({ theme }, "replaceState");
  mountAll();
};
// By the click, which Enter makes too, since a sandboxed frame may submit no form.
document.getElementById("show-me")?.addEventListener("click", (event) => {
  event.preventDefault();
  noteSeen(site.query.lesson);
  open(`/${site.view}?${new URLSearchParams(new FormData(event.currentTarget.form))}`);
});
document.querySelector("#lab button").onclick = () => document.getElementById("lab").close();
addEventListener("popstate", arrive);
narrow.onchange = () => {
  mountAll();
  rest("");
};
prefersDark.onchange = mountAll;

function start() {
  say("");
  suitAStrictHost(course.plotlyStyles, say);
  listChapters(site.query.lesson);
  readAddress();
  connect({ frame: frameFor, send: release });
  followLinks(moved);
  if (site.isReading) noteSeen(site.query.lesson);
  addEventListener("pageshow", () => tickLessons(!site.query.lesson));
  fontLoaded().then(arrive).finally(() => root.classList.add("ready"));
}

const meant = fileMeant();
if (meant) location.replace(meant); // in this page's place, so that Back does not come here again
else start();
