// data: its setting's name, label, help, value (a pair for two thumbs), and either stops or min, max
// and step; labels, for stops that read otherwise; typed, for a box that takes any value; play, for a
// button that sweeps; inline, for one line. A part of its name moves the thumb too.
// heard is the number of the last move that the page has taken.
import { heard, isBusy, isMoving, offer } from "./drag.js";
import { follow, partOf } from "./current_parts.js";
import { noteTyped } from "./held_clicks.js";
import { offerHelp } from "./slider_help.js";

const [DWELL, CALM_DWELL] = [280, 1200]; // ms at each stop of a sweep, and for a reader who asks for less motion
const KEYS = /^(Arrow|Page|Home|End)/;
const sliders = new WeakMap();
const spelled = (value) => value.toLocaleString("en-US", { maximumFractionDigits: 6 });
const nearest = (stops, value) =>
  stops.reduce((best, stop, at) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? at : best), 0);

class Slider {
  constructor(root) {
    this.part = (id) => root.querySelector(`#${id}`);
    this.body = root.querySelector(".slider");
    for (const thumb of [this.part("thumb"), this.part("upper")]) {
      thumb.onpointerdown = () => this.hold(thumb, ["pointerup", "touchend", "touchcancel", "blur"]);
      thumb.addEventListener("keydown", ({ key }) => KEYS.test(key) && this.hold(thumb, ["keyup", "blur"]));
      thumb.oninput = () => this.slide(thumb);
    }
    this.part("typed").onchange = ({ target }) => {
      if (!Number.isFinite(target.valueAsNumber)) return this.show(true);
      this.move(target.valueAsNumber);
      noteTyped();
    };
    this.part("autoplay").onclick = () => (this.playing ? this.release() : this.play());
    offerHelp(this.part("why"), this.part("help"));
  }

  load(data) {
    const look = JSON.stringify({ ...data, value: 0, heard: 0 });
    // An unusual value from a link is a stop of its own, which must not vanish under the finger.
    if (look !== this.look && !this.holding) this.build(data, look);
    heard(data.heard);
    this.take(data.value);
  }

  // An answer to an earlier move must not pull the thumb back.
  take(value) {
    if (value === undefined || (this.value !== undefined && (this.holding || isMoving(this.data.name)))) return;
    const isNew = String(value) !== String(this.value);
    this.value = value;
    this.show(isNew);
  }

  build(data, look) {
    const { part } = this;
    const two = Array.isArray(data.value);
    const scale = data.stops ? { min: 0, max: data.stops.length - 1, step: 1 } : data;
    Object.assign(this, { data, look, thumbs: two ? [part("thumb"), part("upper")] : [part("thumb")] });
    this.thumbs.forEach((thumb, index) => {
      Object.assign(thumb, { min: scale.min, max: scale.max, step: scale.step, hidden: false });
      if (two) thumb.ariaLabel = `${data.label}, ${["from", "to"][index]}`;
    });
    this.body.getRootNode().host.dataset.slider = data.name;
    this.body.classList.toggle("two", two);
    this.body.classList.toggle("inline", Boolean(data.inline));
    this.body.querySelector("label").textContent = data.label;
    part("help").textContent = data.help;
    part("why").ariaLabel = `Help for ${data.label}`;
    part("shown").hidden = Boolean(data.typed);
    Object.assign(part("typed"), { hidden: !data.typed, ariaLabel: `${data.label}, typed`, title: data.typed });
    Object.assign(part("autoplay"), { hidden: !data.play, ariaLabel: data.play, title: data.play, ariaPressed: false });
  }

  show(retype) {
    const { data, part, thumbs } = this;
    const values = [this.value].flat();
    const shares = thumbs.map((thumb, index) => {
      thumb.value = data.stops ? nearest(data.stops, values[index]) : values[index];
      thumb.ariaValueText = spelled(data.labels?.[thumb.value] ?? values[index]);
      return (thumb.value - thumb.min) / (thumb.max - thumb.min || 1);
    });
    // Where two thumbs meet, the one that has room to move lies on top.
    thumbs[0].style.zIndex = shares[0] > 0.5 ? 1 : 0;
    this.body.style.setProperty("--low", shares.at(-2) ?? 0);
    this.body.style.setProperty("--high", shares.at(-1));
    part("shown").textContent = thumbs.map((thumb) => thumb.ariaValueText).join(" to ");
    if (retype) part("typed").value = values[0];
  }

  // Until one of these events, anywhere.
  hold(own, endings) {
    if (this.playing) this.release();
    if (this.holding) return;
    this.holding = new AbortController();
    const end = ({ type, target }) => (type !== "blur" || target === window) && this.release();
    for (const ending of endings) addEventListener(ending, end, { capture: true, signal: this.holding.signal });
    own?.addEventListener("blur", () => this.release(), { signal: this.holding.signal });
  }

  release() {
    this.holding?.abort();
    clearInterval(this.playing);
    this.holding = this.playing = null;
    this.part("autoplay").ariaPressed = false;
    if (this.owesRelease) this.move(this.value);
  }

  slide(moved) {
    const { data, thumbs } = this;
    const [values, index] = [[this.value].flat(), thumbs.indexOf(moved)];
    values[index] = data.stops ? data.stops[moved.value] : moved.valueAsNumber;
    if (values[0] > values[1]) values[index] = values[1 - index];
    this.move(thumbs.length > 1 ? values : values[0]);
  }

  move(value) {
    this.value = value;
    this.show(true);
    this.owesRelease = Boolean(this.holding);
    offer(this.data.name, value, this.owesRelease);
  }

  // From the first stop, or on from where it was paused. It waits for each picture.
  play() {
    const { stops } = this.data;
    let at = this.value === this.pausedAt ? stops.indexOf(this.value) : -1;
    let due = 0;
    this.hold(null, []);
    const elsewhere = (event) => event.composedPath().includes(this.part("autoplay")) || this.release();
    for (const type of ["pointerdown", "keydown"]) {
      addEventListener(type, elsewhere, { capture: true, signal: this.holding.signal });
    }
    this.part("autoplay").ariaPressed = true;
    this.playing = setInterval(() => {
      if (isBusy() || performance.now() < due) return;
      due = performance.now() + (matchMedia("(prefers-reduced-motion: reduce)").matches ? CALM_DWELL : DWELL);
      this.pausedAt = stops[++at];
      if (at < stops.length) this.move(stops[at]);
      else this.release();
    }, 20);
  }
}

export const slidersOnShow = () =>
  [...document.querySelectorAll("[data-slider]")].map(({ shadowRoot }) => {
    const { data, part } = sliders.get(shadowRoot);
    return { name: data.name, label: data.label, value: part("shown").textContent };
  });

export default function ({ data, parentElement }) {
  if (!sliders.has(parentElement)) sliders.set(parentElement, new Slider(parentElement));
  const slider = sliders.get(parentElement);
  slider.unfollow?.();
  slider.unfollow = follow(() => slider.data && slider.take(partOf(data.name)?.value));
  slider.load(data);
  return () => {
    slider.release();
    slider.unfollow();
  };
}
