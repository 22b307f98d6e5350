// The grid would cut a pasted table to fit, and shift it by its headers. So a whole table goes to
// the table reader, and only a part of one goes into the cells.
export default function ({ data, setTriggerValue }) {
  const take = (event) => {
    const editor = document.querySelector(".st-key-table_editor [data-testid=stDataFrame]");
    const isInOpenCell = editor && document.activeElement.matches(".gdg-input");
    if (!isInOpenCell && !editor?.contains(document.activeElement)) return;
    const text = event.clipboardData.getData("text/plain");
    const rows = text.split(/\r\n?|\n/).filter((line) => line.trim());
    const widths = rows.map((line) => line.split("\t").length);
    const isLarge = rows.length > data.rows || Math.max(...widths) > data.columns;
    const fillsIt = rows.length === data.rows && Math.max(...widths) === data.columns;
    const isCells = text.split(/[\t\r\n]/).every((cell) => /^ *[-\d.,/%eE¼-¾⅐-⅞]* *%? *$/.test(cell));
    const isCsv = rows.length > 1 && /\..*,|,.*\.|,.*,/.test(rows[0]) && widths[0] === 1;
    if (!isLarge && !fillsIt && !isCsv && (isCells || !/[\s;[]/.test(text.trim()))) return;
    event.preventDefault();
    setTriggerValue("pasted", text.slice(0, data.most + 1));
  };
  window.addEventListener("paste", take, true);
  return () => window.removeEventListener("paste", take, true);
}
