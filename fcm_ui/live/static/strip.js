// The first symbols of a sequence, in one row of coloured cells. It costs a drag far less than a chart.
const span = (className = "") => Object.assign(document.createElement("span"), { className });

function write(element, text) {
  if (!element.firstChild) element.append(text);
  else if (element.firstChild.data !== text) element.firstChild.data = text;
}

// Cells are kept from frame to frame, and only those that differ are touched.
export function drawStrip(node, { before, names, colours, symbols, starts, after }) {
  if (!node.querySelector(".strip")) node.replaceChildren(span(), span("strip"), span());
  const [first, row, last] = node.children;
  write(first, before);
  write(last, after);
  while (row.children.length > symbols.length) row.lastChild.remove();
  for (const [index, symbol] of symbols.entries()) {
    const cell = row.children[index] ?? row.appendChild(span());
    write(cell, names[symbol]);
    if (cell.colour !== colours[symbol]) cell.style.background = cell.colour = colours[symbol];
    cell.classList.toggle("start", starts.includes(index));
  }
}
