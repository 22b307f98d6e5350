// The first symbols of a sequence, in one row of coloured cells. It costs a drag far less than a chart.
export function strip({ before, names, colours, symbols, starts, after }) {
  const span = (className, textContent = "") => Object.assign(document.createElement("span"), { className, textContent });
  const row = span("strip");
  for (const [index, symbol] of symbols.entries()) {
    const cell = row.appendChild(span(starts.includes(index) ? "start" : "", names[symbol]));
    cell.style.background = colours[symbol];
  }
  return [span("", before), row, span("", after)];
}
