// Buttons, slider and keys. The address may end in # and the number of a step.

const moveNames = { cross: "contract", up: "contract", back: "contract", skip: "contract", match: "longest" };
const lastStep = trace.frames.length - 1;
const strip = new TextStrip();
const tries = byId("drawing") && new TrieDrawing();
let step = 0;
let timer = null;

function show(index) {
  step = clamp(0, index, lastStep);
  const frame = trace.frames[step];
  byId("move").textContent = moveNames[frame.move] ?? frame.move;
  byId("move").className = frame.move;
  byId("sentence").replaceChildren();
  frame.sentence.forEach((piece, i) => append(byId("sentence"), i % 2 ? "code" : "span", "", piece));
  byId("slider").value = step;
  byId("position").textContent = step + " of " + lastStep;
  byId("back").ariaDisabled = step === 0;
  byId("forward").ariaDisabled = step === lastStep;
  strip.show(frame);
  tries?.show(step);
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
const showAddressedStep = () => go(parseInt(location.hash.slice(1), 10) || 0);

// A presenter's remote sends Page Up and Page Down.
const keys = { ArrowLeft: back, PageUp: back, ArrowRight: forward, PageDown: forward, Home: () => go(0), End: () => go(lastStep), " ": togglePlay };

addEventListener("keydown", (event) => {
  const isForControl = event.key === " " && event.target.matches("button, select");
  if (!keys[event.key] || isForControl || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key]();
});
// A button that kept the focus after a click would take the space bar for itself.
addEventListener("click", (event) => event.detail > 0 && event.target.closest("button")?.blur());
addEventListener("resize", () => show(step));
addEventListener("hashchange", showAddressedStep);
byId("back").addEventListener("click", back);
byId("forward").addEventListener("click", forward);
byId("play").addEventListener("click", togglePlay);
byId("slider").addEventListener("input", (event) => go(Number(event.target.value)));
byId("slider").max = lastStep;
showAddressedStep();
