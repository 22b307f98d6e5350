// Plays the steps that the server has already computed. Text only ever enters as text nodes.
import { follow, partOf } from "../../live/static/current_parts.js";

const MOST_ROWS = 7;
const RUNGS = 3;
const PACE = { short: 1500, draw: 1100 }; // ms: a draw takes two, before and after its symbol is known
const players = new WeakMap();

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

const amount = (value) => (value === "inf" ? Infinity : value);
const fixed = (value, digits) => (amount(value) === Infinity ? "∞" : value.toFixed(digits));
const share = (p) => (p > 0 && p < 0.001 ? p.toExponential(1) : p.toFixed(3));
const fraction = (top, bottom) => make("span", "fraction", make("span", "", top), make("span", "", bottom));

function outlook(step, size) {
  const all = Array.from({ length: size }, (_, symbol) => ({ symbol, count: 0, p: step.unseen }));
  for (const [symbol, count, p] of step.seen) all[symbol] = { symbol, count, p };
  return all;
}

class Player {
  constructor(root) {
    this.part = (id) => root.querySelector(`#${id}`);
    this.body = root.querySelector(".stepper");
    this.part("back").onclick = () => this.moveTo(this.at - 1);
    this.part("next").onclick = () => this.moveTo(this.at + 1);
    this.part("scrub").oninput = (event) => this.moveTo(event.target.value - 1);
    this.part("play").onclick = () => (this.timer ? this.moveTo(this.at) : this.play());
    this.part("tape").onclick = (event) => {
      if (this.cells.includes(event.target)) this.moveTo(this.cells.indexOf(event.target));
    };
    this.part("tape").onpointerover = ({ target }) => {
      const step = this.data.steps[this.cells.indexOf(target)];
      if (step) target.title = `${fixed(step.cost, 2)} bits`;
    };
    this.body.onkeydown = (event) => {
      const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (by && event.target.tagName === "BUTTON") this.moveTo(this.at + by);
    };
  }

  load(data, report) {
    const first = !this.data;
    if (first || data.jumps !== this.data.jumps) this.at = data.position - 1;
    Object.assign(this, { data, report, last: data.steps.length - 1 });
    this.at = Math.min(this.at, this.last);
    this.playsAlone = data.mode !== "full";
    this.body.className = `stepper ${data.mode}`;
    this.part("scrub").max = data.steps.length;
    this.part("tape").classList.toggle("long", data.steps.length > 60);
    // Without padding, a new k or α changes only the tints, so the tape is not laid out again.
    const pads = data.pad ? data.k : 0;
    const tape = JSON.stringify([data.names, data.starts, data.pad, pads, data.steps.map((step) => step.symbol)]);
    if (tape !== this.tape) this.layOut(tape, pads);
    data.steps.forEach((step, index) => {
      const surprise = Math.min(amount(step.cost) / (2 * data.blind || 1), 1);
      const tint = data.mode === "draw" ? data.colours[step.symbol] : `rgba(var(--hot), ${0.75 * surprise})`;
      this.cells[index].style.setProperty("--tint", tint);
    });
    this.draw();
    if (first && this.playsAlone && !matchMedia("(prefers-reduced-motion: reduce)").matches) this.play();
  }

  // `cells` has one for each step, and `laid` has the padding among them too.
  layOut(tape, pads) {
    const { data } = this;
    this.cells = data.steps.map((step) => make("span", "cell", data.names[step.symbol]));
    this.laid = this.cells.flatMap((cell, index) => {
      if (index && !data.starts.includes(index)) return [cell];
      const opening = [...Array.from({ length: pads }, () => make("span", "cell pad", data.pad)), cell];
      if (index) opening[0].classList.add("start");
      return opening;
    });
    this.part("tape").replaceChildren(...this.laid);
    this.part("padding").hidden = !pads;
    Object.assign(this, { tape, scrolledTo: null });
  }

  play() {
    const tick = () => {
      if (this.at === this.last && !this.playsAlone) return this.moveTo(this.at);
      if (!this.isUndrawn) this.at = (this.at + 1) % (this.last + 1);
      this.isUndrawn = this.data.mode === "draw" && !this.isUndrawn;
      this.draw();
      wait();
    };
    const wait = () => (this.timer = setTimeout(tick, PACE[this.data.mode] ?? this.part("speed").value));
    if (this.at === this.last) this.at = 0;
    wait();
    this.draw();
  }

  stop() {
    clearTimeout(this.timer);
    clearTimeout(this.resting);
    this.timer = null;
    this.isUndrawn = false;
  }

  // The server hears of the position only once it rests, to keep it in the link.
  moveTo(index) {
    this.stop();
    this.at = Math.max(0, Math.min(index, this.last));
    this.draw();
    if (!this.playsAlone) this.resting = setTimeout(() => this.report(this.at + 1), 500);
  }

  chip(symbol) {
    const chip = make("span", "chip", this.data.names[symbol]);
    chip.style.background = this.data.colours[symbol];
    return chip;
  }

  chipOf(cell) {
    const step = this.data.steps[this.cells.indexOf(cell)];
    if (step) return this.chip(step.symbol);
    return this.data.padsWithSymbol ? this.chip(0) : make("span", "chip mark", this.data.pad);
  }

  draw() {
    const { at, data, part } = this;
    const step = data.steps[at];
    const now = this.laid.indexOf(this.cells[at]);
    const context = this.laid.slice(step.hasContext ? now - data.k : now, now);
    for (const [index, cell] of this.laid.entries()) {
      cell.classList.toggle("undrawn", data.mode === "draw" && (index > now || (index === now && this.isUndrawn === true)));
      cell.classList.toggle("context", context.includes(cell));
      cell.classList.toggle("now", cell === this.cells[at]);
    }
    if (this.scrolledTo !== at) {
      const tape = part("tape");
      const top = this.cells[at].offsetTop;
      if (top < tape.scrollTop || top > tape.scrollTop + tape.clientHeight - 30) tape.scrollTop = top - 36;
      this.scrolledTo = at;
    }
    part("play").textContent = this.timer ? "Pause" : "Play";
    part("back").ariaDisabled = at === 0;
    part("next").ariaDisabled = at === this.last;
    part("scrub").value = at + 1;
    part("where").textContent = `Symbol ${at + 1} of ${this.last + 1}`;
    for (const said of ["cost", "drawn"]) part(said).ariaLive = this.timer ? "off" : "polite";
    part("tape").ariaLabel = data.mode === "draw" ? "The symbols drawn so far" : "The sequence, with each symbol tinted by its cost";
    const options = outlook(step, data.names.length);
    const visits = options.reduce((sum, option) => sum + option.count, 0);
    this.drawSituation(step, visits, context);
    if (data.mode === "draw") return this.drawOdds(step, options, context);
    this.drawCounts(step, options);
    this.drawCost(step, options[step.symbol], visits);
    if (data.mode === "full") this.drawInterval(step);
  }

  drawSituation(step, visits, context) {
    const { data } = this;
    const times = { 0: "is new", 1: "has come once before" }[visits] ?? `has come ${visits} times before`;
    let situation = ["The context ", ...context.map((cell) => this.chipOf(cell)), ` ${times}.`];
    if (data.k === 0) situation = [`At k = 0 there is no context: all ${visits} earlier symbols count.`];
    if (!step.hasContext) situation = ["There is no full context yet, so all symbols are equally likely."];
    this.part("situation").replaceChildren(...situation);
  }

  // One bar that the symbols share by their odds, and a pointer that lands on the one that is drawn.
  drawOdds(step, options, context) {
    const { data, part, isUndrawn } = this;
    const { count, p } = options[step.symbol];
    const pieces = options.map((option) => {
      const came = !isUndrawn && option.symbol === step.symbol;
      const words = option.p > 0.09 ? ` ${Math.round(100 * option.p)}%` : "";
      const piece = make("span", came ? "came" : "", option.p > 0.025 ? data.names[option.symbol] + words : "");
      Object.assign(piece.style, { width: `${100 * option.p}%`, background: data.colours[option.symbol] });
      return piece;
    });
    part("odds").replaceChildren(...pieces);
    const before = options.slice(0, step.symbol).reduce((sum, option) => sum + option.p, 0);
    part("pointer").style.left = `${100 * (isUndrawn ? 0 : before + p / 2)}%`;
    part("pointer").classList.toggle("waiting", isUndrawn === true);

    const isCounted = (symbol) => !isUndrawn && step.hasContext && symbol === step.symbol;
    const counts = options.filter((option) => option.count || options.length <= MOST_ROWS || isCounted(option.symbol));
    const tally = ({ symbol, count }) => make("span", isCounted(symbol) ? "came" : "", this.chip(symbol), count + isCounted(symbol));
    part("tally").replaceChildren(...(step.hasContext && counts.length ? ["Counts:", ...counts.map(tally)] : []));
    const after = context.length > MOST_ROWS || !context.length ? [] : [" after ", ...context.map((cell) => this.chipOf(cell))];
    const counted = step.hasContext ? [" Its count", ...after, ` goes from ${count} to ${count + 1}.`] : [];
    part("drawn").replaceChildren(...(isUndrawn ? ["Drawing…"] : [this.chip(step.symbol), " is drawn.", ...counted]));
  }

  drawCounts(step, options) {
    const { data } = this;
    const rank = (option) => (option.symbol === step.symbol ? Infinity : option.count);
    const room = options.length > MOST_ROWS ? MOST_ROWS - 1 : MOST_ROWS;
    const ranked = [...options].sort((a, b) => rank(b) - rank(a));
    const ghosts = data.pinned && outlook(data.pinned.steps[this.at], options.length);
    const shown = ranked.slice(0, room).sort((a, b) => a.symbol - b.symbol);
    const rows = shown.map(({ symbol, count, p }) => {
      const row = this.row(this.chip(symbol), count, p, data.colours[symbol], ghosts?.[symbol].p);
      row.className = symbol === step.symbol ? "came" : "";
      return row;
    });
    const rest = ranked.slice(room);
    const sum = (field) => rest.reduce((total, option) => total + option[field], 0);
    if (rest.length) rows.push(this.row(`${rest.length} others`, sum("count"), sum("p"), "#8A8F98"));
    this.part("counts").replaceChildren(...rows);
  }

  row(name, count, p, colour, ghost) {
    const bar = make("div", "bar");
    Object.assign(bar.style, { width: `${100 * p}%`, background: colour });
    const track = make("td", "share", bar);
    if (ghost !== undefined) {
      track.append(make("div", "ghost"));
      track.lastChild.style.left = `calc((100% - 0.6rem) * ${ghost})`;
    }
    return make("tr", "", make("td", "", name), make("td", "", count), make("td", "", share(p)), track);
  }

  drawCost(step, { count, p }, visits) {
    const { at, data, part } = this;
    const size = data.names.length;
    const blind = !step.hasContext || (visits === 0 && data.alpha === 0);
    const lidstone = [
      fraction("n + α", "N + r·α"),
      "=",
      fraction(`${count} + ${data.alpha}`, `${visits} + ${size}·${data.alpha}`),
    ];
    const steps = blind ? [fraction("1", "r"), "=", fraction("1", size)] : lidstone;
    part("came").replaceChildren("The symbol that came is ", this.chip(step.symbol), ".");
    part("formula").replaceChildren("P =", ...steps, make("span", "", "= ", make("b", "", share(p))));
    part("cost").replaceChildren(`Cost = −log₂ ${share(p)} =`, make("b", "", `${fixed(step.cost, 2)} bits`));
    const rate = fixed(amount(step.total) / (at + 1), 2);
    part("total").textContent =
      `So far ${fixed(step.total, 1)} bits, ${rate} a symbol. ` +
      `Guessing blindly costs ${data.blind.toFixed(2)} a symbol.`;
    const old = data.pinned?.steps[at];
    part("pinned").textContent = old
      ? `Pinned (${data.pinned.model}, dotted): ${fixed(old.cost, 2)} bits here, ${fixed(old.total, 1)} so far.`
      : "";
  }

  drawInterval(step) {
    const { at, data, part } = this;
    const ladder = data.steps.slice(Math.max(0, at + 1 - RUNGS), at + 1).flatMap((step) => {
      const options = outlook(step, data.names.length);
      const pieces = options.map(({ symbol, p }) => {
        const piece = make("span", symbol === step.symbol ? "came" : "", p > 0.04 ? data.names[symbol] : "");
        Object.assign(piece.style, { width: `${100 * p}%`, background: data.colours[symbol] });
        return piece;
      });
      const left = 100 * options.slice(0, step.symbol).reduce((sum, { p }) => sum + p, 0);
      const right = left + 100 * options[step.symbol].p;
      const funnel = make("div", "funnel");
      funnel.style.clipPath = `polygon(${left}% 0, ${right}% 0, 100% 100%, 0 100%)`;
      return [make("div", "rung", ...pieces), funnel];
    });
    part("ladder").replaceChildren(...ladder.slice(0, -1));
    if (step.total === "inf") {
      part("interval").textContent = "A symbol of probability 0 left the interval with no width.";
      part("bits").textContent = "No number lies in it, so no code can be sent.";
      return;
    }
    const digits = Math.ceil(step.total * Math.log10(2)) + 2;
    const ends =
      digits <= 14
        ? `from ${step.low.toFixed(digits)} to ${step.high.toFixed(digits)}`
        : `at ${step.low.toFixed(12)}…`;
    part("interval").replaceChildren(
      `Each symbol keeps its share. The interval is now ${ends}, and 2`,
      make("sup", "", `−${step.total.toFixed(1)}`),
      " wide.",
    );
    const bits = data.bits.slice(0, step.settled);
    const tail = bits.length > 32 ? `…${bits.slice(-32)}` : bits;
    part("bits").textContent = bits ? `Bits settled (${bits.length}): ${tail}` : "No bit is settled yet.";
  }
}

export default function ({ data, parentElement, setStateValue }) {
  if (!players.has(parentElement)) players.set(parentElement, new Player(parentElement));
  const player = players.get(parentElement);
  player.unfollow?.();
  player.unfollow = follow(() => {
    const part = partOf("stepper");
    if (part?.value) player.load({ ...data, ...part.value }, (position) => setStateValue("position", position));
  });
  return () => {
    player.stop();
    player.unfollow();
  };
}
