// Making and changing a machine in the diagram, the grids and the text.
import assert from "node:assert/strict";
import { FIFTEEN_STATES, PHONE, linkTo } from "./harness.js";
import { eventually, inBothForms } from "./student.js";

inBothForms("draw a DFA from nothing, and get a witness against an expression", async (student) => {
  const { page } = student;
  await student.open();
  await student.choose("New", /Finite automaton/);
  await page.mouse.dblclick(300, 300);
  await student.hasText(/start q0/);
  await page.mouse.dblclick(550, 300);
  await student.hasText(/q1/);
  await student.press("Final");
  await student.hasText(/final q1/);
  const [q0, q1] = [await student.centreOf("q0"), await student.centreOf("q1")];
  assert(Math.hypot(q0.x - 300, q0.y - 300) + Math.hypot(q1.x - 550, q1.y - 300) < 4);
  await student.drag(q0, q1);
  await student.answer("b");
  await student.drag(q0, { x: q0.x, y: q0.y - 90 }, q0);
  await student.answer("a");
  await student.drag(q1, q0);
  await student.answer("a");
  await student.sees("#facts", /2 states, deterministic/);

  await student.tab("Tools");
  await student.type("[name=right]", "(a+b)*b");
  await page.keyboard.press("Enter");
  await student.press("Run “bb”");
  await student.sees("#ending", /^Rejected/);
  assert.equal(await page.inputValue("#input"), "bb");

  await student.drag(q1, { x: q1.x, y: q1.y - 90 }, q1);
  await student.answer("b");
  await student.sees("#ending", /^Accepted/);
  await student.press("Apply");
  await page.waitForSelector("#result .answer.yes");
});

inBothForms("draw by keyboard alone", async (student) => {
  const { page } = student;
  await student.open();
  await page.locator("summary", { hasText: "New" }).focus();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await student.hasText(/untitled/);
  await page.focus("#diagram");
  for (const state of ["q0", "q1"]) {
    await page.keyboard.press("n");
    await page.waitForSelector(`[aria-label^="State ${state}"]:focus`);
  }
  await page.keyboard.press("f");
  await student.hasText(/final q1/);
  for (const key of ["Shift+Tab", "a", "Tab", "Enter"]) {
    await page.keyboard.press(key);
  }
  await student.answer("x");
  await student.hasText(/q0 -> q1: x/);
  await page.keyboard.press("Enter");
  await student.answer("end");
  await student.hasText(/q0 -> end: x/);
  await page.waitForSelector('[aria-label^="State end"]:focus');
  await page.keyboard.press("Delete");
  await eventually(async () => assert.doesNotMatch(await student.text(), /end/));
});

inBothForms(
  "draw by touch on a phone",
  async (student) => {
    const { page } = student;
    const tap = (/** @type {string} */ name) =>
      page.getByRole("button", { name, exact: true }).first().tap();
    const tapState = async (/** @type {string} */ name) => {
      const { x, y } = await student.centreOf(name);
      await page.touchscreen.tap(x, y);
    };
    await student.open();
    await tapState("r2");
    await tap("Final");
    await student.hasText(/final r0,? r2/);
    await tap("Arc");
    await tapState("r0");
    await student.answer("2");
    await student.hasText(/r2 -> r0: 2/);
    assert.equal(
      await page.evaluate(() => document.documentElement.scrollWidth),
      PHONE.viewport.width,
    );
  },
  PHONE,
);

inBothForms("edit in all three views, undo and redo across them, and reload", async (student) => {
  const { page } = student;
  await student.open();
  const texts = [await student.text()];
  const changes = async (/** @type {string} */ old, /** @type {string} */ wanted) => {
    texts.push(texts[texts.length - 1].replace(old, wanted));
    await student.hasText(texts[texts.length - 1]);
  };
  await page.click('[data-cell="2-2"]');
  await student.answer("1, 2");
  await changes("r2 -> r2: 1", "r2 -> r2: 1, 2");
  await page.click('[aria-label^="State r0"] text');
  await student.press("Rename");
  await student.answer("zero");
  texts.push(texts[1].replaceAll("r0", "zero"));
  await student.hasText(texts[2]);
  await page.click("#text");
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText("r2 -> far: 3");
  await student.centreOf("far");
  await student.sees("#matrix th", /far/);
  texts.push(await student.text());

  await page.reload();
  await student.hasText(texts[3]);
  for (const text of texts.slice(0, 3).reverse()) {
    await page.keyboard.press("ControlOrMeta+z");
    await student.hasText(text);
  }
  await student.centreOf("r0");
  await student.press("Redo");
  await student.hasText(texts[1]);
});

inBothForms("judge the tests again after an edit in the table", async (student) => {
  await student.open();
  await student.tab("Tests");
  await student.type("#words", "11\n10");
  await student.sees("#verdicts button", /^✓ accepted\n✗ rejected$/);
  await student.tab("Table");
  await student.page.click("#table tr:nth-child(3) td:nth-child(2)");
  await student.answer("r0");
  await student.tab("Tests");
  await student.sees("#verdicts button", /^✓ accepted\n✓ accepted$/);
});

inBothForms("keep the last good diagram while the text is broken", async (student) => {
  const { page } = student;
  await student.open();
  await page.click("#text");
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText("r2 -> ");
  await student.sees("#problems .error", /^Line 13/);
  await student.sees("#ending", /^No verdict/);
  assert.equal(await page.locator("#underlines mark.error").count(), 1);
  assert.equal(await page.locator(".state").count(), 3);
  await page.keyboard.type("r0: 2");
  await student.sees("#ending", /^Accepted/);
});

inBothForms(
  "show 15 states legibly on a laptop, with the input and the verdict",
  async (student) => {
    await student.open(linkTo(FIFTEEN_STATES, "1111"));
    const seen = await student.page.evaluate(() => {
      const isInSight = (/** @type {Element} */ element) => {
        const { left, top, right, bottom } = element.getBoundingClientRect();
        return left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
      };
      const label = /** @type {SVGTextElement} */ (document.querySelector(".arc text"));
      return {
        inSight: [...document.querySelectorAll(".state, #input, #ending[role=status]")].filter(
          isInSight,
        ).length,
        pixels: parseFloat(getComputedStyle(label).fontSize) * (label.getScreenCTM()?.a ?? 0),
      };
    });
    assert.equal(seen.inSight, 17);
    assert(seen.pixels >= 11, `the labels are ${seen.pixels} pixels high`);
  },
);
