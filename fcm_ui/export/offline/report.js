// A report is a page whose parts stand in the file itself.
import { show } from "../../live/static/current_parts.js";
import { fontLoaded, given, mount, partsOfKind } from "./mounting.js";

fontLoaded().then(() => {
  show(given("frame"));
  for (const part of partsOfKind()) mount(part);
});
