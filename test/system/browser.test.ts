import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { compile } from "../../generator/compile.js";
import { PACKAGE_ROOT } from "../../generator/ready-formats.js";
import { launchChromium } from "../harness/chromium.js";
import { workspace } from "../harness/cli.js";
import { hex } from "../harness/modules.js";

const folder = workspace();
let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** A page of the folder, with whatever it complains of and whatever it loads besides itself. */
async function open(name: string, colorScheme: "light" | "dark" = "light") {
  const page = await browser.newPage({ colorScheme, viewport: { width: 1280, height: 600 } });
  const url = pathToFileURL(folder.path(name)).href;
  const incidents: string[] = [];
  page.on("pageerror", ({ message }) => incidents.push(message));
  page.on("console", (message) => incidents.push(message.text()));
  page.on("request", (request) => request.url() !== url && incidents.push(request.url()));
  await page.goto(url);
  return { page, incidents };
}

describe("a generated module in a browser", () => {
  /** Reads a file that is chosen in the page as a stream, and writes its records again. */
  async function roundTrip(spec: string, content: Uint8Array) {
    const [{ text }] = (await compile({ path: "format.yaml", text: spec })).files;
    const { outputFiles } = await build({
      stdin: { contents: text, loader: "ts", resolveDir: PACKAGE_ROOT },
      alias: { "flatwright/runtime": join(PACKAGE_ROOT, "runtime") },
      bundle: true,
      platform: "browser",
      globalName: "format",
      write: false,
    });
    folder.write("app.html", '<!doctype html><meta charset="utf-8"><input type="file">');
    folder.write("data", content);
    const { page, incidents } = await open("app.html");
    await page.addScriptTag({ content: outputFiles[0].text });
    await page.setInputFiles("input", folder.path("data"));
    const result = await page.evaluate(`(async () => {
      const file = document.querySelector("input").files[0];
      const records = [];
      const faults = [];
      const onError = ({ code, line }) => faults.push(code + " " + line);
      for await (const record of format.parseStream(file.stream(), { onError })) records.push(record);
      const [written, given] = [format.serialize(records), new Uint8Array(await file.arrayBuffer())];
      const isSame = written.length === given.length && written.every((byte, at) => byte === given[at]);
      return { count: records.length, last: records.at(-1), faults, isSame };
    })()`);
    expect(incidents).toEqual([]);
    return result;
  }

  const ACCOUNTS =
    "fields: { id: { type: integer, width: 6 }, name: { width: 5 }, sum: { type: decimal, width: 6, scale: 2 } }";

  it("reads a File stream of many chunks, and writes the same bytes", async () => {
    const lines = Array.from({ length: 200_000 }, (_, at) => `${String(at).padStart(6, "0")}Zoë😀 -51732\n`);
    expect(await roundTrip(ACCOUNTS, Buffer.from(lines.join("")))).toEqual({
      count: 200_000,
      last: { id: 199_999, name: "Zoë😀", sum: "-517.32" },
      faults: [],
      isSame: true,
    });
  });

  it("reads EBCDIC and packed numbers, and reports a fault", async () => {
    const spec = "encoding: cp037\nfields: { name: { width: 2 }, sum: { type: integer, storage: packed, width: 2 } }";
    expect(await roundTrip(spec, hex("C1C2 1A3C C3C4 123D"))).toMatchObject({
      last: { name: "CD", sum: -123 },
      faults: ["INVALID_NUMBER 1"],
    });
  });

  it.each([
    ["shift_jis", "93FA 967B 0A", "日本"],
    ["gb18030", "D6D0 8431A437 0A", "中\ufffd"],
    ["koi8-r", "E4 C1 0A", "Да"],
    ["utf-32le", "E5650000 2C670000 0A000000", "日本"],
    ["cesu8", "E697A5 E69CAC 0A", "日本"],
  ])("reads and writes %s, which comes from iconv-lite", async (encoding, bytes, name) => {
    expect(await roundTrip(`encoding: ${encoding}\nfields: { name: { width: 2 } }`, hex(bytes))).toEqual({
      count: 1,
      last: { name },
      faults: [],
      isSame: true,
    });
  });

  it("verifies and computes the totals of a ready format", async () => {
    const sample = readFileSync(join(PACKAGE_ROOT, "specs/samples/nacha.ach"));
    expect(await roundTrip("extends: nacha", sample)).toMatchObject({
      last: { $type: "fileControl" },
      faults: [],
      isSame: true,
    });
  });
});

describe("the report", () => {
  const MARKUP = `</script><img src=x onerror="console.log(1)">&amp;<!--`;

  beforeAll(async () => {
    folder.write(
      "payments.yaml",
      `records:
  payment: { fields: { code: { identifies: P }, amount: { type: decimal, width: 5, scale: 2 }, "<i>note": { width: 60 } } }
  tail: { fields: { code: { identifies: T }, total: { type: decimal, width: 8, scale: 2, equals: sum(payment.amount) } } }
structure: [{ batches+: [payment+, tail] }]`,
    );
    const batch = "P00150first\nP00200second\nT00000350\n";
    folder.write("<b>.txt", `P00150${MARKUP}\nT00000150\n${batch.repeat(1000)}${batch.replace("350", "351")}`);
    expect((await folder.run("inspect payments.yaml <b>.txt --html report.html")).code).toBe(1);
  });

  it("keeps the file's text as text, and loads nothing", async () => {
    const { page, incidents } = await open("report.html");
    await page.locator(".record button").first().click();
    expect(await page.locator(".line").first().textContent()).toBe(`P00150${MARKUP}`);
    expect(await page.locator(".record tr").last().locator("td").allTextContents()).toEqual([
      "7-66",
      "<i>note",
      JSON.stringify(MARKUP),
      `"${MARKUP}"`,
    ]);
    expect(await page.textContent("h1")).toBe("<b>.txt");
    expect([await page.locator("img").count(), incidents]).toEqual([0, []]);
  });

  it("gives a field's name and value on hover and on focus", async () => {
    const { page } = await open("report.html");
    await page.getByText("00200", { exact: true }).first().hover();
    expect(await page.innerText("#tip")).toMatch(/^amount\s*2-6\s+"2.00"/);
    await page.mouse.move(0, 0);
    expect(await page.isVisible("#tip")).toBe(false);
    await page.locator("[data-field]").first().focus();
    for (const key of ["ArrowRight", "ArrowDown"]) await page.keyboard.press(key);
    expect(await page.innerText("#tip")).toMatch(/^total\s*2-9\s+"1.50"/);
  });

  it("says what it leaves out, and jumps to a fault far down", async () => {
    const { page } = await open("report.html");
    expect(await page.textContent("#omission")).toContain("Showing 501 of 3005 records");
    await page.click("#faults a");
    const box = await page.locator(".line .error:focus", { hasText: "00000351" }).boundingBox();
    expect(box.y > 0 && box.y < 600).toBe(true);
  });

  it("shows the groups, and stated against computed totals", async () => {
    const { page } = await open("report.html");
    expect(await page.innerText("#groups")).toMatch(/batches 1002\s+1\s+3003–3005\s+2\spayment, 1\stail/);
    expect(await page.locator("#totals .differs > *").allTextContents()).toEqual([
      "✗",
      "3005",
      "tail.total",
      "sum(payment.amount)",
      "3.51",
      "3.50",
    ]);
  });

  it.each([
    ["light", false],
    ["dark", true],
  ] as const)("follows a %s system", async (scheme, isDark) => {
    const { page } = await open("report.html", scheme);
    const red = (property: string) =>
      page.evaluate(`parseInt(getComputedStyle(document.body).${property}.slice(4))`) as Promise<number>;
    const contrast = (await red("color")) - (await red("backgroundColor"));
    expect(isDark ? contrast : -contrast).toBeGreaterThan(150);
  });
});
