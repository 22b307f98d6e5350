// The list of lessons, and those that a site's reader has seen, which their own browser keeps.
import { keep, recalled } from "../../live/static/storage.js";
import { fill } from "../../live/static/text.js";
import { parsed } from "./links.js";

export function noteSeen(lesson) {
  keep("seen", [...new Set([...(recalled("seen") ?? []), lesson])]);
  tickLessons(false);
}

// Under a lesson, its own chapter is the open one.
export function listChapters(lesson) {
  const list = document.getElementById("chapters");
  if (!list) return;
  fill(list, window.fcmCourse.chapters);
  for (const link of list.querySelectorAll("a")) link.closest("details").open ||= parsed(link.getAttribute("href")).query.lesson === lesson;
}

// On Start, the chapter with the first lesson left is the open one.
export function tickLessons(opensNext) {
  const seen = recalled("seen") ?? [];
  const links = [...document.querySelectorAll("a.circle")];
  for (const link of links) link.classList.toggle("seen", seen.includes(parsed(link.dataset.to).query.lesson));
  const next = links.find((link) => !link.matches(".seen"));
  if (!opensNext || !next || next === links[0]) return;
  for (const link of links) link.closest("details").open = link.closest("details").contains(next);
  const card = document.querySelector(".st-key-way-course");
  if (!card) return;
  const lead = card.querySelector("a");
  [lead.dataset.to, lead.href] = [next.dataset.to, next.getAttribute("href")];
  lead.querySelector("strong").textContent = "Go on with the course";
  card.querySelector(".fcm-text p").replaceChildren(next.firstChild.cloneNode(true)); // with its formulas
}
