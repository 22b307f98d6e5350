// An exercise, checked in the browser, so that it works alike on the dashboard and on a site.
// data: what lessons/exercises.py gathers. `setTriggerValue` gets "done" when the working is shown.
import { fill } from "../../live/static/text.js";
import { isWithin, readings } from "./typed_numbers.js";

const TRIES = 2;
const NO_NUMBER = "That is not a number yet. Write it as 0.667, 2/3 or 66.7%.";
let current; // Streamlit mounts a script anew on every run, which must not clear what was typed

const element = (tag, properties, ...children) => {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
};
const written = (tag, html) => {
  const made = element(tag);
  fill(made, html);
  return made;
};

// Each kind of question gives its fields, and `read`, which returns an answer or else what to say.
function numberBox({ answer, tolerance }) {
  const box = element("input", { type: "text", autocomplete: "off", spellcheck: false, maxLength: 40 });
  const read = () => {
    const numbers = readings(box.value);
    if (!numbers.length) return NO_NUMBER;
    return { given: String(numbers), isRight: numbers.some((number) => isWithin(number, Number(answer), tolerance)), reply: "" };
  };
  return { fields: element("label", {}, "Your answer", box), read };
}

function choices({ answers, replies, right }) {
  const buttons = answers.map(() => element("input", { type: "radio", name: "choice" }));
  const labels = answers.map((answer, place) => element("label", {}, buttons[place], written("span", answer)));
  for (const label of labels) label.firstChild.ariaLabel = label.textContent; // a formula alone would name nothing
  const read = () => {
    const place = buttons.findIndex((button) => button.checked);
    return place < 0 ? "Choose an answer first." : { given: place, isRight: place === right, reply: replies[place] ?? "" };
  };
  return { fields: element("fieldset", { ariaLabel: "Your answer" }, ...labels), read };
}

function build(data, onDone) {
  const { fields, read } = data.answers ? choices(data) : numberBox(data);
  const check = element("button", { type: "button" }, "Check");
  const verdict = element("p", { role: "status" });
  const working = element("div", { className: "fcm-text written", hidden: true });
  const misses = new Set(); // so that a double click costs one try
  const say = (look, html) => {
    verdict.className = look;
    fill(verdict, html);
  };
  check.onclick = () => {
    const answer = read();
    if (typeof answer === "string") return say("", answer);
    const { given, isRight, reply } = answer;
    if (!isRight) misses.add(given);
    if (!isRight && misses.size < TRIES && working.hidden) return say("missed", `Not quite. ${reply} Try once more.`);
    say(isRight ? "right" : "missed", `${isRight ? "Right." : "Not quite."} The answer is ${data.shown}. ${reply}`);
    if (!working.hidden) return;
    fill(working, data.working);
    working.hidden = false;
    onDone();
  };
  fields.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    check.click();
  };
  fields.oninput = () => say("", "");
  return element("div", { className: "fcm-exercise" }, fields, check, verdict, working);
}

export default function ({ data, parentElement, setTriggerValue }) {
  const key = JSON.stringify(data);
  if (current?.key !== key) {
    current?.node.remove();
    current = { key, node: build(data, () => current.trigger("done", true)) };
  }
  current.trigger = setTriggerValue;
  if (current.node.parentNode !== parentElement) parentElement.append(current.node);
}
