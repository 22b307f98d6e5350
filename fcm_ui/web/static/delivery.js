// A frame that comes with a page's run.
import { heard, isCurrent } from "./line.js";
import { show } from "./stage.js";

export default function ({ data }) {
  if (!isCurrent(data.heard)) return;
  heard(data.heard);
  show(data.parts, data.page);
}
