// The text with the window, and both rows of cuts. The user's text reaches the page
// through textContent alone.

const byId = (id) => document.getElementById(id);
const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);
const clamp = (low, value, high) => Math.max(low, Math.min(value, high));
const plural = (n, noun) => n + " " + noun + (n === 1 ? "" : "s");
const isAddition = (move) => move === "add" || move === "duplicate";

function append(parent, tag, className, text) {
  const child = parent.appendChild(document.createElement(tag));
  child.className = className;
  child.textContent = text;
  return child;
}

function cover(element, start, end) {
  element.style.gridColumn = start + 1 + " / " + (Math.max(end, start + 1) + 1);
}

class TextStrip {
  constructor() {
    this.strip = byId("strip");
    for (const id of ["window", "source", "range"]) {
      this[id] = append(this.strip, "div", "", "");
      this[id].id = id;
    }
    this.chip = append(byId("strip-view"), "div", "", "");
    this.chip.id = "chip";
    this.chip.hidden = true;
    this.symbols = trace.symbols.map((symbol, i) => {
      const cell = this.appendSymbol(this.strip, symbol);
      cell.classList.add("symbol");
      cover(cell, i, i + 1);
      return cell;
    });
    this.flexible = trace.flexible.map((phrase) => this.appendPhrase("flexible", phrase));
    this.greedy = trace.greedy.map((phrase) => this.appendPhrase("greedy", phrase));
  }

  appendSymbol(parent, symbol) {
    const shape = trace.shapes[symbol];
    return append(parent, "span", shape.length > 2 ? "escape" : "", shape);
  }

  appendPhrase(parser, phrase) {
    const box = append(this.strip, "div", "phrase " + parser, "");
    cover(box, phrase.start, phrase.end);
    trace.symbols.slice(phrase.start, phrase.end).forEach((symbol) => this.appendSymbol(box, symbol));
    append(box, "small", "", phrase.code);
    return box;
  }

  show(frame) {
    this.showWindow(frame);
    this.showCuts(frame);
    const view = byId("strip-view");
    this.chip.hidden = true; // so that it does not widen the view
    const share = Math.floor((view.clientWidth - 16) / trace.symbols.length);
    const scrolled = clamp(1.2 * rem(), view.clientWidth / 24, 1.8 * rem());
    this.strip.style.setProperty("--cell", Math.min(share >= 1.2 * rem() ? share : scrolled, 4.5 * rem()) + "px");
    if (trace.symbols.length > 0) this.scrollTo(frame, view);
  }

  // The view holds all from the phrase written last to the symbol after the window, and the
  // strip is squeezed where that takes it. Past reading, only what the step is about is held.
  scrollTo({ move, window, written }, view) {
    const narrowest = 0.7;
    const room = view.clientWidth - 8;
    const rightOf = (element) => element.offsetLeft + element.offsetWidth;
    const phrase = this.flexible[written - 1] ?? this.symbols[0];
    const front = this.symbols[Math.min(window.end, this.symbols.length - 1)];
    const isPhraseAlone = move === "write" && (rightOf(front) - phrase.offsetLeft) * narrowest > room;
    const [left, right] = [phrase.offsetLeft, Math.max(rightOf(phrase), isPhraseAlone ? 0 : rightOf(front))];
    const squeeze = clamp(narrowest, room / (right - left), 1);
    this.strip.style.transform = "scaleX(" + squeeze + ")";
    const [least, most] = [right * squeeze + 4 - view.clientWidth, left * squeeze - 4];
    if (view.scrollLeft < least || view.scrollLeft > most) view.scrollLeft = least + Math.max(0, most - least) * 0.6;
    this.showChip(trace.flexible[written - 1], view.scrollLeft > most + 4, view);
  }

  // A chip at the view's edge stands for the phrase written last, if that does not fit.
  showChip(phrase, isCut, view) {
    this.chip.hidden = !phrase || !isCut;
    if (this.chip.hidden) return;
    const shown = Math.min(phrase.end - phrase.start, 2);
    const spelling = trace.symbols.slice(phrase.end - shown, phrase.end).map((symbol) => trace.shapes[symbol]);
    this.chip.textContent = (shown < phrase.end - phrase.start ? "…" : "") + spelling.join("") + " → " + phrase.code;
    const row = this.flexible[0];
    Object.assign(this.chip.style, { left: view.scrollLeft + "px", top: row.offsetTop + "px", lineHeight: row.offsetHeight + "px" });
  }

  showWindow({ move, window, subject, reach, read, written }) {
    const blockedAt = move === "blocked" && subject.end > window.end ? window.end : -1;
    this.symbols.forEach((cell, i) => {
      cell.classList.toggle("unread", i >= read);
      cell.classList.toggle("blocked", i === blockedAt);
    });
    cover(this.window, window.start, window.end);
    this.window.className = window.start === window.end ? "empty" : "";
    this.window.hidden = window.start >= this.symbols.length;
    cover(this.source, subject.start, subject.end);
    this.source.className = move;
    this.source.hidden = !isAddition(move);
    const cut = move === "write" ? subject.start : (trace.flexible[written - 1]?.end ?? 0);
    cover(this.range, cut, reach);
    this.range.hidden = reach <= cut;
  }

  // Greedy's phrases appear as the flexible ones come to cover the same text.
  showCuts({ move, written }) {
    const cut = trace.flexible[written - 1]?.end ?? 0;
    const greedy = trace.greedy.filter((phrase) => phrase.start < cut).length;
    this.flexible.forEach((box, i) => {
      box.classList.toggle("later", i >= written);
      box.classList.toggle("latest", move === "write" && i === written - 1);
    });
    this.greedy.forEach((box, i) => box.classList.toggle("later", i >= greedy));
    byId("flexible-count").textContent = plural(written, "code");
    byId("greedy-count").textContent = plural(greedy, "code");
  }
}
