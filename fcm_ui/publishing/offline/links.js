// The pages hold the dashboard's own addresses. Each leads to a file of the site, or else to a
// note that it needs the full lab.
import { given } from "../../export/offline/mounting.js";

const CARRIED = ["present", "theme"];
const { page: thisPage, query: ownQuery } = given("site");
const { pages, lessons } = window.fcmCourse;
let moved; // returns the sliders that are away from their start

const spelled = (query) => String(new URLSearchParams(query)).replaceAll("%2C", ",").replace(/^./, "?$&");
const picked = (query, names) => Object.fromEntries(Object.entries(query).filter(([name]) => names.includes(name)));

export const lessonNamed = (name) => (name && Object.hasOwn(lessons, name) ? lessons[name] : undefined);

export function parsed(address) {
  const { pathname, searchParams } = new URL(address, "http://localhost");
  return { page: pathname.slice(1) || "start", query: Object.fromEntries(searchParams) };
}

function fileFor(address, leavesLesson) {
  const { page, query } = parsed(address);
  const carried = picked(Object.fromEntries(new URLSearchParams(location.search)), CARRIED);
  const asked = Object.keys(query).filter((name) => !CARRIED.includes(name) && name !== "answer");
  if (page === "start" && query.lesson) return lessonNamed(query.lesson) && `${lessons[query.lesson].stem}.html${spelled(carried)}`;
  const own = lessonNamed(ownQuery.lesson);
  if (!leavesLesson && page !== "start" && own?.views.includes(page) && asked.every((name) => query[name] === ownQuery[name])) {
    return `${own.stem}.${page}.html${spelled({ ...moved(), ...picked(query, ["answer"]), ...carried })}`;
  }
  const [file, sliders] = Object.hasOwn(pages, page) ? pages[page] : [];
  return file && asked.every((name) => sliders.includes(name)) && file + spelled({ ...query, ...carried });
}

// The file that this page's address means, if it names another lesson as the dashboard's links do.
export function fileMeant() {
  const { lesson: name, ...query } = Object.fromEntries(new URLSearchParams(location.search));
  const lesson = name !== ownQuery.lesson && lessonNamed(name?.normalize());
  if (!lesson) return undefined;
  const isView = thisPage !== "start" && lesson.views.includes(thisPage);
  return isView ? `${lesson.stem}.${thisPage}.html${spelled(query)}` : `${lesson.stem}.html${spelled(picked(query, CARRIED))}`;
}

// With no address, it is for what is on show.
export function offerTheLab(address = `/${thisPage}`) {
  const { page, query } = parsed(address);
  const isOwnView = Object.keys(query).every((name) => query[name] === ownQuery[name]);
  const { lesson, ...settings } = isOwnView ? { ...ownQuery, ...moved() } : query;
  document.getElementById("lab-address").textContent = `/${page}${spelled(settings)}`;
  const note = document.getElementById("lab");
  if (!note.open) note.showModal();
}

export function open(address) {
  const file = fileFor(address);
  if (file) location.assign(file);
  else offerTheLab(address);
}

// The menu leaves a lesson, where a link in its text stays within it.
function aim(link) {
  if (link.getAttribute("href")?.startsWith("/")) link.dataset.to = link.getAttribute("href");
  if (!link.dataset.to) return;
  link.setAttribute("href", fileFor(link.dataset.to, Boolean(link.closest("nav"))) || "#lab");
}

// Links come and go with frames, so each is aimed when a reader comes near it.
export function followLinks(movedSliders) {
  moved = movedSliders;
  document.querySelectorAll("a").forEach(aim);
  const near = (event) => {
    const link = event.target.closest?.("a");
    if (link) aim(link);
    if (event.type !== "click" || link?.getAttribute("href") !== "#lab") return;
    event.preventDefault();
    offerTheLab(link.dataset.to);
  };
  for (const type of ["pointerover", "focusin", "click"]) addEventListener(type, near, true);
}
