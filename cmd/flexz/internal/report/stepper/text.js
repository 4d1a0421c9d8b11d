// The text with the window, and both rows of cuts. The user's text reaches the page
// through textContent alone.

const byId = (id) => document.getElementById(id);
const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);
const clamp = (low, value, high) => Math.max(low, Math.min(value, high));
const plural = (n, noun) => n + " " + noun + (n === 1 ? "" : "s");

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
    const view = byId("strip-view");
    const share = Math.floor((view.clientWidth - 16) / trace.symbols.length);
    const cell = Math.min(share >= 1.2 * rem() ? share : 1.8 * rem(), 4.5 * rem());
    this.strip.style.setProperty("--cell", cell + "px");
    this.showWindow(frame);
    this.showCuts(frame);
    const front = this.symbols[Math.min(frame.window.end, this.symbols.length - 1)];
    const place = front ? front.offsetLeft - view.scrollLeft : 0;
    if (front && (place < view.clientWidth * 0.3 || place > view.clientWidth - 2 * cell)) {
      view.scrollLeft = front.offsetLeft - view.clientWidth * 0.6;
    }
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
    this.source.hidden = move !== "add";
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
