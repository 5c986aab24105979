// Files, links and the page of `draw`.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { linkTo, oneFile, serve, setting } from "./harness.js";
import { inBothForms, visit } from "./student.js";

const JFLAP = `<?xml version="1.0"?><structure><type>fa</type><automaton>
<state id="0" name="q0"><x>100</x><y>100</y><initial/></state>
<state id="1" name="q1"><x>300</x><y>100</y><final/></state>
<transition><from>0</from><to>1</to><read>a</read></transition>
</automaton></structure>`;
const SMALL = "// Mine.\nfsm small\nstart p\nfinal q\np -> q: a\n";

/** @param {import("node:test").TestContext} context */
async function scratchFolder(context) {
  const folder = await mkdtemp(join(tmpdir(), "workbench-"));
  context.after(() => rm(folder, { recursive: true }));
  return folder;
}

inBothForms("drop a JFLAP file, move a state, and save it in every form", async (student) => {
  await student.open();
  await student.drop("homework.jff", JFLAP);
  const from = await student.centreOf("q1");
  await student.drag(from, { x: from.x, y: from.y + 120 });
  await student.hasText(/q0 -> q1: a/);
  const saved = String(await student.save(/JFLAP/));
  const places = [...saved.matchAll(/<x>(.*?)<\/x>\s*<y>(.*?)<\/y>/g)].map((match) =>
    match.slice(1).map(Number),
  );
  assert.deepEqual(places[0], [100, 100]);
  assert(places[1][0] === 300 && places[1][1] > 150, saved);
  assert.equal(String(await student.save(/Text/)), await student.text());
  assert.match(String(await student.save(/SVG/)), /^<svg/);
  assert.match(String(await student.save(/TikZ/)), /\\begin\{tikzpicture\}/);
  assert.equal((await student.save(/PNG/)).toString("latin1", 1, 4), "PNG");
  await student.press("Tidy");
  await student.hasText(/^(?![^]*300)/);
});

inBothForms("open a link whose labels are markup, beside what was there", async (student) => {
  const { page } = student;
  const [name, label] = ["<img src=x onerror=document.title=1>", "</script><b>&amp;"];
  await student.open();
  await student.open(
    linkTo(`fsm marked\nstart "${name}"\nfinal q\n"${name}" -> q: "${label}"\n`, label),
  );
  await student.sees("#sheets", /thirds\.mc.*marked\.mc/);
  await student.sees("#ending", /^Accepted in q/);
  await student.sees("#diagram .state", /<img src=x/);
  await student.sees("#diagram .arc", /<\/script><b>&amp;/);
  await student.sees("#matrix th", /<img src=x/);
  await student.tab("Tools");
  await page.selectOption("#tool", "Determinize");
  await student.press("Apply");
  await student.sees("#result .working", /<img src=x/);
  assert.equal(await page.locator("img, .arc b, td b").count(), 0);
  assert.equal(await page.title(), "marked.mc – Matrix Code");
});

inBothForms("copy a link that opens on the same run", async (student) => {
  const { page, address } = student;
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await student.open(linkTo("book:(a+b)*&", ""));
  await student.type("#input", "ab&");
  await student.press("Copy link");
  await student.sees("#toast", /^Copied/);
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await visit(address, async (friend) => {
    await friend.open(link.slice(address.length));
    assert.equal(await friend.text(), "book:(a+b)*&");
    assert.equal(await friend.page.inputValue("#input"), "ab&");
    await friend.sees("#ending", /^Accepted/);
  });
});

test("the one file works offline, and asks for nothing but itself", async () => {
  const { address } = await oneFile();
  await visit(address, async (student) => {
    await student.page.context().setOffline(true);
    await student.open();
    await student.choose("Examples", /^gcd/);
    await student.sees("#proof", /^Unknown/);
    assert.deepEqual(
      student.requests.filter((url) => !/^(blob|data):/.test(url)),
      [address],
    );
  });
});

test("save to the server's file, but never over a change made meanwhile", async (context) => {
  const file = join(await scratchFolder(context), "small.mc");
  await writeFile(file, SMALL);
  const { address, stop } = await serve(file);
  context.after(stop);
  await visit(address, async (student) => {
    const relabelAndSave = async (/** @type {string} */ label) => {
      await student.page.click('[data-cell="0-1"]');
      await student.answer(label);
      await student.page.keyboard.press("ControlOrMeta+s");
    };
    await student.open();
    await relabelAndSave("b");
    await student.sees("#toast", /^Saved small\.mc/);
    assert.equal(await readFile(file, "utf8"), SMALL.replace(": a", ": b"));
    await writeFile(file, `${SMALL}// Theirs.\n`);
    await relabelAndSave("c");
    await student.press("Open that version beside yours");
    await student.hasText(`${SMALL}// Theirs.\n`);
    await student.sees("#sheets", /small \(yours\)\.mc/);
  });
});

test("a failure of the engine loses nothing", async (context) => {
  const { address, stop } = await serve();
  context.after(stop);
  await visit(address, async (student) => {
    await student.open();
    stop();
    await student.type("#text", SMALL);
    await student.sees("#problems", /has ended/);
    assert.equal(String(await student.save(/Text/)), SMALL);
  });
});

test("the page of `draw` steps through its run", async (context) => {
  const folder = await scratchFolder(context);
  await writeFile(join(folder, "small.mc"), SMALL);
  execFileSync(setting("MATRIX_CODE"), ["draw", "small.mc", "a", "-o", "run.html"], {
    cwd: folder,
  });
  await visit(pathToFileURL(join(folder, "run.html")).href, async (student) => {
    await student.open();
    await student.sees("[role=status]", /^Accepted in q/);
    await student.sees(".state.lit", /^p$/);
    await student.page.keyboard.press("ArrowRight");
    await student.sees(".state.lit", /^q$/);
  });
});
