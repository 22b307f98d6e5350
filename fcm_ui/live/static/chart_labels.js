// Labels that can be read in any theme, and where a line passes behind them.
import { channels } from "./chart_theme.js";

const CONTRAST = 5.6; // with the paper, which leaves WCAG's 4.5 on a tinted band
const AROUND = [[2, 0], [-2, 0], [0, 2], [0, -2], [1, 1], [1, -1], [-1, 1], [-1, -1]]; // px
const found = new Map();

function luminance(colour) {
  const linear = colour.map((value) => value / 255).map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
  return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2];
}

function contrast(one, other) {
  const [darker, lighter] = [luminance(one), luminance(other)].sort((a, b) => a - b);
  return (lighter + 0.05) / (darker + 0.05);
}

// The nearest shade of a colour that stands out from the ground: darker on light, and lighter on dark.
function legible(colour, ground) {
  const key = `${colour} on ${ground}`;
  if (!found.has(key)) {
    const [own, behind] = [channels(colour), channels(ground)];
    const end = luminance(behind) > 0.18 ? 0 : 255;
    const shades = Array.from({ length: 51 }, (_, step) => own.map((value) => Math.round(value + ((end - value) * step) / 50)));
    found.set(key, `rgb(${shades.find((shade) => contrast(shade, behind) >= CONTRAST) ?? shades.at(-1)})`);
  }
  return found.get(key);
}

// A label that has a shadow of its own, be it "none", stands on a fill and is left alone.
export function makeLegible(labels, [, paper]) {
  for (const { font, bgcolor, y, yref, yanchor } of labels) {
    if (!font?.color || font.shadow) continue;
    font.color = legible(font.color, bgcolor ?? paper);
    const isAbove = y === 1 && yanchor === "bottom" && /paper|domain/.test(yref);
    if (!bgcolor && !isAbove) font.shadow = AROUND.map(([right, down]) => `${right}px ${down}px 0 ${paper}`).join(", ");
  }
}
