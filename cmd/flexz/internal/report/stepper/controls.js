// Buttons, slider and keys. The address ends in # and the number of the step.

const moveNames = { cross: "contract", up: "contract", back: "contract", skip: "contract", match: "longest" };
const lastStep = trace.frames.length - 1;
const strip = new TextStrip();
const tries = byId("drawing") && new TrieDrawing();
// The steps that write a phrase which greedy parsing lacks.
const differences = [...trace.frames.keys()].filter((i) => {
  const { move, subject } = trace.frames[i];
  return move === "write" && !trace.greedy.some(({ start, end }) => start === subject.start && end === subject.end);
});
let step = 0;
let timer = null;
let addressTimer = null;
let stepsWithoutRest = 0;

// Browsers ignore a page that sets its address as often as a held key or a dragged slider
// would. So after a few steps in quick succession the address waits for a rest.
function updateAddress() {
  const write = () => location.hash === "#" + step || history.replaceState(null, "", "#" + step);
  if (++stepsWithoutRest <= 10) write();
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => {
    stepsWithoutRest = 0;
    write();
  }, 250);
}

function show(index) {
  step = clamp(0, index, lastStep);
  const frame = trace.frames[step];
  byId("move").textContent = moveNames[frame.move] ?? frame.move;
  byId("move").className = frame.move;
  byId("sentence").replaceChildren();
  frame.sentence.forEach((piece, i) => append(byId("sentence"), i % 2 ? "code" : "span", "", piece));
  byId("first-help").hidden = step > 0;
  byId("slider").value = step;
  byId("position").textContent = step + " of " + lastStep;
  byId("back").ariaDisabled = step === 0;
  byId("forward").ariaDisabled = step === lastStep;
  byId("difference").ariaDisabled = !differences.some((i) => i > step);
  strip.show(frame);
  tries?.show(step);
  updateAddress();
}

function pause() {
  clearTimeout(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function go(index) {
  pause();
  show(index);
}

function playFrom(index) {
  go(index);
  if (step === lastStep) return;
  byId("play").textContent = "Pause";
  timer = setTimeout(() => playFrom(step + 1), Number(byId("pace").value));
}

const togglePlay = () => (timer === null ? playFrom(step === lastStep ? 0 : step + 1) : pause());
const back = () => go(step - 1);
const forward = () => go(step + 1);
const nextDifference = () => go(differences.find((i) => i > step) ?? step);
const showAddressedStep = () => go(parseInt(location.hash.slice(1), 10) || 0);

// A presenter's remote sends Page Up and Page Down.
const keys = {
  ArrowLeft: back, PageUp: back, ArrowRight: forward, PageDown: forward, Home: () => go(0), End: () => go(lastStep),
  " ": togglePlay, d: nextDifference, D: nextDifference,
};

addEventListener("keydown", (event) => {
  const isForControl = (event.key === " " && event.target.matches("button")) || byId("help").matches(":popover-open");
  if (!keys[event.key] || isForControl || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (event.key === " ") byId("pace").blur(); // or its list may open all the same
  keys[event.key]();
});
// A button that kept the focus after a click would take the space bar for itself.
addEventListener("click", (event) => event.detail > 0 && event.target.closest("button")?.blur());
addEventListener("resize", () => show(step));
addEventListener("hashchange", showAddressedStep);
byId("back").addEventListener("click", back);
byId("forward").addEventListener("click", forward);
byId("difference").addEventListener("click", nextDifference);
byId("help").addEventListener("toggle", pause);
byId("play").addEventListener("click", togglePlay);
byId("slider").addEventListener("input", (event) => go(Number(event.target.value)));
byId("slider").max = lastStep;
for (const i of differences) append(byId("marks"), "i", "", "").style.left = (100 * i) / lastStep + "%";
if (differences.length === 0) byId("difference").textContent = "No difference";
showAddressedStep();
