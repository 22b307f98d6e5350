// The grid would cut a pasted table to fit, and shift it by its headers. So a whole table goes to
// the table reader, and only a part of one goes into the cells.
const CELL = /^ *[-\d.,/eE¼-¾⅐-⅞]* *%? *$/;
const grid = () => document.querySelector(".st-key-table_editor [data-testid=stDataFrame]");

function isWhole(text, shape) {
  const rows = text.split(/\r\n?|\n/).filter((line) => line.trim());
  const width = Math.max(...rows.map((line) => line.split("\t").length));
  const isLarge = rows.length > shape.rows || width > shape.columns;
  const fillsIt = rows.length === shape.rows && width === shape.columns;
  const isCsv = rows.length > 1 && width === 1 && /\..*,|,.*\.|,.*,/.test(rows[0]);
  const hasNames = /[\s;[]/.test(text.trim()) && !text.split(/[\t\r\n]/).every((c) => CELL.test(c));
  return isLarge || fillsIt || isCsv || hasNames;
}

export default function ({ data, setTriggerValue }) {
  const tookWhole = (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!isWhole(text, data)) return false;
    event.preventDefault();
    setTriggerValue("pasted", text.slice(0, data.most + 1));
    return true;
  };
  const inOpenCell = (event) => grid() && event.target.matches?.(".gdg-input") && tookWhole(event);

  // The grid hears a paste first and cannot be stopped, so the focus leaves it just before.
  const beforePaste = (event) => {
    const isV = event.key.toLowerCase() === "v" || event.code === "KeyV"; // on any layout
    const isPaste = (event.ctrlKey || event.metaKey) && isV;
    const cell = document.activeElement;
    if (!(isPaste || (event.shiftKey && event.key === "Insert")) || !grid()?.contains(cell)) return;
    const catcher = grid().appendChild(document.createElement("textarea"));
    const giveBack = () => {
      cell.focus({ preventScroll: true });
      catcher.remove();
    };
    catcher.style.cssText = "position: absolute; top: 0; width: 1px; height: 1px; opacity: 0";
    catcher.onkeyup = giveBack; // an empty clipboard pastes nothing
    catcher.onpaste = (paste) => {
      paste.preventDefault();
      giveBack();
      if (tookWhole(paste)) return;
      cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData: paste.clipboardData }));
    };
    catcher.focus({ preventScroll: true });
    event.stopPropagation();
  };

  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  window.addEventListener("keydown", beforePaste, options);
  window.addEventListener("paste", inOpenCell, options);
  return () => listening.abort();
}
