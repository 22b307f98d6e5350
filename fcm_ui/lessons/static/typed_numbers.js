// A number as a student types it: 0.667, 0,667, 2/3, 66.7%, 1 000, 5e-3 or "2.5 bits".
const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([., '’])\d{3}(\1\d{3})*(?!\1)([.,]\d+)?$/;

// "1,585" may be either of two numbers, depending on where the student learnt to write.
function decimals(text) {
  if (/^\+?(∞|inf|infinite|infinity)$/.test(text)) return [Infinity];
  const found = DECIMAL.test(text) ? [Number(text.replace(",", "."))] : [];
  const [, separator] = text.match(GROUPED) ?? [];
  if (separator) found.push(Number(text.replaceAll(separator, "").replace(",", ".")));
  return found;
}

// Returns each number that the text can mean, and none if it is no number.
export function readings(typed) {
  const text = typed.normalize("NFKC").toLowerCase().trim().replace(/[−–]/g, "-").replace("⁄", "/").replace(/\s*bits?( (a|per) symbol)?\.?$/, "");
  const [above, below, ...more] = text.replace(/%$/, "").split("/").map((part) => decimals(part.trim()));
  if (more.length) return [];
  const scale = text.endsWith("%") ? 100 : 1;
  return above.flatMap((top) => (below ?? [1]).filter(Boolean).map((bottom) => top / bottom / scale));
}

// A miss by no more than the rounding of binary numbers is a hit: 0.67 is within 0.01 of 0.66.
export const isWithin = (number, answer, tolerance) =>
  number === answer || (Number.isFinite(answer) && Math.abs(number - answer) <= tolerance + 1e-12 * Math.max(1, Math.abs(answer)));
