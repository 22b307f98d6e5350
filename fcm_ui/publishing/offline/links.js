// The pages hold the dashboard's own addresses. Each leads to a file of the site, or else to a
// note that it needs the full lab.
import { given } from "../../export/offline/mounting.js";

const CARRIED = ["present", "theme"];
const { page: thisPage, query: ownQuery, linked } = given("site");
const { pages, lessons } = window.fcmCourse;
let moved; // returns the sliders that are away from their start

const spelled = (query) => String(new URLSearchParams(query)).replaceAll("%2C", ",").replace(/^./, "?$&");
const picked = (query, names) => Object.fromEntries(Object.entries(query).filter(([name]) => names.includes(name)));

const lessonNamed = (name) => (name && Object.hasOwn(lessons, name) ? lessons[name] : undefined);
const ownLesson = lessonNamed(ownQuery.lesson);
const ownVariant = Number(ownQuery.variant ?? 1);

// As plan.py names them. With no page it is the question.
const fileOf = ({ stem }, variant, page) => [stem, variant > 1 && variant, page, "html"].filter(Boolean).join(".");
// After the last comes the first, as on the dashboard. With 0, none is named.
const variantIn = ({ variants }, text) => (/^[1-9]\d{0,5}$/.test(text) ? ((text - 1) % variants) + 1 : 0);

// The first variant's question is also the lesson's own address, which draws a variant unless it names one.
function question(lesson, variant, carried) {
  return fileOf(lesson, variant) + spelled({ ...(variant === 1 && lesson.variants > 1 && { variant }), ...carried });
}

export function parsed(address) {
  const { pathname, searchParams } = new URL(address, "http://localhost");
  return { page: pathname.slice(1) || "start", query: Object.fromEntries(searchParams) };
}

function fileFor(address, leavesLesson) {
  const { page, query } = parsed(address);
  const carried = picked(Object.fromEntries(new URLSearchParams(location.search)), CARRIED);
  const asked = Object.keys(query).filter((name) => !CARRIED.includes(name) && name !== "answer");
  if (page === "start" && query.lesson) {
    const lesson = lessonNamed(query.lesson);
    return lesson && question(lesson, variantIn(lesson, query.variant), carried);
  }
  if (!leavesLesson && Object.hasOwn(linked, address)) return linked[address] + spelled(carried);
  if (!leavesLesson && page !== "start" && ownLesson?.views.includes(page) && asked.every((name) => query[name] === ownQuery[name])) {
    return fileOf(ownLesson, ownVariant, page) + spelled({ ...moved(), ...picked(query, ["answer"]), ...carried });
  }
  const [file, sliders] = Object.hasOwn(pages, page) ? pages[page] : [];
  return file && asked.every((name) => sliders.includes(name)) && file + spelled({ ...query, ...carried });
}

// The file that this page's address means, if that is another: it may name a lesson and a variant, as the dashboard's do.
export function fileMeant() {
  const { lesson: name, variant: number, ...query } = Object.fromEntries(new URLSearchParams(location.search));
  const lesson = lessonNamed(name?.normalize()) ?? ownLesson;
  if (!lesson) return undefined;
  const [isOwn, isView] = [lesson === ownLesson, thisPage !== "start" && lesson.views.includes(thisPage)];
  const isSettled = isOwn && (isView || ownVariant > 1 || lesson.variants === 1);
  const named = variantIn(lesson, number) || (isSettled ? ownVariant : 0);
  if (isOwn && named === ownVariant) return undefined;
  const variant = named || 1 + Math.floor(Math.random() * lesson.variants);
  return isView ? fileOf(lesson, variant, thisPage) + spelled(query) : question(lesson, variant, picked(query, CARRIED));
}

// With no address, it is for what is on show.
export function offerTheLab(address = `/${thisPage}`) {
  const { page, query } = parsed(address);
  const isOwnView = Object.keys(query).every((name) => query[name] === ownQuery[name]);
  const { lesson, variant, ...settings } = isOwnView ? { ...ownQuery, ...moved() } : query;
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
