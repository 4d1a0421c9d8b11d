// The drawing of both tries at one step.

const textKey = ({ start, end }) => keyOf(trace.symbols.slice(start, end));
const shapesOf = (key) => [...key].map((symbol) => trace.shapes[symbol.charCodeAt(0)]);
const columnsTaken = (text) => [...text].reduce((sum, letter) => sum + (letter.codePointAt(0) >= 0x2e80 ? 1.7 : 1), 0);

// A key that is too long keeps its end, which is what tells it from its parent.
function spell(key, room) {
  const shapes = shapesOf(key);
  if (shapes.length < 2 || columnsTaken(shapes.join("")) <= room) return shapes.join("");
  while (shapes.length > 1 && columnsTaken(shapes.join("")) + 1 > room) shapes.shift();
  return "…" + shapes.join("");
}

function draw(parent, tag, attributes, text = "") {
  const child = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
  child.textContent = text;
  return child;
}

// A side is one trie's half of the drawing. orient turns a phrase's key into its node's.
const sides = [
  { name: "forward", build: buildTrie, orient: (key) => key },
  { name: "reversed", build: buildCompressedTrie, orient: reversal },
];

class TrieDrawing {
  show(index) {
    this.index = index;
    this.frame = trace.frames[index];
    this.svg = byId("drawing");
    this.svg.replaceChildren();
    this.layOut();
    const [forward, reversed] = this.sides;
    draw(this.svg, "path", { class: "divider", d: "M" + (reversed.left - 0.5) + " 0 V" + this.height });
    this.layers = { edges: draw(this.svg, "g", {}), labels: draw(this.svg, "g", {}), nodes: draw(this.svg, "g", {}) };
    const presentSide = ["cross", "up"].includes(this.frame.move) ? reversed : forward;
    for (const side of this.sides) this.drawTrie(side, side === presentSide);
    this.drawCrossLink();
    this.drawMissingPhrase();
    this.scrollToSubject();
  }

  // Where there is room, nodes stand where they will when the tries are fully grown.
  layOut() {
    const stage = byId("stage");
    const width = stage.clientWidth;
    const now = trace.stays.filter((stay) => stay.added <= this.index && (stay.gone === 0 || stay.gone > this.index));
    const ever = this.staysBetweenResets();
    const grown = sides.map((side) => side.build(ever.map((stay) => side.orient(keyOf(stay.symbols)))));
    const leaves = grown.map(countLeaves);
    const share = clamp(0.4, leaves[0] / (leaves[0] + leaves[1]), 0.6);
    const widths = [Math.round(width * share), width - Math.round(width * share)];
    this.sides = sides.map((side, i) => {
      const stays = new Map(now.map((stay) => [side.orient(keyOf(stay.symbols)), stay]));
      const whole = side.build([...stays.keys()]);
      const room = Math.max(3, Math.floor(widths[i] / (2.5 * rem())));
      const trie = leaves[i] <= room ? whole : partOf(whole, this.byRecency(now).map(side.orient), room);
      const plan = leaves[i] <= room ? grown[i] : trie;
      byId(side.name + "-count").textContent = this.count(stays, trie);
      const slot = Math.min(widths[i] / countLeaves(plan), 9 * rem());
      const left = i * widths[0];
      return { ...side, stays, trie, plan, slot, left, columns: columnsOf(plan), margin: left + (widths[i] - slot * countLeaves(plan)) / 2 };
    });
    const depth = Math.max(1, ...this.sides.map((side) => depthOf(side.plan)));
    const narrowest = Math.min(...this.sides.map((side) => side.slot));
    this.em = clamp(0.8 * rem(), Math.min(narrowest / 3, stage.clientHeight / (4.1 * depth + 3.6)), 1.3 * rem());
    this.row = clamp(3.7 * this.em, (stage.clientHeight - 3.6 * this.em) / depth, 6 * this.em);
    this.height = Math.max(stage.clientHeight, Math.floor(depth * this.row + 3.6 * this.em));
    this.svg.setAttribute("width", width);
    this.svg.setAttribute("height", this.height);
    this.svg.style.fontSize = this.em + "px";
    byId("forward-name").style.width = widths[0] + "px";
  }

  isEvicted(stay) {
    return stay?.evicted > 0 && stay.evicted <= this.index;
  }

  count(stays, trie) {
    const held = [...stays.keys()].filter((key) => !this.isEvicted(stays.get(key)));
    const drawn = held.filter((key) => trie.has(key));
    return drawn.length < held.length ? "showing " + drawn.length + " of " + held.length : plural(held.length, "phrase");
  }

  staysBetweenResets() {
    const isReset = (frame) => frame.move === "reset";
    const from = trace.frames.findLastIndex((frame, i) => i <= this.index && isReset(frame));
    const to = trace.frames.findIndex((frame, i) => i > this.index && isReset(frame));
    return trace.stays.filter((stay) => stay.added === 0 || (stay.added > from && (to < 0 || stay.added < to)));
  }

  byRecency(stays) {
    const visited = trace.frames.slice(0, this.index + 1).reverse().flatMap((frame) => [frame.window, frame.subject]);
    return [...new Set([...visited.map(textKey), ...stays.map((stay) => keyOf(stay.symbols))])];
  }

  place(side, key) {
    return { x: side.margin + (side.columns.get(key) + 0.5) * side.slot, y: 1.3 * this.em + key.length * this.row };
  }

  // halfHeight is how far a node's box reaches above and below its place.
  halfHeight(side, key) {
    return this.em * (key === "" ? 0.75 : side.stays.has(key) ? 1.1 : 0.3);
  }

  // role says what this step does with a node and the edge above it.
  role(side, key) {
    const { move, window, subject } = this.frame;
    const [now, other] = [window, subject].map((span) => side.orient(textKey(span)));
    if (move === "add" && key === other) return "added";
    if (side.name === "reversed") return move === "up" && other.startsWith(key) && key.length > now.length ? "taken" : "";
    if (move === "blocked" && key === other && key !== now) return "blocked";
    return (move === "extend" && key === now) || (move === "match" && now.startsWith(key)) ? "taken" : "";
  }

  drawTrie(side, isPresentSide) {
    const present = side.orient(textKey(this.frame.window));
    for (const [key, parent] of side.trie) {
      if (parent !== null) this.drawEdge(side, key, parent);
      if (key !== present) this.drawNode(side, key, "");
    }
    if (side.trie.has(present)) this.drawNode(side, present, isPresentSide ? "present" : "twin");
  }

  drawEdge(side, key, parent) {
    const role = this.role(side, key);
    const [top, bottom] = [this.place(side, parent), this.place(side, key)];
    const from = { x: top.x, y: top.y + this.halfHeight(side, parent) };
    const to = { x: bottom.x, y: bottom.y - this.halfHeight(side, key) };
    const bend = { x: to.x, y: top.y + this.row - 1.1 * this.em };
    const d = "M" + [from, bend, to].map((point) => point.x + " " + point.y).join(" L");
    draw(this.layers.edges, "path", { class: "edge " + role, d });
    const isLong = key.length > parent.length + 1;
    const along = clamp(0.5, 1 - (0.35 * side.slot) / Math.abs(bend.x - from.x), 0.9);
    const at = isLong ? { x: to.x, y: (bend.y + to.y) / 2 } : { x: from.x + (bend.x - from.x) * along, y: from.y + (bend.y - from.y) * along };
    const aside = role === "taken" || Math.abs(to.x - from.x) < this.em ? (to.x < from.x ? -1 : 1) * (role === "taken" ? 1.1 : 0.7) * this.em : 0;
    const label = spell(key.slice(parent.length), side.slot / (0.55 * this.em));
    // In a wide fan from the root the labels would collide, and they repeat the nodes' own.
    const isCrowded = key.length === 1 && role === "" && [...side.trie.values()].filter((above) => above === "").length > 6;
    if (!isCrowded) draw(this.layers.labels, "text", { class: "edge-label " + role, x: at.x + (columnsTaken(label) < 2 ? aside : 0), y: at.y }, label);
    if (role === "taken" && side.name === "reversed") this.drawArrow(bend, from, "");
    if (role === "taken" && side.name === "forward") this.drawArrow(to.y > bend.y + 1 ? bend : from, to, "");
  }

  drawArrow(from, to, kind) {
    const degrees = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
    const transform = "translate(" + to.x + " " + to.y + ") rotate(" + degrees + ") scale(" + this.em + ")";
    draw(this.svg, "path", { class: "arrow " + kind, d: "M0.1 0 L-0.9 0.5 V-0.5 Z", transform });
  }

  drawNode(side, key, emphasis) {
    const stay = side.stays.get(key);
    const classes = ["node", side.name, emphasis, this.role(side, key), this.isEvicted(stay) ? "evicted" : "", stay || key === "" ? "" : "inner"];
    const room = Math.max(emphasis ? 8 : 0, (side.slot / this.em - 0.8) / 0.6);
    const lines = key === "" ? ["root"] : stay ? [spell(key, room), String(stay.code)] : [];
    this.drawBox(classes.join(" "), this.place(side, key), this.halfHeight(side, key), lines);
  }

  drawBox(classes, { x, y }, half, [spelling, code]) {
    const group = draw(this.layers.nodes, "g", { class: classes, transform: "translate(" + x + " " + y + ")" });
    const width = spelling ? Math.max(2.2, 0.6 * columnsTaken(spelling) + 0.6) * this.em : 2 * half;
    draw(group, "rect", { x: -width / 2, y: -half, width, height: 2 * half, rx: 0.45 * this.em });
    if (spelling) draw(group, "text", { class: "spelling", y: code ? -0.41 * this.em : 0 }, spelling);
    if (code) draw(group, "text", { class: "code", y: 0.62 * this.em }, code);
  }

  drawCrossLink() {
    const { move, window } = this.frame;
    const keys = this.sides.map((side) => side.orient(textKey(window)));
    const isTaken = move === "cross" || move === "back";
    if (!this.sides.every((side, i) => side.trie.has(keys[i])) || (keys[0] === "" && !isTaken)) return;
    const ends = this.sides.map((side, i) => this.place(side, keys[i]));
    const halfWidth = this.svg.querySelector(".present rect").getAttribute("width") / 2;
    for (const [i, outwards] of [1, -1].entries()) {
      ends[i].x += outwards * (halfWidth + 0.25 * this.em);
      ends[i].y -= keys[0] === "" ? 0 : 0.5 * this.em;
    }
    const [from, to] = move === "back" ? ends.reverse() : ends;
    // It arches over the nodes that stand between the twins.
    const rise = keys[0] === "" ? 0.6 * this.em : 1.7 * this.em;
    const lead = Math.sign(to.x - from.x) * Math.min(3 * this.em, Math.abs(to.x - from.x) / 3);
    const controls = [{ x: from.x + lead, y: from.y - rise }, { x: to.x - lead, y: to.y - rise }];
    const d = "M" + from.x + " " + from.y + " C" + [...controls, to].map((point) => point.x + " " + point.y).join(" ");
    draw(isTaken ? this.svg : this.layers.edges, "path", { class: "cross-link " + (isTaken ? "taken" : ""), d });
    if (isTaken) this.drawArrow(controls[1], to, "crossing");
  }

  // An extend that fails for want of an edge is marked beside the present node.
  drawMissingPhrase() {
    const { move, window, subject } = this.frame;
    const [forward] = this.sides;
    if (move !== "blocked" || forward.trie.has(textKey(subject)) || !forward.trie.has(textKey(window))) return;
    const { x, y } = this.place(forward, textKey(window));
    const at = { x: x + (x > 4 * this.em ? -1.9 : 1.9) * this.em, y: y + 1.87 * this.em };
    this.drawBox("node blocked", at, 0.62 * this.em, ["no " + trace.shapes[trace.symbols[window.end]]]);
  }

  scrollToSubject() {
    const stage = byId("stage");
    const depth = textKey(this.frame.move === "add" ? this.frame.subject : this.frame.window).length;
    const y = 1.3 * this.em + depth * this.row;
    stage.scrollTop = clamp(y + this.row + 1.5 * this.em - stage.clientHeight, stage.scrollTop, y - this.row - 1.3 * this.em);
  }
}
