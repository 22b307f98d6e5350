// The page's theme as a Plotly template, in the look of Streamlit's own charts.
const NAMES = ["text-color", "background-color", "border-color", "font", "chart-categorical-colors", "chart-sequential-colors"];

export function themeOf(element) {
  const style = getComputedStyle(element);
  return NAMES.map((name) => style.getPropertyValue(`--st-${name}`).trim());
}

// Red, green and blue, from 0 to 255.
export function channels(colour) {
  const pen = document.createElement("canvas").getContext("2d");
  pen.fillStyle = colour; // which spells any colour as #rrggbb or as rgba()
  const spelled = pen.fillStyle;
  return spelled[0] === "#" ? spelled.match(/\w\w/g).map((hex) => parseInt(hex, 16)) : spelled.match(/[\d.]+/g).slice(0, 3).map(Number);
}

const faded = (colour, opacity) => `rgba(${channels(colour)},${opacity})`;

const made = new Map();

// `isBold` is for a projector, which washes soft greys out.
export function template(theme, isBold = false) {
  const key = String([theme, isBold]);
  if (!made.has(key)) made.set(key, make(theme, isBold));
  return made.get(key);
}

function make([text, background, border, family, categorical, sequential], isBold) {
  const [soft, faint] = [faded(text, isBold ? 1 : 0.7), faded(text, 0.1)];
  const small = { color: soft, size: isBold ? 13 : 12 };
  const title = { font: { color: soft, size: 13 } };
  const axis = { zerolinecolor: faint, gridcolor: faint, tickcolor: faint, tickfont: small, title, automargin: true };
  const colorscale = sequential.split(",").map((colour, index, all) => [index / (all.length - 1), colour]);
  return {
    data: { heatmap: [{ colorscale }], scatter: [{ marker: { line: { width: 0 } }, textfont: { color: text } }] },
    layout: {
      font: { ...small, family },
      title: { font: { color: text, weight: 700 }, xanchor: "left" },
      legend: { valign: "top", bgcolor: "rgba(0,0,0,0)", font: { color: text } },
      paper_bgcolor: background,
      plot_bgcolor: background,
      xaxis: { ...axis, showgrid: false, zeroline: false },
      yaxis: axis,
      margin: { pad: 7 },
      hoverlabel: { bgcolor: background, bordercolor: border, font: { ...small, family } },
      modebar: { bgcolor: "rgba(0,0,0,0)", color: faded(text, 0.45), activecolor: text },
      colorway: categorical.split(","),
      colorscale: { sequential: colorscale },
    },
  };
}
