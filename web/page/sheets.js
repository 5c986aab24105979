// The open machines, their histories, and the browser's storage that brings them back.
import { toast } from "./prompt.js";

/** Each sheet has a key of its own, so that two windows never wipe out each other's. */
const PREFIX = "matrix-code/sheet/";
const CURRENT = "matrix-code/current";
const HISTORY = 200;
const STORED_HISTORY_CHARACTERS = 100000;
/** Keys that follow each other this closely are undone together. */
const TYPING_MILLISECONDS = 800;

/** @returns {Sheet[]} */
function storedSheets() {
  const read = (/** @type {string} */ key) => {
    try {
      const sheet = JSON.parse(localStorage.getItem(key) ?? "");
      return typeof sheet.text === "string"
        ? [{ name: "untitled", input: null, tests: "", past: [], future: [], ...sheet }]
        : [];
    } catch {
      return [];
    }
  };
  return (
    tryStorage(() =>
      Object.keys(localStorage)
        .filter((key) => key.startsWith(PREFIX))
        .sort()
        .flatMap(read),
    ) ?? []
  );
}

/**
 * A browser may forbid storage, or have no room left.
 * @template T
 * @param {() => T} use
 */
function tryStorage(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** @param {Sheet} sheet */
export const isOnDisk = (sheet) => sheet.disk?.address === location.pathname;

/**
 * What the engine needs of a sheet.
 * @param {Sheet} sheet
 */
export const forEngine = (sheet) => ({
  name: sheet.name,
  text: sheet.text,
  is_file: isOnDisk(sheet),
});

/** Fires `switch` for another sheet, `text` for new text, and `list` for a change in the names. */
export class Sheets extends EventTarget {
  all = storedSheets();
  current =
    this.all.find(
      ({ id }) =>
        id === tryStorage(() => sessionStorage.getItem(CURRENT) ?? localStorage.getItem(CURRENT)),
    ) ?? this.all[0];
  typedAt = 0;
  /** @type {Set<string>} */
  unstored = new Set();

  constructor() {
    super();
    addEventListener("beforeunload", (event) => this.unstored.size > 0 && event.preventDefault());
    addEventListener("storage", ({ key, newValue }) => {
      const sheet = this.all.find(({ id }) => PREFIX + id === key);
      if (sheet && newValue) {
        Object.assign(sheet, JSON.parse(newValue));
        this.fire(sheet === this.current ? "switch" : "list");
      }
    });
  }

  /** Whether the last change was typed into the text. */
  get isTyping() {
    return this.typedAt > 0;
  }

  /** @param {string} type */
  fire(type) {
    this.dispatchEvent(new Event(type));
  }

  store(sheet = this.current) {
    const recent = (/** @type {string[]} */ texts) =>
      texts.slice(
        Math.max(
          texts.length - Math.floor(STORED_HISTORY_CHARACTERS / (sheet.text.length + 1000)),
          0,
        ),
      );
    const isStored = tryStorage(() => {
      localStorage.setItem(
        PREFIX + sheet.id,
        JSON.stringify({ ...sheet, past: recent(sheet.past), future: recent(sheet.future) }),
      );
      return true;
    });
    if (isStored) {
      this.unstored.delete(sheet.id);
    } else if (!this.unstored.has(sheet.id)) {
      this.unstored.add(sheet.id);
      toast(`The browser will not keep ${sheet.name} for a reload, so save it before you leave.`);
    }
  }

  /**
   * @param {string} wanted
   * @param {string} text
   * @param {Partial<Sheet>} more
   */
  add(wanted, text, more = {}) {
    let name = wanted;
    for (let copy = 2; this.all.some((sheet) => sheet.name === name); copy++) {
      name = wanted.replace(/(\.\w+)?$/, ` ${copy}$1`);
    }
    const id = `${Date.now()}-${this.all.length}-${Math.random().toString(36).slice(2)}`;
    const sheet = { input: null, tests: "", past: [], future: [], id, ...more, name, text };
    this.all.push(sheet);
    this.store(sheet);
    this.select(sheet);
  }

  /** @param {Sheet} sheet */
  select(sheet) {
    this.current = sheet;
    this.typedAt = 0;
    tryStorage(() =>
      [sessionStorage, localStorage].forEach((storage) => storage.setItem(CURRENT, sheet.id)),
    );
    this.fire("switch");
  }

  /** @param {Sheet} sheet */
  close(sheet) {
    const at = this.all.indexOf(sheet);
    this.all.splice(at, 1);
    this.unstored.delete(sheet.id);
    tryStorage(() => localStorage.removeItem(PREFIX + sheet.id));
    toast(`Closed ${sheet.name}.`, [
      "Open it again",
      () => this.add(sheet.name, sheet.text, sheet),
    ]);
    this.select(sheet === this.current ? this.all[Math.max(at - 1, 0)] : this.current);
  }

  /** @param {string} text */
  setText(text, { isTyped = false, sheet = this.current } = {}) {
    if (text === sheet.text) {
      return;
    }
    if (!isTyped || Date.now() - this.typedAt > TYPING_MILLISECONDS) {
      sheet.past = [...sheet.past.slice(-HISTORY), sheet.text];
    }
    this.typedAt = isTyped ? Date.now() : 0;
    Object.assign(sheet, { text, future: [] });
    this.store(sheet);
    this.fire("text");
  }

  /** @param {"past" | "future"} towards */
  travel(towards) {
    const sheet = this.current;
    const text = sheet[towards].pop();
    if (text !== undefined) {
      sheet[towards === "past" ? "future" : "past"].push(sheet.text);
      sheet.text = text;
      this.typedAt = 0;
      this.store();
      this.fire("text");
    }
  }
}
