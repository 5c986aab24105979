// The page that `draw` makes: one run, with the matrix as the paper prints it.
import { byId } from "./dom.js";
import { Player, lightUp } from "./player.js";

/** @type {{columns: (number | null)[], rows: (number | null)[], walk: Walk}} */
const replay = JSON.parse(byId("run").textContent ?? "");
const grid = Array.from(byId("matrix").querySelectorAll("tr"), (row) => Array.from(row.children));

/** @param {number} state */
function columnOf(state) {
  const at = replay.columns[state] ?? null;
  return at === null ? [] : grid.map((row) => row[at]);
}

/** @param {number} state */
function rowOf(state) {
  const at = replay.rows[state] ?? null;
  return at === null ? [] : grid[at + 1];
}

const player = new Player((from, { state, live }, isStuck) => {
  lightUp(
    "live",
    live.map((other) => columnOf(other)[0]),
  );
  lightUp("stuck", isStuck ? columnOf(state) : []);
  if (from === null) {
    lightUp("column", columnOf(state));
    return;
  }
  const [column, row] = [columnOf(from), rowOf(state)];
  const cell = row.find((element) => column.includes(element));
  if (cell) {
    lightUp("column", column.slice(0, column.indexOf(cell)));
    lightUp("cell", [cell]);
    lightUp("row", row.slice(row.indexOf(cell) + 1));
  }
});
document.addEventListener("keydown", (event) => player.takeKey(event));
player.load(replay.walk);
