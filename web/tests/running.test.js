// Runs, proofs and constructions.
import assert from "node:assert/strict";
import { linkTo } from "./harness.js";
import { eventually, inBothForms } from "./student.js";

/** Sweeps a growing tape with the cellular automaton "rule 30", whose chaos has no short cut. */
const CHAOS = [
  "tm chaos\nstart q00\nback _ q00 _ R\nback other back same L",
  ...[0, 1].flatMap((a) =>
    [0, 1].flatMap((b) => [
      ...[0, 1].map((c) => `q${a}${b} ${c} q${b}${c} ${a ^ (b | c)} R`),
      `q${a}${b} _ back 1 L`,
    ]),
  ),
].join("\n");

inBothForms("step a Turing machine both ways", async (student) => {
  const { page } = student;
  await student.open();
  await student.choose("Examples", /^parensMinsky/);
  await student.type("#input", "A()A");
  await student.sees("#data", /A\(\)A/);
  await student.press("Step ›");
  await student.press("Step ›");
  await student.sees("#status", /^Step 2 .*Q0 → Q1/);
  await student.sees("#data", /A\(XA/);
  await student.sees(".state.lit", /^Q1$/);
  await page.keyboard.press("ArrowLeft");
  await student.sees("#data .head", /^\)$/);
  await student.press("Play");
  await student.sees(".state.lit", /^H$/);
});

inBothForms("stop an endless Turing machine", async (student) => {
  await student.open(linkTo(CHAOS, "1"));
  await student.press("Keep going");
  await student.sees("#ending", /^Running/);
  await student.tab("Tools");
  await student.press("Stop");
  await student.sees("#ending", /^Stopped: there is no verdict/);
  await student.type("#input", "x");
  await student.sees("#ending", /after 0 steps/);
});

inBothForms("mend a cell of a code matrix, and see the verdict change", async (student) => {
  const { page } = student;
  const program = `code double(int n, out int r)
int i
S: n >= 0
A: 0 <= i <= n && r == 2*i
H: r == 2*n
decreases: n - i
S -> A: i = 0; r = 0
A -> A: i < n; i = i + 1; r = r + 3
A -> H: i == n
`;
  await student.open(linkTo(program, "n=4"));
  await student.sees("#ending", /r = 12/);
  await student.sees("#proof", /^Refuted/);
  await page.click("#matrix td:has(.refuted)");
  await student.answer("i < n; i = i + 1; r = r + 2");
  await student.hasText(program.replace("r + 3", "r + 2"));
  await student.sees("#ending", /r = 8/);
  // Only the command can have a solver.
  await student.sees(
    "#proof",
    student.address.startsWith("file:") ? /^Unknown.*command/s : /^(Total|Unknown)/,
  );
  assert.equal(await page.locator(".mark.refuted").count(), 0);

  await page.click("#matrix td:has-text('i == n')");
  await page.keyboard.press("Delete");
  await student.answer("");
  await student.sees("#matrix .missing", /lacks the case i (>=|==) n/);
});

inBothForms("read the working of a construction, and open its result", async (student) => {
  const { page } = student;
  await student.open(
    linkTo("fsm ends\nstart p\nfinal r\np -> p: a, b\np -> q: a\nq -> r: b\n", "aab"),
  );
  await student.press("Step ›");
  await student.sees(".state.live", /^p\nq$/);
  await student.tab("Tools");
  await page.selectOption("#tool", "Determinize");
  await student.press("Apply");
  await page.waitForSelector("#result .working table");
  await page.waitForSelector("#result figure svg");
  await student.press("Open as a new machine");
  await student.sees("#facts", /^3 states, deterministic/);
  await student.sees("#sheets", /ends\.mc.*ends-determinize\.mc/);
});

inBothForms("every example runs when it is opened", async (student) => {
  const { page } = student;
  await student.open();
  const examples = await page.locator("#examples button").all();
  assert(examples.length > 10);
  for (const example of examples) {
    await page.locator("summary", { hasText: "Examples" }).click();
    await example.click();
    // The early stages of a program get stuck, which is their point.
    const isStage = /stage \d/.test(await student.text());
    await eventually(async () =>
      assert.match(
        String(await page.textContent("#ending")),
        isStage ? /after \d/ : /^(Accepted|Success)/,
      ),
    );
  }
});

inBothForms("edit a grammar as text, and see the tree of a word", async (student) => {
  await student.open(linkTo("S -> aSb | ε\n", "aabb"));
  await student.sees("#ending", /^Accepted/);
  await student.press("Step ›");
  await student.page.waitForSelector("#diagram #step-1.lit");
  await student.sees("#gestures", /^$/);
  await student.type("#text", "S -> aS | ε");
  await student.sees("#ending", /^Rejected/);
  assert.equal(await student.page.locator("#diagram #step-1").count(), 0);
  await student.sees("#gestures", /^Each variable leads/);
});

inBothForms("convert a Mealy machine, with the working", async (student) => {
  const { page } = student;
  await student.open();
  await student.choose("Examples", /^edges/);
  await student.tab("Tools");
  await page.selectOption("#tool", "Moore machine");
  await student.press("Apply");
  await page.waitForSelector("#result .working table");
  assert.equal(await page.locator("#result [role=alert]").count(), 0);
});

inBothForms("the list of tests gives each output", async (student) => {
  await student.open();
  await student.choose("Examples", /^gcd/);
  await student.tab("Tests");
  await student.type("#words", "a=12 b=18\na=7 b=5");
  await student.sees("#verdicts", /g = 6.*g = 1/s);
});

inBothForms("a state without a condition is named", async (student) => {
  const program = `code count(int n, out int i)
S: n >= 0
H: i == n
S -> A: i = 0
A -> A: i < n; i = i + 1
A -> H: i >= n
`;
  await student.open(linkTo(program, "n=4"));
  await student.sees("#proof", /no condition at A: write one, or .*infer/i);
});
