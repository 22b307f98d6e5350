// A frame that comes with a page's run.
import { heard, isCurrent } from "./line.js";
import { show } from "./stage.js";

export default function ({ data, parentElement }) {
  // Each frame waits for an import of its own, and a newer one may have replaced it by then.
  if (!parentElement.isConnected || !isCurrent(data.heard)) return;
  heard(data.heard);
  show(data.parts, data.page);
}
