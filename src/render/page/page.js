// @ts-check
"use strict";
/**
 * @typedef {{name: string, cells: string[], changed: number[], more: boolean[], head?: number, consumed?: number}} Row
 * @typedef {{rows?: Row[], consumed?: number, live?: number[]}} Frame
 * @typedef {object} Run
 * @property {string[]} names
 * @property {(number | null)[]} columns Each state's column in the table.
 * @property {(number | null)[]} rows Each state's row in the table.
 * @property {number[]} states
 * @property {Frame[]} frames
 * @property {string[] | null} word
 * @property {string} outcome
 * @property {number} steps
 * @property {string} reason
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Run} */
const run = JSON.parse(byId("run").textContent ?? "");
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const grid = Array.from(byId("matrix").querySelectorAll("tr"), (row) => Array.from(row.children));
const lastStep = Math.max(run.frames.length - 1, 0);
const isCut = lastStep < run.steps;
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
  for (const live of frame.live ?? []) {
    light("live", [byId(`state-${live}`), column(live)[0]]);
  }
  if (step === 0) {
    light("column", column(state));
    return;
  }
  const from = run.states[step - 1];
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
  line.classList.toggle("wide", head !== undefined);
  line.appendChild(document.createElement("b")).textContent = name;
  line.append(more[0] ? "…" : "");
  cells.forEach((text, at) => {
    const square = line.appendChild(document.createElement("span"));
    square.textContent = text;
    square.classList.toggle("head", at === head);
    square.classList.toggle("changed", changed.includes(at));
    square.classList.toggle("consumed", at < (consumed ?? 0));
  });
  line.append(more[1] ? "…" : "", cells.length === 0 ? "(empty)" : "");
  return line;
}

/**
 * The part of the word around the next symbol.
 * @param {string[]} word
 * @param {number} consumed
 * @returns {Row}
 */
function wordRow(word, consumed) {
  const [first, end] = [Math.max(consumed - 60, 0), consumed + 60];
  const more = [first > 0, end < word.length];
  return { name: "word", cells: word.slice(first, end), changed: [], more, head: consumed - first, consumed: consumed - first };
}

function ending() {
  const verdicts = { success: "Success", failure: "Failure", fault: "Fault", limit: "Undecided" };
  const verdict = verdicts[/** @type {keyof typeof verdicts} */ (run.outcome)];
  const place = isCut || run.frames.length === 0 ? "" : ` in ${run.names[run.states[lastStep]]}`;
  return `${verdict}${place} after ${run.steps} step${run.steps === 1 ? "" : "s"}${run.reason ? `: ${run.reason}` : "."}`;
}

/** @param {number} wanted */
function show(wanted) {
  step = Math.min(Math.max(wanted, 0), lastStep);
  slider.value = String(step);
  ["first", "back"].forEach((id) => byId(id).setAttribute("aria-disabled", String(step === 0)));
  ["next", "last"].forEach((id) => byId(id).setAttribute("aria-disabled", String(step === lastStep)));
  document.querySelectorAll(marks.map((mark) => `.${mark}`).join()).forEach((element) => element.classList.remove(...marks));
  byId("ending").hidden = step < lastStep;
  const [state, frame] = [run.states[step], run.frames[step]];
  if (!frame) {
    return;
  }
  showControl(state, frame);
  if (step === run.steps && ["failure", "fault"].includes(run.outcome)) {
    light("stuck", [byId(`state-${state}`), ...column(state)]);
  }
  const move = step === 0 ? `start in ${run.names[state]}` : `${run.names[run.states[step - 1]]} → ${run.names[state]}`;
  const live = (frame.live ?? []).map((other) => run.names[other]);
  byId("status").textContent = `Step ${step} of ${run.steps}: ${move}${live.length > 1 ? `. Live states: ${live.join(", ")}` : ""}`;
  const rows = run.word ? [wordRow(run.word, frame.consumed ?? 0)] : frame.rows ?? [];
  byId("data").replaceChildren(...rows.map(rowElement));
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
byId("cut").textContent = isCut ? `This run is cut: the page has the first ${lastStep} of its ${run.steps} steps.` : "";
byId("ending").textContent = ending();
byId("ending").classList.add(run.outcome);
show(0);
