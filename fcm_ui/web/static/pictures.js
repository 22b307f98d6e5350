import { save } from "./chart.js";

export default function ({ data, parentElement }) {
  for (const button of parentElement.querySelectorAll("button")) {
    button.title = `Save “${data.title}” as ${button.textContent}`;
    button.onclick = () => save(data.chart, button.textContent.toLowerCase());
  }
}
