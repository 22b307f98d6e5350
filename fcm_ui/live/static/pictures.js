import { chartOf } from "./place.js";

export default function ({ data, parentElement }) {
  for (const button of parentElement.querySelectorAll("button")) {
    button.title = `Save “${data.title}” as ${button.textContent}`;
    button.onclick = () => chartOf(data.chart).save(button.textContent.toLowerCase());
  }
}
