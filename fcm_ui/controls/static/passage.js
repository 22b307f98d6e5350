// A box to type in, over the marks of the part "passage". Typing moves a setting, as a held slider does.
// data: text, label, placeholder and most, the longest text. With no server there is no `moves`, and no box.
import { follow, partOf } from "../../live/static/current_parts.js";
import { heard, isMoving, offer } from "../../live/static/drag.js";
import { fill } from "../../live/static/text.js";

const PAUSE = 700; // ms without a key, after which the page takes the text
const HINT = "Type or paste your own text here. The colours follow.";
const passages = new WeakMap();
const made = (tag, className) => Object.assign(document.createElement(tag), { className });

class Passage {
  constructor(root, canType) {
    this.marks = made("div", `fcm-text marked ${canType ? "under" : ""}`);
    this.copy = made("div", "fcm-text marked copy");
    this.box = Object.assign(made("textarea", ""), { spellcheck: false, rows: 1 });
    this.box.oninput = () => this.type();
    this.box.onblur = () => this.release();
    const whole = made("div", "fcm-passage");
    whole.dataset.name = "passage";
    if (!canType) Object.assign(whole, { tabIndex: 0, role: "group", ariaLabel: "The text, by source" }); // it scrolls
    whole.append(this.marks, ...(canType ? [this.copy, this.box] : []));
    const hint = Object.assign(made("div", "fcm-text caption"), { textContent: HINT });
    root.append(...(canType ? [hint] : []), whole);
  }

  load(data) {
    const { box } = this;
    this.name = data.moves;
    Object.assign(box, { ariaLabel: data.label, placeholder: data.placeholder, maxLength: data.most });
    if (data.moves) heard(data.heard);
    // An answer to earlier keys must not take later ones away, nor refill a box that was just emptied.
    const isInUse = isMoving(this.name) || (document.activeElement === box && data.jumps === this.jumps);
    if (!isInUse && box.value !== data.text) box.value = data.text;
    this.jumps = data.jumps;
    this.fit();
  }

  mark() {
    const part = partOf("passage") ?? {};
    if (part.content !== this.content) fill(this.marks, part.html ?? "");
    this.content = part.content;
    this.marks.classList.toggle("stale", Boolean(part.later));
  }

  fit() {
    this.copy.textContent = `${this.box.value} `; // so that a last, empty line has its height
  }

  type() {
    this.fit();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.release(), PAUSE);
    offer(this.name, this.box.value.toWellFormed(), true);
  }

  release() {
    if (!this.timer) return;
    clearTimeout(this.timer);
    this.timer = null;
    offer(this.name, this.box.value.toWellFormed(), false);
  }
}

export default function ({ data, parentElement }) {
  if (!passages.has(parentElement)) passages.set(parentElement, new Passage(parentElement, Boolean(data.moves)));
  const passage = passages.get(parentElement);
  passage.load(data);
  passage.unfollow?.();
  passage.unfollow = follow(() => passage.mark());
  return () => {
    passage.release();
    passage.unfollow();
  };
}
