// Keeps the views in step. The text is the one truth: every edit changes it, and all else follows it.
import { DiagramEditor } from "./diagram.js";
import { byId, fieldById, isTyping } from "./dom.js";
import { Editor } from "./editor.js";
import { Lane, Refused, Stopped, isBusy, isServed, stopAll } from "./engine.js";
import { saveAs } from "./exports.js";
import { Files } from "./files.js";
import { Panels, fillMenus, showSheets, wireMenus } from "./frame.js";
import { Grids } from "./grids.js";
import { Player } from "./player.js";
import { complain, dismissPrompt, reasonOf, toast } from "./prompt.js";
import { Prover } from "./proof.js";
import { Results } from "./results.js";
import { Runner } from "./run.js";
import { Sheets, forEngine, isOnDisk } from "./sheets.js";
import { TestList } from "./tests.js";
import { Tools } from "./tools.js";

/** The states stay where they are until the typing has paused for this long. */
const SETTLING_MILLISECONDS = 700;

const [viewLane, editLane, layoutLane] = [new Lane(), new Lane(), new Lane()];
const sheets = new Sheets();
const files = new Files(sheets);
const panels = new Panels();
const editor = new Editor((text) => sheets.setText(text, { isTyped: true }));
const diagram = new DiagramEditor(edit);
const grids = new Grids(edit);
const prover = new Prover((text) => sheets.setText(text));
const player = new Player((from, frame) => grids.light(from, frame), showStopButton);
const runner = new Runner(
  sheets,
  player,
  (walk) =>
    shownView && !shownView.is_editable && diagram.show(shownView, walk?.svg ?? shownView.svg),
);
const testList = new TestList(sheets, runner);
const results = new Results(
  (name, text) => sheets.add(name, text),
  (word) => runner.setInput(word).then(() => player.play()),
);
const tools = new Tools(sheets, results);

/**
 * The view of the present text; null while that is broken or being read.
 * @type {View | null}
 */
let shownView = null;
let refreshed = Promise.resolve();
let edited = Promise.resolve();

let settlingTimer = 0;

async function refresh() {
  const sheet = sheets.current;
  const held = sheets.isTyping ? diagram.looseCentres() : undefined;
  shownView = null;
  byId("views").ariaBusy = "true";
  stopSettling();
  editor.show(sheet.text);
  showSheets(sheets, save);
  runner.suspend();
  prover.clear();
  testList.clear();
  try {
    /** @type {View} */
    const view = await viewLane.ask({ ask: "view", sheet: forEngine(sheet), held });
    shownView = view;
    document.body.classList.remove("stale");
    byId("facts").textContent = byId("facts").title = view.facts;
    editor.report(
      view.states.length === 0 && view.is_editable
        ? []
        : view.warnings.map((diagnostic) => ({ level: "warning", diagnostic })),
    );
    panels.suit(view);
    diagram.show(view);
    grids.show(view);
    tools.show(view);
    runner.start(view);
    testList.judge();
    prover.check(sheet, view);
    settlingTimer = held ? setTimeout(() => settle().catch(complain), SETTLING_MILLISECONDS) : 0;
  } catch (error) {
    if (error instanceof Stopped) {
      return;
    }
    showFailure(error);
  }
  byId("views").ariaBusy = "false";
}

/** Lays the diagram out afresh. */
async function settle() {
  diagram.show(await layoutLane.ask({ ask: "view", sheet: forEngine(sheets.current) }));
  player.show();
}

function stopSettling() {
  clearTimeout(settlingTimer);
  layoutLane.forget();
}

/**
 * The last good diagram stays.
 * @param {unknown} error
 */
function showFailure(error) {
  const placed = error instanceof Refused ? error.said.diagnostic : null;
  document.body.classList.add("stale");
  byId("facts").textContent = "";
  editor.report([
    {
      level: "error",
      diagnostic: placed ?? {
        line: null,
        column: null,
        length: null,
        message: reasonOf(error),
        help: null,
      },
    },
  ]);
  runner.suspend(
    "No verdict",
    error instanceof Refused ? ": the text has an error" : `: ${reasonOf(error)}`,
  );
}

/**
 * Edits take turns, each on the text that the last one left.
 * @type {Editing}
 */
function edit(edits) {
  const sheet = sheets.current;
  const done = edited.then(async () => {
    await refreshed;
    if (!shownView) {
      throw new Error("Mend the error in the text first, or undo it.");
    }
    const [before, wasMc] = [sheet.text, shownView.is_mc];
    const { text } = await editLane.ask({ ask: "edit", sheet: forEngine(sheet), edits });
    if (sheet.text !== before) {
      throw new Error("The text has changed meanwhile; try again.");
    }
    if (!wasMc) {
      toast(
        "The text is now in the .mc format, so that it can follow your edits. Undo brings the old text back.",
      );
    }
    sheets.setText(text, { sheet });
    await refreshed;
  });
  edited = done.catch(() => {});
  return done;
}

/** @param {string | null} extension */
async function save(extension) {
  await edited;
  await refreshed;
  const sheet = sheets.current;
  const toDisk = extension === null && isOnDisk(sheet) ? sheet.disk : undefined;
  await (
    toDisk ? files.saveToDisk(sheet, toDisk) : saveAs(sheet, extension ?? "mc", shownView)
  ).catch(complain);
}

let stopTimer = 0;

/** Work that is over in a moment does not make the button flicker. */
function showStopButton() {
  const update = () => (fieldById("stop").disabled = !isBusy() && !player.timer);
  clearTimeout(stopTimer);
  stopTimer = setTimeout(update, isBusy() ? 150 : 0);
}

function stopWork() {
  const [isRunning, isProving] = [runner.lane.running || viewLane.running, prover.lane.running];
  stopAll();
  byId("views").ariaBusy = "false";
  player.pause();
  if (isRunning) {
    runner.clear("Stopped", ": there is no verdict");
  }
  if (isProving) {
    prover.say("", "Stopped");
  }
}

/** @param {KeyboardEvent} event */
function takeShortcut(event) {
  const key = event.key.toLowerCase();
  const isOwnField = isTyping(event) && event.target !== editor.area;
  if (!event.ctrlKey && !event.metaKey) {
    if (
      !isTyping(event) &&
      (event.target === document.body ||
        byId("player").contains(/** @type {Node} */ (event.target)))
    ) {
      player.takeKey(event);
    }
  } else if (key === "s") {
    event.preventDefault();
    save(null);
  } else if ((key === "z" || key === "y") && !isOwnField) {
    event.preventDefault();
    sheets.travel(key === "y" || event.shiftKey ? "future" : "past");
  }
}

async function start() {
  const menu = editLane.ask({ ask: "menu" });
  menu.then((menu) => fillMenus(menu, sheets), complain);
  await (isServed ? files.openFromDisk().catch(complain) : null);
  files.openLink();
  if (sheets.all.length === 0) {
    const { name, text, input } = /** @type {Menu} */ (await menu).examples.filter(
      (example) => example.name === "thirds",
    )[0];
    sheets.add(`${name}.mc`, text, { input, tests: "ε\n11\n101\n110\n1111" });
  } else {
    sheets.select(sheets.current);
  }
}

sheets.addEventListener("text", () => (refreshed = refresh()));
sheets.addEventListener("list", () => showSheets(sheets, save));
sheets.addEventListener("switch", () => {
  dismissPrompt();
  diagram.reset();
  grids.reset();
  panels.reset();
  byId("proof").hidden = true;
  editor.area.scrollTo(0, 0);
  refreshed = refresh();
});
byId("undo").onclick = () => sheets.travel("past");
byId("redo").onclick = () => sheets.travel("future");
byId("diagram").addEventListener("pointerdown", stopSettling);
byId("stop").onclick = stopWork;
addEventListener("work", showStopButton);
document.addEventListener("keydown", takeShortcut);
wireMenus();
start().catch(showFailure);
