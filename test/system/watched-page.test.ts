import type { ChildProcess } from "node:child_process";
import { existsSync, renameSync, rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { launchChromium } from "../harness/chromium.js";
import { workspace } from "../harness/cli.js";

const PAGE = "a view #1.html";
const SOON = { timeout: 60_000, interval: 100 };

const specOf = (amount: string, name = "amount") =>
  `extends: base.yaml\nfields:\n  ${name}: { width: 6, ${amount} }\n  note: { width: 200 }\n`;
const lines = (count: number) =>
  Array.from(
    { length: count },
    (_, at) => `${1000 + at}${String(at * 25).padStart(6, "0")}${"rent ".repeat(40)}\n`,
  ).join("");

const folder = workspace({
  "base.yaml": "fields: { id: { width: 4 } }",
  "spec.yaml": "fields: [",
  "data.txt": lines(300),
});
let browser: Browser;
let page: Page;
let watcher: ReturnType<typeof folder.start>;
const children: ChildProcess[] = [];
const incidents: string[] = [];

function startWatching() {
  watcher = folder.start(["inspect", "spec.yaml", "data.txt", "--watch", "--html", PAGE]);
  children.push(watcher.child);
}

/** Undefined while the page is being loaded again. */
const inPage = (code: string) => page.evaluate(code).catch(() => undefined);
const textOf = (selector: string) => () => inPage(`document.querySelector(${JSON.stringify(selector)})?.innerText`);

/** Record 101, at 211 bytes a line. */
const RECORD = "#at-21100";
const VIEW = `({
  top: Math.round(document.querySelector("${RECORD}").getBoundingClientRect().top - document.querySelector(".sheet").getBoundingClientRect().top),
  left: document.querySelector(".sheet").scrollLeft,
  opened: [...document.querySelectorAll("[aria-expanded=true]")].map((button) => button.parentElement.id),
  focus: document.activeElement.textContent,
  selected: String(getSelection()),
})`;
let view: unknown;

beforeAll(async () => {
  startWatching();
  browser = await launchChromium();
  page = await browser.newPage({ viewport: { width: 1000, height: 600 } });
  page.on("pageerror", ({ message }) => incidents.push(message));
  page.on("request", (request) => request.url().startsWith("file:") || incidents.push(request.url()));
});

afterAll(async () => {
  for (const child of children) child.kill();
  await browser?.close();
});

// One editing session: each step goes on from the one before.
describe("a page of inspect --watch, opened from a file", () => {
  it("starts with the fault of a spec, and shows the records once that is mended", async () => {
    await expect.poll(() => existsSync(folder.path(PAGE)), SOON).toBe(true);
    await page.goto(`${pathToFileURL(folder.path(PAGE)).href}#at-0`);
    expect(await page.innerText("#failure")).toMatch(/spec\.yaml:1:\d+: error/);
    folder.write("spec.yaml", specOf("type: integer"));
    await expect.poll(textOf("header p"), SOON).toContain("300 records");
    expect(await page.locator("#failure").count()).toBe(0);
  });

  it("follows an edit, and keeps the place, the opened record, the focus and the selected text", async () => {
    await page.click(`${RECORD} button`);
    await page.focus(`${RECORD} [data-field="1"]`);
    await page.evaluate(`{
      document.querySelector(".sheet").scrollBy(30, 55);
      const text = document.querySelector('${RECORD} [data-field="1"]').firstChild;
      getSelection().setBaseAndExtent(text, 2, text, 5);
    }`);
    view = await page.evaluate(VIEW);
    expect(view).toMatchObject({ left: 30, opened: ["at-21100"], focus: "002500", selected: "250" });
    // As editors save: by a rename.
    folder.write("next.yaml", specOf("type: decimal, scale: 2", "price"));
    renameSync(folder.path("next.yaml"), folder.path("spec.yaml"));
    await expect.poll(textOf(`${RECORD} table`), SOON).toMatch(/price\s+"25.00"/);
    await expect.poll(() => inPage(VIEW), SOON).toEqual(view);
  });

  it("shows a fault of the spec as text, over the records as they were", async () => {
    folder.write("spec.yaml", specOf("type: <img src=x>"));
    await expect.poll(textOf("#failure"), SOON).toMatch(/spec\.yaml:3:\d+: error[^]*<img src=x>/);
    expect(await page.locator("img").count()).toBe(0);
    await expect.poll(() => inPage(VIEW), SOON).toEqual(view);
  });

  it("follows the spec that this one extends, and holds the record still although faults appear above it", async () => {
    folder.write("spec.yaml", specOf("type: decimal, scale: 2"));
    await expect.poll(textOf(`${RECORD} table`), SOON).toMatch(/amount\s+"25.00"/);
    folder.write("base.yaml", 'fields: { id: { width: 4, pattern: "1[1-9].." } }');
    await expect.poll(textOf("header .error"), SOON).toBe("100 errors");
    await expect.poll(() => inPage(VIEW), SOON).toEqual(view);
  });

  it("follows the data file, also when it is gone for a while", async () => {
    rmSync(folder.path("data.txt"));
    await expect.poll(textOf("#failure"), SOON).toContain("data.txt: error FILE_UNREADABLE");
    folder.write("data.txt", lines(301));
    await expect.poll(textOf("header p"), SOON).toContain("301 records");
  });

  it("says when Ctrl-C has ended the watch, which leaves only the page, and goes on with the next", async () => {
    watcher.child.kill("SIGINT");
    expect((await watcher.ended).signal).toBe("SIGINT");
    expect(folder.list()).toEqual([PAGE, "base.yaml", "data.txt", "spec.yaml"]);
    await expect.poll(textOf("#watch"), SOON).toContain("No longer watched");
    folder.write("data.txt", lines(302));
    startWatching();
    await expect.poll(textOf("header p"), SOON).toContain("302 records");
    await expect.poll(textOf("#watch"), SOON).toBe("Watching for changes");
    expect(incidents).toEqual([]);
  });
});

describe("inspect --watch without a page", () => {
  it("prints the record again, also once a missing spec has turned up", async () => {
    const app = workspace({ "a.yaml": "extends: b.yaml", "a.txt": "0150\n" });
    const { child } = app.start("inspect a.yaml a.txt --watch --record 1");
    children.push(child);
    let printed = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (printed += chunk));
    await expect.poll(() => printed, SOON).toMatch(/b\.yaml[^]*watching for changes/);
    app.write("b.yaml", "fields: { sum: { type: decimal, width: 4, scale: 2 } }");
    await expect.poll(() => printed, SOON).toMatch(/sum +"0150" +"1.50"/);
  });
});

describe("a page written without --watch", () => {
  it("asks for no other file, however long it is open", async () => {
    await folder.run("inspect spec.yaml data.txt --html still.html");
    const still = await browser.newPage();
    const requests: string[] = [];
    still.on("request", (request) => requests.push(request.url()));
    await still.clock.install();
    await still.goto(pathToFileURL(folder.path("still.html")).href);
    await still.clock.runFor(60_000);
    expect(await still.innerText("header p")).toContain("302 records");
    expect(requests).toEqual([still.url()]);
    expect(folder.read("still.html")).not.toMatch(/watch|strict-dynamic/i);
  });
});
