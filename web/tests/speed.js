// How soon the page is ready, and how soon a key redraws 15 states: npm run bench
import { loadavg } from "node:os";
import { FIFTEEN_STATES, FORMS, LAPTOP, linkTo, startBrowser } from "./harness.js";

const [LOADS, KEYS] = [7, 30];

/**
 * @param {string} what
 * @param {number[]} times
 */
function report(what, times) {
  const sorted = times.map(Math.round).sort((a, b) => a - b);
  console.log(
    `${what}: median ${sorted[sorted.length >> 1]} ms, from ${sorted[0]} to ${sorted.at(-1)} ms`,
  );
}

/** In the page: notes when the first verdict is there, and how long each key takes to be painted. */
function watch() {
  const note = (/** @type {string} */ name, start = 0) =>
    requestAnimationFrame(() => setTimeout(() => performance.measure(name, { start })));
  let [pressed, isReady] = [0, false];
  addEventListener("keydown", (event) => (pressed = event.timeStamp), true);
  new MutationObserver((changes) => {
    if (!isReady && document.querySelector("#ending.success")) {
      isReady = true;
      note("ready");
    }
    if (pressed && changes.some(({ target }) => target === document.getElementById("diagram"))) {
      note("key", pressed);
      pressed = 0;
    }
  }).observe(document, { childList: true, subtree: true });
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string} name
 * @param {number} number
 */
async function measured(page, name, number) {
  const found = await page.waitForFunction(
    ({ name, number }) => performance.getEntriesByName(name)[number]?.duration,
    { name, number },
    { polling: 100 },
  );
  return Number(await found.jsonValue());
}

const browser = await startBrowser();

/** @param {string} address */
async function open(address) {
  const page = await browser.newPage(LAPTOP);
  await page.addInitScript(watch);
  await page.goto(address);
  return { page, ready: await measured(page, "ready", 0) };
}

for (const [form, start] of Object.entries(FORMS)) {
  const { address, stop } = await start();
  const [loads, keys] = /** @type {number[][]} */ ([[], []]);
  while (loads.length < LOADS) {
    const { page, ready } = await open(address);
    loads.push(ready);
    await page.close();
  }
  report(`${form}, ready`, loads);

  // Each key changes the label of the last arc.
  const { page } = await open(address + linkTo(FIFTEEN_STATES.trimEnd(), "1111"));
  await page.click("#text");
  await page.keyboard.press("ControlOrMeta+End");
  while (keys.length < KEYS) {
    await page.keyboard.press("Shift+ArrowLeft");
    await page.keyboard.press(String(keys.length % 2));
    keys.push(await measured(page, "key", keys.length));
  }
  report(`${form}, a key redraws 15 states`, keys);
  await page.close();
  stop();
}
await browser.close();
console.log(`load average: ${loadavg()[0].toFixed(1)}`);
