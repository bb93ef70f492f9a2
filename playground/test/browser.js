import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import path from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";

export const PAGE = new URL("../dist/index.html", import.meta.url).href;

function findChromium() {
  const onPath = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, "chromium"));
  const found = process.env.CHROMIUM ?? onPath.find((file) => existsSync(file));
  if (!found) throw new Error("Chromium is not on the PATH. Install it, or name it in $CHROMIUM.");
  return found;
}

const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
after(() => browser.close());

/** Opens the page from disk, offline. The test fails on any error in it, and on any request beyond the page. */
export async function openPlayground(t, { address = PAGE, ...options } = {}) {
  const context = await browser.newContext({ offline: true, viewport: { width: 1280, height: 800 }, ...options });
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  context.on("request", (request) => {
    if (!request.url().startsWith(PAGE) && !request.url().startsWith("blob:")) faults.push(request.url());
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });

  const settled = () => page.waitForSelector("#findings[aria-busy=false]");
  const texts = async (selector) => (await settled(), page.locator(selector).allTextContents());
  await page.goto(address);
  await settled();
  return {
    page,
    texts,
    rules: () => texts(".finding .rule"),
    fates: () => texts(".fate-margin .chip"),
    code: async () => (await texts(".cm-line")).join("\n"),
    async write(text) {
      await page.getByRole("textbox", { name: "Code" }).focus();
      await page.keyboard.press("ControlOrMeta+A");
      await page.keyboard.insertText(text);
      await page.waitForFunction(
        (last) => globalThis.document.querySelector(".cm-content").textContent.endsWith(last),
        text.trimEnd().split("\n").at(-1),
      );
      await settled();
    },
  };
}
