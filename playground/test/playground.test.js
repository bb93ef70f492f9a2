import assert from "node:assert/strict";
import { test } from "node:test";
import { openPlayground, PAGE } from "./browser.js";

const PIPE = "#!/bin/bash\nset -e\nmake test | tee log\nscp app web:\n";

test("lints the example on load, and each kind's example has a finding", async (t) => {
  const { page, texts, rules, fates } = await openPlayground(t);
  assert.ok((await rules()).includes("pipe-masks-status"));
  assert.deepEqual(await texts(".verdict .chip"), ["lost"]);
  assert.match((await texts(".finding .confidence"))[0], /^(certain|likely)$/);
  assert.notDeepEqual(await texts(".finding .reasons"), []);
  const labels = (await texts("#kind option")).slice(1, -1);
  assert.ok(labels.length >= 8);
  await page.getByLabel("Preset").selectOption("strict");
  for (const label of labels) {
    await page.getByLabel("Kind").selectOption({ label });
    assert.notDeepEqual(await rules(), [], label);
    assert.notDeepEqual(await fates(), [], label);
  }
});

test("follows typing, draws the path, and applies a repair that can be undone", async (t) => {
  const { page, texts, rules, fates, code, write } = await openPlayground(t);
  await write("#!/bin/bash\nset -e\nmake test");
  assert.deepEqual([await rules(), await fates()], [[], ["stops"]]);
  await page.keyboard.type(" | tee log");
  await page.waitForSelector(".finding");
  assert.deepEqual([await rules(), await fates()], [["pipe-masks-status"], ["lost", "stops"]]);

  await page.locator(".fate-margin .lost").click();
  assert.deepEqual(await texts(".subject"), ["make test"]);
  assert.equal((await texts(".on-path.origin")).join(""), "make test");
  await page.waitForSelector(".path-layer .arrow.lost", { state: "attached" });
  assert.deepEqual(await texts(".path-layer .badge"), await texts(".path .number"));

  await page.locator(".repair").first().click();
  assert.match(await code(), /pipefail/);
  assert.deepEqual([await rules(), await fates()], [[], ["stops"]]);
  await page.locator(".cm-content").press("ControlOrMeta+Z");
  assert.deepEqual(await rules(), ["pipe-masks-status"]);
});

test("the preset and the name count, and choosing a kind keeps the user's text", async (t) => {
  const { page, texts, rules, fates, code, write } = await openPlayground(t);
  await write("#!/bin/bash\nmake\nif [ $? -ne 0 ]; then exit 1; fi\n");
  assert.deepEqual(await rules(), []);
  await page.getByLabel("Preset").selectOption("strict");
  assert.deepEqual(await rules(), ["indirect-status-check"]);

  await write("all:\n\t-rm x\n");
  await page.getByLabel("Kind").selectOption("Makefile");
  assert.deepEqual([await code(), await fates()], ["all:\n\t-rm x\n", ["waived"]]);
  await page.locator("#name").fill("data.json");
  assert.match((await texts("#findings"))[0], /no shell/);
});

test("a link carries the text, which stays text", async (t) => {
  const markup = `<img src=x onerror=alert(1)></script><b>é😀`;
  const text = `#!/bin/bash\nset -e\n'<i>/make' test | tee '${markup}'\n`;
  const first = await openPlayground(t, { permissions: ["clipboard-read", "clipboard-write"] });
  await first.write(text);
  await first.page.locator("#name").fill("<i>x.sh");
  await first.page.getByLabel("Preset").selectOption("strict");
  await first.page.getByRole("button", { name: "Copy link" }).click();
  await first.page.getByText("Copied.").waitFor();
  const address = await first.page.evaluate("navigator.clipboard.readText()");

  const { page, code, texts } = await openPlayground(t, { address });
  assert.equal(await code(), text);
  assert.deepEqual([await page.inputValue("#name"), await page.inputValue("#preset")], ["<i>x.sh", "strict"]);
  assert.match((await texts("#fate"))[0], /<i>\/make/);
  assert.match((await texts("#findings"))[0], /<i>\/make/);
  assert.equal(await page.locator("img, i").count(), 0);

  await page.goto(`${PAGE}#code=broken`);
  await page.getByText("This link is damaged").waitFor();
  assert.equal(await code(), text);
});

test("works by keyboard alone", async (t) => {
  const { page, texts, rules, write } = await openPlayground(t);
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 20; presses++) {
      await page.keyboard.press("Tab");
      if (await page.locator(`${selector}:focus`).count()) return;
    }
    assert.fail(`Tab does not reach ${selector}`);
  };
  await tabTo(".cm-content");
  await write(PIPE);
  await page.keyboard.press("ArrowUp");
  await page.locator(".subject", { hasText: "scp app web:" }).waitFor();

  await tabTo(".rule");
  await page.keyboard.press("Enter");
  assert.deepEqual(await texts("dialog[open] h1"), ["pipe-masks-status"]);
  await page.keyboard.press("ArrowDown");
  assert.notDeepEqual(await texts("dialog[open] h1"), ["pipe-masks-status"]);
  await page.keyboard.press("Escape");
  await tabTo(".repair");
  await page.keyboard.press("Enter");
  assert.deepEqual(await rules(), []);
});

test("fits a phone, in the dark too", async (t) => {
  const phone = { viewport: { width: 340, height: 700 }, hasTouch: true, colorScheme: "dark" };
  const { page, texts, write } = await openPlayground(t, phone);
  await write(`${PIPE}make | tee ${"long".repeat(60)}\n`);
  await page.locator(".fate-margin .lost").first().tap();
  assert.deepEqual(await texts(".subject"), ["make test"]);
  assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 340);
  assert.match(await page.evaluate("getComputedStyle(document.body).backgroundColor"), /^rgb\(\d\d?, \d\d?, \d\d?\)/);
});
