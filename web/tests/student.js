// What a student does to the page, and what they see there.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { FORMS, LAPTOP, startBrowser } from "./harness.js";

/** Enough for a machine that is busy with other work. */
const PATIENCE_MILLISECONDS = 60000;

/**
 * Tries until the check stops throwing.
 * @param {() => Promise<unknown>} check
 */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MILLISECONDS; ; await sleep(40)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
    }
  }
}

export class Student {
  /** @type {string[]} */
  faults = [];
  /** @type {string[]} */
  requests = [];

  /**
   * @param {import("playwright-core").Page} page
   * @param {string} address
   */
  constructor(page, address) {
    this.page = page;
    this.address = address;
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on(
      "console",
      (line) => line.text().includes("Content Security Policy") && this.faults.push(line.text()),
    );
    page.context().on("request", (request) => this.requests.push(request.url()));
  }

  async open(link = "") {
    await this.page.goto(this.address + link);
    await this.sees("#ending", /after \d/);
  }

  /**
   * @param {string} selector
   * @param {RegExp} pattern
   */
  sees(selector, pattern) {
    return eventually(async () =>
      assert.match((await this.page.locator(selector).allTextContents()).join("\n"), pattern),
    );
  }

  text() {
    return this.page.inputValue("#text");
  }

  /** @param {RegExp | string} wanted */
  async hasText(wanted) {
    await eventually(async () =>
      typeof wanted === "string"
        ? assert.equal(await this.text(), wanted)
        : assert.match(await this.text(), wanted),
    );
    await this.page.waitForSelector("main:not([aria-busy=true])");
  }

  /** @param {string} name */
  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  /** @param {string} name */
  tab(name) {
    return this.page.getByRole("tab", { name }).click();
  }

  /**
   * @param {string} menu
   * @param {RegExp} item
   */
  async choose(menu, item) {
    await this.page.locator("summary", { hasText: menu }).click();
    await this.page.locator("details[open] button", { hasText: item }).click();
    await this.page.waitForSelector("main:not([aria-busy=true])");
  }

  /**
   * Types over what a field holds.
   * @param {string} selector
   * @param {string} text
   */
  async type(selector, text) {
    await this.page.click(selector);
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.type(text);
  }

  /**
   * Types into the small editor that has opened.
   * @param {string} text
   */
  async answer(text) {
    await this.page.waitForSelector(".prompt textarea:focus");
    await this.page.keyboard.type(text);
    await this.page.keyboard.press("Enter");
    await this.page.waitForSelector(".prompt", { state: "detached" });
  }

  /** @param {string} name */
  async centreOf(name) {
    const circle = this.page
      .locator(`.state[aria-label="State ${name}"], .state[aria-label^="State ${name},"]`)
      .locator("circle")
      .first();
    const box = await circle.boundingBox();
    assert(box);
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  }

  /** @param {{x: number, y: number}[]} way */
  async drag(...way) {
    const { mouse } = this.page;
    await mouse.move(way[0].x, way[0].y);
    await mouse.down();
    for (const { x, y } of way.slice(1)) {
      await mouse.move(x, y, { steps: 3 });
    }
    await mouse.up();
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  async drop(name, text) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text],
    );
    await this.page.dispatchEvent("#diagram", "dragover", { dataTransfer });
    await this.page.dispatchEvent("#diagram", "drop", { dataTransfer });
  }

  /** @param {RegExp} form */
  async save(form) {
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.choose("Save", form),
    ]);
    return readFile(await download.path());
  }
}

/**
 * @typedef {(student: Student) => Promise<void>} Scenario
 * @typedef {import("playwright-core").BrowserContextOptions} Device
 */

/** @type {import("playwright-core").Browser} */
let browser;
before(async () => (browser = await startBrowser()));
after(() => browser.close());

/**
 * Plays a scenario in a browser that remembers nothing. The page may not fail, nor ask anyone but its own server.
 * @param {string} address
 * @param {Scenario} scenario
 * @param {Device} device
 */
export async function visit(address, scenario, device = LAPTOP) {
  const context = await browser.newContext(device);
  try {
    const student = new Student(await context.newPage(), address);
    await scenario(student);
    assert.deepEqual(student.faults, []);
    assert.deepEqual(
      student.requests.filter((url) => !url.startsWith(address) && !/^(blob|data):/.test(url)),
      [],
    );
  } finally {
    await context.close();
  }
}

/**
 * @param {string} title
 * @param {Scenario} scenario
 * @param {Device} [device]
 */
export function inBothForms(title, scenario, device) {
  describe(title, () => {
    for (const [form, start] of Object.entries(FORMS)) {
      test(form, async (context) => {
        const { address, stop } = await start();
        context.after(stop);
        await visit(address, scenario, device);
      });
    }
  });
}
