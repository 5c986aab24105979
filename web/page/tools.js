// The form for each command that the engine offers for the open machine.
import { byId, fieldById, make } from "./dom.js";
import { forEngine } from "./sheets.js";

export class Tools {
  /** @type {Tool[]} */
  tools = [];
  select = /** @type {HTMLSelectElement} */ (byId("tool"));
  form = /** @type {HTMLFormElement} */ (byId("tool-form"));
  others = this.form.appendChild(make("datalist", { id: "others" }));

  /**
   * @param {import("./sheets.js").Sheets} sheets
   * @param {import("./results.js").Results} results
   */
  constructor(sheets, results) {
    this.sheets = sheets;
    this.results = results;
    this.select.onchange = () => this.showFields();
    this.form.onsubmit = (event) => {
      event.preventDefault();
      this.apply();
    };
  }

  get tool() {
    return this.tools.find(({ title }) => title === this.select.value) ?? this.tools[0];
  }

  /** @param {View} view */
  show({ tools }) {
    const others = this.sheets.all.filter((sheet) => sheet !== this.sheets.current);
    this.others.replaceChildren(...others.map(({ name }) => make("option", { value: name })));
    if (JSON.stringify(tools) === JSON.stringify(this.tools)) {
      return;
    }
    this.tools = tools;
    const group = (/** @type {string} */ label) =>
      make(
        "optgroup",
        { label },
        ...tools
          .filter((tool) => tool.group === label)
          .map(({ title }) => make("option", {}, title)),
      );
    this.select.replaceChildren(...[...new Set(tools.map((tool) => tool.group))].map(group));
    this.showFields();
  }

  showFields() {
    byId("fields").replaceChildren(...this.tool.fields.map((field) => this.fieldElement(field)));
  }

  /** @param {Field} field */
  fieldElement({ key: name, title, sort, values }) {
    if (sort === "flag") {
      return make(
        "label",
        { hidden: !title },
        make("input", { name, type: "checkbox", checked: values === "on" }),
        title,
      );
    }
    if (sort === "choice") {
      return make(
        "label",
        {},
        title,
        make("select", { name }, ...values.split(" ").map((value) => make("option", {}, value))),
      );
    }
    const input = make("input", {
      name,
      placeholder: values,
      spellcheck: false,
      autocomplete: "off",
      autocapitalize: "off",
    });
    input.required = sort !== "input" && !title.includes("optional");
    if (sort === "number") {
      Object.assign(input, { value: values, inputMode: "numeric", pattern: "[0-9]{1,9}" });
    } else if (sort === "input") {
      input.value = fieldById("input").value;
    } else if (sort === "machine") {
      input.setAttribute("list", "others");
    }
    return make("label", {}, title, input);
  }

  apply() {
    const { tool } = this;
    const { current, all } = this.sheets;
    const sheets = { [current.name]: forEngine(current) };
    /** @param {string} typed */
    const operand = (typed) => {
      const sheet = all.find(({ name }) => name === typed);
      if (sheet) {
        sheets[typed] = forEngine(sheet);
      } else if (!/^(re|book|bb):/.test(typed)) {
        return `${/[|[?]/.test(typed) && !/[+∪ε]/.test(typed) ? "re" : "book"}:${typed}`;
      }
      return typed;
    };
    /** @type {Record<string, unknown>} */
    const request = { command: tool.command, [tool.subject]: current.name };
    for (const { key, sort } of tool.fields) {
      const { value, checked } = /** @type {HTMLInputElement} */ (
        this.form.elements.namedItem(key)
      );
      /** @type {Record<string, () => unknown>} */
      const readers = {
        flag: () => checked,
        number: () => Number(value),
        list: () => value.trim().split(/\s+/),
        machine: () => operand(value.trim()),
        input: () => value,
      };
      request[key] = sort in readers ? readers[sort]() : value.trim() || undefined;
    }
    this.results.show(
      tool,
      request,
      sheets,
      `${current.name.replace(/\.\w+$/, "")}-${tool.command}.mc`,
    );
  }
}
