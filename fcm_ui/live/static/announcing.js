// Tells a screen reader the page's sentence, once a slider has moved and then rested.
// That is the part named "sentence", or else the first text.
import { everyPart, follow, partOf } from "./current_parts.js";

const REST = 700; // ms with no move and no new frame
let region;
let timer;

export function noteMove() {
  if (!region) {
    region = Object.assign(document.createElement("div"), { id: "fcm-announcement", role: "status" });
    region.style.setProperty("display", "block", "important"); // Present hides all that it does not know
    document.body.append(region);
    follow(announceSoon); // heavy work can add to the sentence after the release
  }
  announceSoon();
}

function announceSoon() {
  clearTimeout(timer);
  timer = setTimeout(announce, REST);
}

function announce() {
  const { html, later } = partOf("sentence") ?? everyPart().find(({ look }) => look === "sentence" || look === "written") ?? {};
  if (later) return;
  const text = new DOMParser().parseFromString(html ?? "", "text/html").body.textContent;
  if (text !== region.textContent) region.textContent = text;
}
