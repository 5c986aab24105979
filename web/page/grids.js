// The matrix and the transition table: click a cell, or go to it by the arrow keys, and type.
import { addition, askForCell, askForName, askForNote } from "./changes.js";
import { button, byId, make } from "./dom.js";
import { lightUp } from "./player.js";
import { ask, complain } from "./prompt.js";

/** @typedef {(origin: import("./changes.js").Origin) => void} Opener */

/** @type {Record<string, [number, number]>} */
const STRIDES = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

/**
 * A line should break between steps or conjuncts, and not inside one.
 * @param {string} text
 */
const phrases = (text) =>
  text
    .split(/(\n|(?<=;|&&) )/)
    .map((part, at) => (at % 2 === 1 ? part : make("span", { className: "phrase" }, part)));

/** One table, which keeps the focus on the same cell when it is made anew. */
class Grid {
  focused = [1, 1];

  /** @param {HTMLElement} frame */
  constructor(frame) {
    this.frame = frame;
  }

  at([row, column] = this.focused) {
    return this.frame.querySelector("table")?.rows[row]?.cells[column];
  }

  /**
   * @param {[HTMLTableCellElement, Opener | null][][]} rows
   * @param {(Node | string)[]} below
   */
  show(rows, below) {
    const hadFocus = this.frame.querySelector("table")?.contains(document.activeElement);
    rows.forEach((cells, row) =>
      cells.forEach(([cell, open], column) => open && this.wire(cell, [row, column], open)),
    );
    const table = make(
      "table",
      { className: "grid" },
      ...rows.map((cells) => make("tr", {}, ...cells.map(([cell]) => cell))),
    );
    this.frame.replaceChildren(table, ...below);
    (this.at() ?? this.at([1, 0]))?.setAttribute("tabindex", "0");
    if (hadFocus) {
      this.at()?.focus();
    }
  }

  /**
   * @param {HTMLTableCellElement} cell
   * @param {number[]} place
   * @param {Opener} open
   */
  wire(cell, place, open) {
    const start = (/** @type {string | undefined} */ typed) =>
      open({ beside: cell.getBoundingClientRect(), typed, after: () => this.at(place)?.focus() });
    cell.tabIndex = -1;
    cell.onfocus = () => (this.focused = place);
    cell.onclick = () => start(undefined);
    cell.onkeydown = (event) => {
      const { key } = event;
      if (event.ctrlKey || event.metaKey) {
        return;
      } else if (key in STRIDES) {
        this.at([place[0] + STRIDES[key][0], place[1] + STRIDES[key][1]])?.focus();
      } else if (["Enter", " ", "F2", "Delete", "Backspace"].includes(key)) {
        start(key === "Delete" || key === "Backspace" ? "" : undefined);
      } else if (key.length === 1) {
        start(key);
      } else {
        return;
      }
      event.preventDefault();
    };
  }
}

export class Grids {
  matrix = new Grid(byId("matrix-grid"));
  table = new Grid(byId("table"));
  /**
   * Columns that the user has added, and that no arc reads yet.
   * @type {string[]}
   */
  moreSymbols = [];

  /** @param {Editing} edit */
  constructor(edit) {
    this.edit = edit;
  }

  reset() {
    this.moreSymbols = [];
    [this.matrix, this.table].forEach((grid) => grid.frame.replaceChildren());
  }

  /** @param {View} view */
  show(view) {
    this.showMatrix(view);
    this.showTable(view);
  }

  /**
   * @param {View} view
   * @param {number} number
   * @param {"col" | "row"} scope
   * @returns {[HTMLTableCellElement, Opener | null]}
   */
  heading(view, number, scope) {
    const state = view.states[number];
    const marks = view.has_proof
      ? ""
      : `${state.is_initial ? "→ " : ""}${state.is_final ? "* " : ""}`;
    const note = view.note && (state.note || (view.has_proof ? `no ${view.note}` : ""));
    const cell = make(
      "th",
      { scope },
      marks + state.name,
      note ? make("small", {}, ...phrases(note)) : "",
    );
    cell.dataset[scope] = String(number);
    /** @type {Opener} */
    const open = (origin) =>
      view.note ? askForNote(view, state, this.edit, origin) : askForName(state, this.edit, origin);
    return [cell, view.is_editable ? open : null];
  }

  /** @param {View} view */
  adder(view) {
    return view.is_editable
      ? button("+ State", () => this.edit(addition(view)).catch(complain))
      : "";
  }

  /** @param {View} view */
  showMatrix(view) {
    if (!view.matrix) {
      this.matrix.frame.replaceChildren(
        make("p", { className: "hint" }, "This machine is too large to be shown as a matrix."),
      );
      return;
    }
    const { columns, rows } = view.matrix;
    const typed = new Map(view.arcs.map((arc) => [`${arc.from}-${arc.to}`, arc.typed]));
    /** @type {(from: number, to: number) => [HTMLTableCellElement, Opener | null]} */
    const cell = (from, to) => {
      const element = make("td", {}, ...phrases(typed.get(`${from}-${to}`) ?? ""));
      element.dataset.cell = `${from}-${to}`;
      return [
        element,
        view.is_editable ? (origin) => askForCell(view, [from, to], this.edit, origin) : null,
      ];
    };
    const corner = make("td", { className: "corner" }, "to ╲ from");
    this.matrix.show(
      [
        [[corner, null], ...columns.map((from) => this.heading(view, from, "col"))],
        ...rows.map((to) => [
          this.heading(view, to, "row"),
          ...columns.map((from) => cell(from, to)),
        ]),
      ],
      [this.adder(view)],
    );
  }

  /** @param {View} view */
  showTable(view) {
    if (!view.table) {
      return;
    }
    const { targets } = view.table;
    const known = view.table.symbols;
    const symbols = [...known, ...this.moreSymbols.filter((symbol) => !known.includes(symbol))];
    const shown = (/** @type {string} */ symbol) =>
      symbol === "" ? "ε" : symbol === " " ? "␣" : symbol === "ε" ? "‘ε’" : symbol;
    const isName = (/** @type {string} */ text) => view.states.some(({ name }) => name === text);
    /** @type {(state: State, row: number, symbol: string) => [HTMLTableCellElement, Opener]} */
    const cell = ({ name: from }, row, symbol) => {
      const value = (targets[row][known.indexOf(symbol)] ?? [])
        .map((to) => view.states[to].name)
        .join(", ");
      const submit = (/** @type {string} */ text) =>
        this.edit([{ edit: "targets", from, symbol, targets: stateNames(text, isName) }]);
      return [
        make("td", {}, value),
        (origin) =>
          ask({
            ...origin,
            title: `Where ${from} goes on ${shown(symbol)}`,
            value,
            example: "q1, q2",
            submit,
          }),
      ];
    };
    const addSymbol = async (/** @type {string} */ text) => {
      if ([...text].length !== 1) {
        throw new Error("A symbol is one character.");
      }
      this.moreSymbols.push("ελϵ".includes(text) ? "" : text);
      this.showTable(view);
    };
    const adder = button("+ Symbol", () =>
      ask({
        beside: adder.getBoundingClientRect(),
        title: "The new symbol",
        value: "",
        example: "a, or ε",
        submit: addSymbol,
        after: () => this.table.at()?.focus(),
      }),
    );
    /** @type {[HTMLTableCellElement, null][]} */
    const top = [
      [make("td", { className: "corner" }, "δ"), null],
      ...symbols.map(
        (symbol) =>
          /** @type {[HTMLTableCellElement, null]} */ ([
            make("th", { scope: "col" }, shown(symbol)),
            null,
          ]),
      ),
    ];
    const rows = view.states.map((state, row) => [
      this.heading(view, row, "row"),
      ...symbols.map((symbol) => cell(state, row, symbol)),
    ]);
    this.table.show([top, ...rows], [this.adder(view), adder]);
  }

  /**
   * @param {number | null} from
   * @param {Frame} frame
   */
  light(from, { state, live }) {
    const all = (/** @type {string} */ query) => Array.from(byId("panels").querySelectorAll(query));
    lightUp(
      "live",
      live.flatMap((other) => all(`#table [data-row="${other}"]`)),
    );
    lightUp("column", all(`[data-col="${from ?? state}"]`));
    lightUp("row", all(`${from === null ? "#table " : ""}[data-row="${state}"]`));
    lightUp("cell", all(`[data-cell="${from}-${state}"]`));
  }
}

/**
 * The states in a cell of the table. A name may itself be a set, as after the subset construction.
 * @param {string} text
 * @param {(text: string) => boolean} isName
 */
function stateNames(text, isName) {
  const parts = text.match(/\{[^}]*\}|\([^)]*\)|[^,\s]+/g) ?? [];
  const names = (/** @type {string} */ part) =>
    isName(part) ? [part] : part.split(/[{},\s]+/).filter((name) => !["", "∅", "-"].includes(name));
  return isName(text) ? [text] : parts.flatMap(names);
}
