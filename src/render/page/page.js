// @ts-check
"use strict";
/**
 * @typedef {{name: string, cells: string[], changed: number[], more: boolean[], head: number | null, consumed: number}} Row
 * @typedef {{state: number, live: number[], rows: Row[]}} Frame
 * @typedef {object} Run
 * @property {string[]} names
 * @property {(number | null)[]} columns Each state's column in the table.
 * @property {(number | null)[]} rows Each state's row in the table.
 * @property {{frames: Frame[], outcome: string, steps: number, reason: string}} walk
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Run} */
const run = JSON.parse(byId("run").textContent ?? "");
const { walk } = run;
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const grid = Array.from(byId("matrix").querySelectorAll("tr"), (row) => Array.from(row.children));
const lastStep = Math.max(walk.frames.length - 1, 0);
const isCut = lastStep < walk.steps;
const marks = ["lit", "live", "stuck", "column", "cell", "row"];
let step = 0;

/**
 * @param {string} mark
 * @param {(Element | null | undefined)[]} elements
 */
function light(mark, elements) {
  elements.forEach((element) => element?.classList.add(mark));
}

/** @param {number} state */
function column(state) {
  const at = run.columns[state];
  return at === null ? [] : grid.map((row) => row[at]);
}

/** @param {number} state */
function row(state) {
  const at = run.rows[state];
  return at === null ? [] : grid[at + 1];
}

/**
 * @param {number} state
 * @param {Frame} frame
 */
function showControl(state, frame) {
  light("lit", [byId(`state-${state}`)]);
  for (const live of frame.live) {
    light("live", [byId(`state-${live}`), column(live)[0]]);
  }
  if (step === 0) {
    light("column", column(state));
    return;
  }
  const from = walk.frames[step - 1].state;
  const cell = row(state).find((element) => column(from).includes(element));
  if (cell) {
    light("column", column(from).slice(0, column(from).indexOf(cell)));
    light("cell", [cell]);
    light("row", row(state).slice(row(state).indexOf(cell) + 1));
  }
  light("lit", [byId(`arc-${from}-${state}`), byId(`label-${from}-${state}`)]);
}

/** @param {Row} row */
function rowElement({ name, cells, changed, more, head, consumed }) {
  const line = document.createElement("div");
  line.classList.toggle("wide", head !== null);
  line.appendChild(document.createElement("b")).textContent = name;
  line.append(more[0] ? "…" : "");
  cells.forEach((text, at) => {
    const square = line.appendChild(document.createElement("span"));
    square.textContent = text;
    square.classList.toggle("head", at === head);
    square.classList.toggle("changed", changed.includes(at));
    square.classList.toggle("consumed", at < consumed);
  });
  line.append(more[1] ? "…" : "", cells.length === 0 ? "(empty)" : "");
  return line;
}

function ending() {
  const verdicts = { success: "Success", failure: "Failure", fault: "Fault", limit: "Undecided" };
  const verdict = verdicts[/** @type {keyof typeof verdicts} */ (walk.outcome)];
  const place = isCut || walk.frames.length === 0 ? "" : ` in ${run.names[walk.frames[lastStep].state]}`;
  return `${verdict}${place} after ${walk.steps} step${walk.steps === 1 ? "" : "s"}${walk.reason ? `: ${walk.reason}` : "."}`;
}

/** @param {number} wanted */
function show(wanted) {
  step = Math.min(Math.max(wanted, 0), lastStep);
  slider.value = String(step);
  ["first", "back"].forEach((id) => byId(id).setAttribute("aria-disabled", String(step === 0)));
  ["next", "last"].forEach((id) => byId(id).setAttribute("aria-disabled", String(step === lastStep)));
  document.querySelectorAll(marks.map((mark) => `.${mark}`).join()).forEach((element) => element.classList.remove(...marks));
  byId("ending").hidden = step < lastStep;
  const frame = walk.frames[step];
  if (!frame) {
    return;
  }
  const { state } = frame;
  showControl(state, frame);
  if (step === walk.steps && ["failure", "fault"].includes(walk.outcome)) {
    light("stuck", [byId(`state-${state}`), ...column(state)]);
  }
  const move = step === 0 ? `start in ${run.names[state]}` : `${run.names[walk.frames[step - 1].state]} → ${run.names[state]}`;
  const live = frame.live.map((other) => run.names[other]);
  byId("status").textContent = `Step ${step} of ${walk.steps}: ${move}${live.length > 1 ? `. Live states: ${live.join(", ")}` : ""}`;
  byId("data").replaceChildren(...frame.rows.map(rowElement));
}

/** @type {[string, string, () => number][]} */
const moves = [
  ["first", "Home", () => 0],
  ["back", "ArrowLeft", () => step - 1],
  ["next", "ArrowRight", () => step + 1],
  ["last", "End", () => lastStep],
];
moves.forEach(([id, , target]) => byId(id).addEventListener("click", () => show(target())));
document.addEventListener("keydown", (event) => {
  const move = moves.find(([, key]) => key === event.key);
  if (move && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    show(move[2]());
  }
});
slider.max = String(lastStep);
slider.addEventListener("input", () => show(Number(slider.value)));
byId("cut").hidden = !isCut;
byId("cut").textContent = isCut ? `This run is cut: the page has the first ${lastStep} of its ${walk.steps} steps.` : "";
byId("ending").textContent = ending();
byId("ending").classList.add(walk.outcome);
show(0);
