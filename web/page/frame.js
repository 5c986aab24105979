// The menus, the list of open machines, and the tabs of the side panel.
import { button, byId, make } from "./dom.js";
import { isOnDisk } from "./sheets.js";

/** @type {[string, string][]} */
const SAVED_FORMS = [
  ["mc", "Text"],
  ["jff", "JFLAP"],
  ["att", "AT&T text, for OpenFst"],
  ["svg", "SVG picture"],
  ["png", "PNG picture"],
  ["tex", "TikZ, for LaTeX"],
];

export function wireMenus() {
  const menus = Array.from(document.querySelectorAll("details"));
  const closeAll = (/** @type {Element | null} */ except) =>
    menus.forEach((menu) => menu === except || (menu.open = false));
  document.addEventListener(
    "pointerdown",
    ({ target }) => closeAll(/** @type {Element} */ (target).closest("details")),
    true,
  );
  for (const menu of menus) {
    const close = () => {
      menu.open = false;
      menu.querySelector("summary")?.focus();
    };
    menu.lastElementChild?.addEventListener("click", close);
    menu.ontoggle = () => menu.open && closeAll(menu);
    menu.onkeydown = (event) => {
      const items = /** @type {HTMLElement[]} */ (
        Array.from(menu.querySelectorAll("summary, button"))
      );
      const stride = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (event.key === "Escape") {
        close();
      } else if (stride) {
        event.preventDefault();
        menu.open = true;
        items[items.indexOf(/** @type {HTMLElement} */ (event.target)) + stride]?.focus();
      }
    };
  }
}

/**
 * @param {Menu} menu
 * @param {import("./sheets.js").Sheets} sheets
 */
export function fillMenus({ blanks, examples }, sheets) {
  byId("blanks").replaceChildren(
    ...blanks.map(({ title, text }) => button(title, () => sheets.add("untitled.mc", text))),
  );
  const item = (/** @type {Menu["examples"][0]} */ { name, about, text, input }) => {
    const element = button(name, () => sheets.add(`${name}.mc`, text, { input }));
    element.append(make("small", {}, about));
    return element;
  };
  byId("examples").replaceChildren(...examples.map(item));
}

/**
 * @param {import("./sheets.js").Sheets} sheets
 * @param {(extension: string | null) => void} save With null, to the file on disk.
 */
export function showSheets(sheets, save) {
  const { all, current } = sheets;
  const tab = (/** @type {Sheet} */ sheet) => {
    const isUnsaved = isOnDisk(sheet) && sheet.text !== sheet.disk?.text;
    const name = button(`${sheet.name}${isUnsaved ? " •" : ""}`, () => sheets.select(sheet), {
      ariaCurrent: String(sheet === current),
      title: sheet.name,
    });
    const closer = button("×", () => sheets.close(sheet), {
      ariaLabel: `Close ${sheet.name}`,
      disabled: all.length === 1,
    });
    return make("span", { className: sheet === current ? "current" : "" }, name, closer);
  };
  const hadFocus = byId("sheets").contains(document.activeElement);
  byId("sheets").replaceChildren(...all.map(tab));
  const shown = /** @type {HTMLElement} */ (byId("sheets").querySelector(".current"));
  byId("sheets").scrollLeft = shown.offsetLeft - byId("sheets").offsetLeft - 60;
  if (hadFocus) {
    shown.querySelector("button")?.focus();
  }
  const forms = SAVED_FORMS.map(([extension, title]) =>
    button(`${title} (.${extension})`, () => save(extension)),
  );
  byId("saves").replaceChildren(
    isOnDisk(current) ? button(`Save to ${current.name}`, () => save(null)) : "",
    ...forms,
  );
  /** @type {HTMLButtonElement} */ (byId("undo")).disabled = current.past.length === 0;
  /** @type {HTMLButtonElement} */ (byId("redo")).disabled = current.future.length === 0;
  document.title = `${current.name} – Matrix Code`;
}

export class Panels {
  tabs = Array.from(byId("tabs").querySelectorAll("button"));
  wanted = "matrix";

  constructor() {
    for (const tab of this.tabs) {
      tab.onclick = () => {
        this.wanted = tab.getAttribute("aria-controls") ?? "";
        this.update();
      };
      tab.onkeydown = ({ key }) => {
        const shown = this.tabs.filter(({ hidden }) => !hidden);
        const next = shown[shown.indexOf(tab) + ({ ArrowLeft: -1, ArrowRight: 1 }[key] ?? NaN)];
        next?.focus();
        next?.click();
      };
    }
    this.update();
  }

  /** Another machine opens on its matrix, where a proof is shown. */
  reset() {
    this.wanted = "matrix";
  }

  /** @param {View} view */
  suit(view) {
    const [matrix, table] = this.tabs;
    table.hidden = !view.table;
    matrix.hidden = !view.matrix && view.states.length === 0;
    document.querySelector("main")?.classList.toggle("roomy", view.has_proof);
    this.update();
  }

  update() {
    const shown = this.tabs.filter(({ hidden }) => !hidden);
    const chosen =
      shown.find((tab) => tab.getAttribute("aria-controls") === this.wanted) ?? shown[0];
    for (const tab of this.tabs) {
      tab.ariaSelected = String(tab === chosen);
      byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
    }
  }
}
