// One row of coloured cells, each with an index into `names` and `colours`. It costs a drag far less than a chart.
const span = (className = "") => Object.assign(document.createElement("span"), { className });

function write(element, text) {
  if (!element.firstChild) element.append(text);
  else if (element.firstChild.data !== text) element.firstChild.data = text;
}

// Cells are kept from frame to frame, and only those that differ are touched.
export function drawStrip(node, { before, names, colours, indexes, starts, after }) {
  if (!node.querySelector(".strip")) node.replaceChildren(span(), span("strip"), span());
  const [first, row, last] = node.children;
  write(first, before);
  write(last, after);
  while (row.children.length > indexes.length) row.lastChild.remove();
  for (const [place, index] of indexes.entries()) {
    const cell = row.children[place] ?? row.appendChild(span());
    write(cell, names[index]);
    if (cell.colour !== colours[index]) cell.style.background = cell.colour = colours[index];
    cell.classList.toggle("start", starts.includes(place));
  }
}
