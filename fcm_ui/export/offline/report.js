// A report is a page with one frame, which stands in the file itself.
import { show } from "../../live/static/current_frame.js";
import { fontLoaded, given, mount, partsOfKind } from "./mounting.js";

fontLoaded().then(() => {
  show(given("frame"));
  partsOfKind().forEach((part) => mount(part));
});
