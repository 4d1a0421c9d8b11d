// The drawing of both tries at one step.

const textKey = ({ start, end }) => keyOf(trace.symbols.slice(start, end));
const shapesOf = (key) => [...key].map((symbol) => trace.shapes[symbol.charCodeAt(0)]);
const columnsTaken = (text) => [...text].reduce((sum, letter) => sum + (letter.codePointAt(0) >= 0x2e80 ? 1.7 : 1), 0);

// A key that is too long keeps its end, which is what tells it from its parent.
function spell(key, room) {
  const shapes = shapesOf(key).slice(-Math.ceil(room) - 2); // each takes a column at least
  if (shapes.length < 2 || columnsTaken(shapes.join("")) <= room) return shapes.join("");
  while (shapes.length > 1 && columnsTaken(shapes.join("")) + 1 > room) shapes.shift();
  return "…" + shapes.join("");
}

// staysByKey groups stays by their node. A phrase has several if it was given several codes.
function staysByKey(stays, orient) {
  const groups = new Map();
  for (const stay of stays) {
    const key = orient(keyOf(stay.symbols));
    groups.set(key, [...(groups.get(key) ?? []), stay]);
  }
  return groups;
}

function listCodes(stays = []) {
  const codes = stays.map((stay) => stay.code);
  return (codes.length > 3 ? [codes[0], codes[1], "…", codes.at(-1)] : codes).join(",");
}

// Columns of spelling: the fewest that any node gets, and the fewest that the present one does.
const leastRoom = 4;
const presentRoom = 9;

// These sizes are in ems of the drawing.
const gap = 0.3;
const textWidth = (text) => 0.61 * columnsTaken(text);
const boxWidth = (spelling, codes = "") => Math.max(2.2, textWidth(spelling) + 0.6, 0.72 * textWidth(codes) + 0.6);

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
    draw(this.svg, "path", { class: "divider", d: "M" + (this.divide - 0.5) + " 0 V" + this.height });
    this.layers = { edges: draw(this.svg, "g", {}), labels: draw(this.svg, "g", {}), nodes: draw(this.svg, "g", {}) };
    this.occupied = [];
    this.drawMissingPhrase();
    const presentSide = ["cross", "up"].includes(this.frame.move) ? reversed : forward;
    for (const side of this.sides) this.drawTrie(side, side === presentSide);
    this.drawCrossLink();
    this.scrollToSubject();
  }

  layOut() {
    const stage = byId("stage");
    const width = stage.clientWidth;
    const now = trace.stays.filter((stay) => stay.added <= this.index && (stay.gone === 0 || stay.gone > this.index));
    const ever = this.staysBetweenResets();
    const grown = sides.map((side) => {
      const codes = staysByKey(ever, side.orient);
      return { ...side, codes, plan: side.build([...codes.keys()]) };
    });
    const leaves = grown.map((side) => countLeaves(side.plan));
    const divide = Math.round(width * clamp(0.4, leaves[0] / (leaves[0] + leaves[1]), 0.6));
    const edge = 0.2 * rem();
    this.sides = grown.map((side, i) => this.chooseNodes({ ...side, left: i * divide + edge, width: (i ? width - divide : divide) - 2 * edge }, now));
    const depth = Math.max(1, ...this.sides.map((side) => depthOf(side.plan)));
    const roomiest = Math.min(...this.sides.map((side) => side.width / this.widthNeeded(side, leastRoom)));
    this.em = Math.min(roomiest, clamp(0.8 * rem(), Math.min(0.85 * roomiest, stage.clientHeight / (4.1 * depth + 3.6)), 1.3 * rem()));
    this.sides.forEach((side) => this.placeNodes(side));
    this.divide = divide;
    this.row = clamp(3.7 * this.em, (stage.clientHeight - 3.6 * this.em) / depth, 6 * this.em);
    this.height = Math.max(stage.clientHeight, Math.floor(depth * this.row + 3.6 * this.em));
    this.svg.setAttribute("width", width);
    this.svg.setAttribute("height", this.height);
    this.svg.style.fontSize = this.em + "px";
    byId("forward-name").style.width = divide + "px";
  }

  // A side's trie is what is drawn, and its plan is what is given room. Where it fits, the
  // plan is the fully grown trie, so that nodes keep their places.
  chooseNodes(side, now) {
    side.stays = staysByKey(now, side.orient);
    side.present = side.orient(textKey(this.frame.window));
    side.trie = side.build([...side.stays.keys()]);
    side.children = childrenOf(side.plan);
    const room = side.width / (0.8 * rem());
    if (this.widthNeeded(side, leastRoom) > room) {
      side.codes = side.stays;
      side.plan = side.trie = partOf(side.trie, this.byRecency(now).map(side.orient), (key) => this.slot(side, key, leastRoom), room);
      side.children = childrenOf(side.plan);
    }
    byId(side.name + "-count").textContent = this.count(side);
    return side;
  }

  // slot is the width that a node is given, if others have so many columns of spelling.
  slot(side, key, room, present = side.present) {
    return gap + boxWidth(key === "" ? "root" : spell(key, key === present ? Math.max(room, presentRoom) : room), listCodes(side.codes.get(key)));
  }

  // The width of a fully grown trie allows for any node to be the present one.
  widthNeeded(side, room) {
    if (side.plan === side.trie) return spread(side.children, (key) => this.slot(side, key, room)).width;
    const widenings = [...side.plan.keys()].map((key) => this.slot(side, key, room, key) - this.slot(side, key, room, null));
    return spread(side.children, (key) => this.slot(side, key, room, null)).width + Math.max(...widenings);
  }

  placeNodes(side) {
    side.room = [16, 12, presentRoom, 7, 6, 5].find((room) => this.widthNeeded(side, room) * this.em <= side.width) ?? leastRoom;
    const { width, middles } = spread(side.children, (key) => this.slot(side, key, side.room));
    side.scale = Math.min(side.width / this.widthNeeded(side, side.room), 2.5 * this.em);
    side.margin = side.left + (side.width - side.scale * width) / 2;
    side.middles = middles;
  }

  isEvicted(stays) {
    return stays?.every((stay) => stay.evicted > 0 && stay.evicted <= this.index);
  }

  count({ stays, trie }) {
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
    return { x: side.margin + side.middles.get(key) * side.scale, y: 1.3 * this.em + key.length * this.row };
  }

  // halfHeight is how far a node's box reaches above and below its place.
  halfHeight(side, key) {
    return this.em * (key === "" ? 0.75 : side.stays.has(key) ? 1.1 : 0.3);
  }

  // role says what this step does with a node and the edge above it.
  role(side, key) {
    const { move, window, subject } = this.frame;
    const [now, other] = [window, subject].map((span) => side.orient(textKey(span)));
    if (isAddition(move) && key === other) return move === "add" ? "added" : "duplicate";
    if (side.name === "reversed") return move === "up" && other.startsWith(key) && key.length > now.length ? "taken" : "";
    if (move === "blocked" && key === other && key !== now) return "blocked";
    return (move === "extend" && key === now) || (move === "match" && now.startsWith(key)) ? "taken" : "";
  }

  // The edges with a role go first, so that their labels find room.
  drawTrie(side, isPresentSide) {
    const keys = [...side.trie.keys()];
    for (const key of [...keys.filter((key) => this.role(side, key)), ...keys.filter((key) => !this.role(side, key))]) {
      if (key !== "") this.drawEdge(side, key, side.trie.get(key));
      this.drawNode(side, key, key !== side.present ? "" : isPresentSide ? "present" : "twin");
    }
  }

  drawEdge(side, key, parent) {
    const role = this.role(side, key);
    const [top, bottom] = [this.place(side, parent), this.place(side, key)];
    const from = { x: top.x, y: top.y + this.halfHeight(side, parent) };
    const to = { x: bottom.x, y: bottom.y - this.halfHeight(side, key) };
    const bend = { x: to.x, y: top.y + this.row - 1.1 * this.em };
    const d = "M" + [from, bend, to].map((point) => point.x + " " + point.y).join(" L");
    draw(this.layers.edges, "path", { class: "edge " + role, d });
    const label = spell(key.slice(parent.length), side.room);
    const half = (textWidth(label) * this.em) / 2;
    const isLong = key.length > parent.length + 1;
    // A label stands near its child, and clear of the parent's middle, past which are its siblings'.
    const run = Math.abs(bend.x - from.x);
    const along = run < this.em ? 0.5 : clamp(0.5, Math.max(run - 0.35 * side.scale * this.slot(side, key, side.room), half + 0.15 * this.em) / run, 0.9);
    const at = isLong ? { x: to.x, y: (bend.y + to.y) / 2 } : { x: from.x + (bend.x - from.x) * along, y: Math.min(from.y + (bend.y - from.y) * along, bend.y - 0.65 * this.em) };
    const isUpright = run < this.em && columnsTaken(label) < 2;
    const aside = role === "taken" && !isLong ? half + 0.7 * this.em : isUpright ? 0.7 * this.em : 0;
    const isLeftwards = at.x + aside + half > side.left + side.width || (to.x < from.x && at.x - aside - half > side.left);
    at.x += isLeftwards ? -aside : aside;
    // In a wide fan from the root the labels would hide the edges, and they repeat the nodes' own.
    const isCrowded = key.length === 1 && role === "" && [...side.trie.values()].filter((above) => above === "").length > 6;
    if (!isCrowded && this.occupy(at, half)) draw(this.layers.labels, "text", { class: "edge-label " + role, ...at }, label);
    if (role === "taken" && side.name === "reversed") this.drawArrow(bend, from, "");
    if (role === "taken" && side.name === "forward") this.drawArrow(to.y > bend.y + 1 ? bend : from, to, "");
  }

  // occupy claims a place between the nodes for one line of text, and fails if another has it.
  occupy({ x, y }, half) {
    const isFree = this.occupied.every((other) => Math.abs(other.x - x) > other.half + half + 0.1 * this.em || Math.abs(other.y - y) > 1.3 * this.em);
    if (isFree) this.occupied.push({ x, y, half });
    return isFree;
  }

  drawArrow(from, to, kind) {
    const degrees = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
    const transform = "translate(" + to.x + " " + to.y + ") rotate(" + degrees + ") scale(" + this.em + ")";
    draw(this.svg, "path", { class: "arrow " + kind, d: "M0.1 0 L-0.9 0.5 V-0.5 Z", transform });
  }

  drawNode(side, key, emphasis) {
    const stays = side.stays.get(key);
    const classes = ["node", side.name, emphasis, this.role(side, key), this.isEvicted(stays) ? "evicted" : "", stays || key === "" ? "" : "inner"];
    const lines = key === "" ? ["root"] : stays ? [spell(key, Math.max(side.room, emphasis ? presentRoom : 0)), listCodes(stays)] : [];
    this.drawBox(classes.join(" "), this.place(side, key), this.halfHeight(side, key), lines);
  }

  drawBox(classes, { x, y }, half, [spelling, code]) {
    const group = draw(this.layers.nodes, "g", { class: classes, transform: "translate(" + x + " " + y + ")" });
    const width = spelling ? boxWidth(spelling, code) * this.em : 2 * half;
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
    const label = "no " + trace.shapes[trace.symbols[window.end]];
    const half = (boxWidth(label) * this.em) / 2;
    const aside = half + 0.4 * this.em;
    const at = { x: Math.min(x - aside - half > forward.left ? x - aside : x + aside, this.divide - half), y: y + 1.87 * this.em };
    this.occupy(at, half);
    this.drawBox("node blocked", at, 0.62 * this.em, [label]);
  }

  scrollToSubject() {
    const stage = byId("stage");
    const depth = textKey(isAddition(this.frame.move) ? this.frame.subject : this.frame.window).length;
    const y = 1.3 * this.em + depth * this.row;
    stage.scrollTop = clamp(y + this.row + 1.5 * this.em - stage.clientHeight, stage.scrollTop, y - this.row - 1.3 * this.em);
  }
}
