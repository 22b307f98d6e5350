// Shows the parts that come with a page's run.
import { heard, isCurrent } from "./drag.js";
import { show } from "./current_parts.js";

export default function ({ data, parentElement }) {
  // Each delivery waits for an import of its own, and a newer one may have replaced it by then.
  if (!parentElement.isConnected || !isCurrent(data.heard)) return;
  heard(data.heard);
  show(data.parts, data.page);
}
