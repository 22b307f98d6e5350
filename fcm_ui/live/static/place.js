// The place of one part: a chart, or else some text or a table.
import { Chart } from "./chart.js";
import { follow, partOf } from "./current_parts.js";
import { drawStrip } from "./strip.js";
import { fill } from "./text.js";

const LINGER = 200; // ms
const places = new Map();

class Place {
  constructor(name) {
    this.name = name;
    this.hosts = new Map(); // each element that it was mounted in, and what came with that
    this.node = document.createElement("div");
    this.node.dataset.name = name;
  }

  update() {
    const { node } = this;
    const part = partOf(this.name) ?? {};
    if (part.figure) {
      if (!this.chart) node.replaceChildren();
      this.chart ??= new Chart(node);
      this.chart.update(part, this.mounted);
      return;
    }
    this.dropChart();
    const cells = part.value?.strip;
    if (part.content !== this.content) {
      if (cells) drawStrip(node, cells);
      else fill(node, part.html ?? "");
    }
    this.content = part.content;
    const look = `fcm-text ${cells ? "cells" : (part.look ?? "")} ${part.later ? "stale" : ""}`;
    if (node.className !== look) node.className = look;
    if (node.matches(".long")) node.tabIndex = 0; // so that the keyboard can scroll it
    else node.removeAttribute("tabindex");
  }

  dropChart() {
    this.chart?.remove();
    this.chart = null;
  }

  enter(host, mounted) {
    for (const old of this.hosts.keys()) if (!old.isConnected) this.hosts.delete(old);
    this.hosts.set(host, mounted);
    if (this.node.parentNode !== host) host.append(this.node);
    this.mounted = mounted;
    this.unfollow?.();
    this.unfollow = follow(() => this.update());
  }

  // Streamlit mounts a place anew when it moves on the page, so its node waits a moment for that.
  // For a while it may stand in both spots, and the one that goes can be the last to be mounted.
  leave() {
    setTimeout(() => {
      if (this.node.isConnected || places.get(this.name) !== this) return;
      const other = [...this.hosts].find(([host]) => host.isConnected);
      if (other) return this.enter(...other);
      places.delete(this.name);
      this.unfollow();
      this.dropChart();
    }, LINGER);
  }
}

export const chartOf = (name) => places.get(name)?.chart;

export default function ({ data, parentElement, setTriggerValue }) {
  if (!places.has(data.name)) places.set(data.name, new Place(data.name));
  const place = places.get(data.name);
  place.enter(parentElement, { ...data, trigger: setTriggerValue });
  return () => place.leave();
}
