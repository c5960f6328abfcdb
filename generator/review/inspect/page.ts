import { createHash } from "node:crypto";
import { printable } from "../../../runtime/errors.js";
import { counted } from "../../counted.js";
import { columnCount, type Glyph, hexOf, isWide, ruler } from "./glyphs.js";
import {
  type Inspection,
  omissionOf,
  recordAt,
  type Run,
  runsOf,
  type SeenFault,
  type SeenGroup,
  type SeenRecord,
  type SeenTotal,
  totalsRemarks,
} from "./inspection.js";
import { type Content, jsonMarkup, Markup, markup } from "./markup.js";
import { PAGE_SCRIPT } from "./page-script.js";
import { HUES, PAGE_STYLE, WATCH_STYLE } from "./page-style.js";
import { WATCH_SCRIPT } from "./watch-script.js";

/** The fragment of a record's place in the page. */
function anchorOf({ from }: SeenRecord): string {
  return `at-${from}`;
}

function linked(record: SeenRecord | undefined, content: Content): Markup {
  return record ? markup`<a href="#${anchorOf(record)}">${content}</a>` : markup`<span>${content}</span>`;
}

function glyphsMarkup(glyphs: readonly Glyph[]): Content {
  return glyphs.map((glyph) => {
    if (glyph.columns === 1) return isWide(glyph) ? markup`<i>${glyph.text}</i>` : glyph.text;
    return glyph.text + " ".repeat(glyph.columns - (isWide(glyph) ? 2 : 1));
  });
}

function runMarkup({ glyphs, field, fault }: Run, record: SeenRecord, paths: readonly string[]): Content {
  const text = glyphsMarkup(glyphs);
  if (!field) return fault ? markup`<span class="${fault.severity}">${text}</span>` : text;
  const look = fault?.severity ?? (field.value === "" ? "filler" : `hue${paths.indexOf(field.path) % HUES.length}`);
  return markup`<span class="${look}" tabindex="0" data-field="${record.fields.indexOf(field)}">${text}</span>`;
}

function lineMarkup(line: readonly Glyph[], record: SeenRecord): Markup {
  const paths = [...new Set(record.fields.map(({ path }) => path))];
  const nibbles = (half: number): Markup =>
    markup`<div class="hex">${line.map(({ bytes }) => hexOf(bytes)[half]).join("")}</div>`;
  const runs = runsOf(line, record).map((run) => runMarkup(run, record, paths));
  return markup`<div class="line">${runs}</div>${record.needsHex && [nibbles(0), nibbles(1)]}`;
}

function gapMarkup(count: number): Content {
  return count > 0 && markup`<div class="gap">${counted(count, "record")} not shown</div>`;
}

function recordMarkup(record: SeenRecord, index: number): Markup {
  const { line, type, number, outcome, faults } = record;
  const state = faults.some(({ severity }) => severity === "error")
    ? " has-error"
    : faults.length > 0
      ? " has-warning"
      : "";
  const label = number === undefined ? `skipped: ${outcome}` : (type ?? `record ${number}`);
  return markup`${gapMarkup(record.gap)}
    <div class="record${state}${number === undefined && " skipped"}" id="${anchorOf(record)}" data-record="${index}">
      <button class="gutter" aria-expanded="false"><span>${line}</span><b>${label}</b></button>
      <div class="body">
        ${record.lines.map((each) => lineMarkup(each, record))}
        ${record.isCut && markup`<p class="note">The record is longer than is shown.</p>`}
        ${faults.map(({ severity, error }) => markup`<p class="note ${severity}">${error.detail}</p>`)}
      </div>
    </div>`;
}

function recordsMarkup({ records, counts }: Inspection): Markup {
  const widths = records.flatMap(({ lines }) => lines.map(columnCount));
  const width = widths.reduce((most, each) => Math.max(most, each), 10);
  const last = records.findLast(({ number }) => number !== undefined)?.number ?? 0;
  return markup`<div class="sheet"><div class="rows">
    <div class="ruler" aria-hidden="true"><span class="gutter"><span>line</span></span><div class="body">${ruler(width)}</div></div>
    ${records.map(recordMarkup)}${gapMarkup(counts.records - last)}
  </div></div>`;
}

function faultMarkup({ severity, error: { line, column, code, detail }, record }: SeenFault): Markup {
  const content = markup`<code class="${severity}">${code}</code><small>line ${line}, column ${column}</small><p>${detail}</p>`;
  return markup`<li>${linked(record, content)}</li>`;
}

function totalMarkup(
  { name, rule, line, offset, stated, computed }: SeenTotal,
  records: readonly SeenRecord[],
): Markup {
  return markup`<tr class="${stated === computed ? "agrees" : "differs"}">
    <td>${stated === computed ? "✓" : "✗"}</td><td>${linked(recordAt(records, offset), line)}</td>
    <th scope="row">${name}</th><td><code>${rule}</code></td><td>${stated}</td><td>${computed}</td>
  </tr>`;
}

function totalsMarkup(inspection: Inspection): Content {
  const { totals, records } = inspection;
  const wrong = totals.filter(({ stated, computed }) => stated !== computed);
  const rows = [...wrong, ...totals.filter((total) => !wrong.includes(total))].map((total) =>
    totalMarkup(total, records),
  );
  return (
    totals.length > 0 &&
    markup`<section id="totals">
    <h2>Totals <small>${totalsRemarks(inspection)}</small></h2>
    <div class="scroll"><table>
      <thead><tr><th></th><th>Line</th><th>Field</th><th>Rule</th><th>Stated</th><th>Computed</th></tr></thead>
      <tbody>${rows}</tbody>
    </table></div>
  </section>`
  );
}

function groupMarkup({ label, firstLine, lastLine, counts, errors, first, groups, omitted }: SeenGroup): Markup {
  const types = [...counts].map(([type, count]) => (type ? `${count}\u00a0${type}` : counted(count, "record")));
  // A group of one sound record tells nothing that its line does not.
  const telling = groups.filter((group) => group.errors > 0 || group.lastLine > group.firstLine);
  const inner = [
    ...telling.map(groupMarkup),
    ...(omitted > 0 ? [markup`<li><small>${omitted} more, not shown</small></li>`] : []),
  ];
  const head = markup`<b>${label}</b>${errors > 0 && markup`<em>${errors}</em>`}<small>${firstLine}${lastLine > firstLine && `–${lastLine}`}</small>`;
  return markup`<li>${linked(first, head)}<p>${types.join(", ")}</p>${inner.length > 0 && markup`<ul>${inner}</ul>`}</li>`;
}

/** What the script shows of each field, by record. */
function fieldData({ records }: Inspection): unknown {
  return records.map(({ fields, needsHex }) =>
    fields.map(({ name, columns, text, hex, value, fault }) =>
      [name, columns, text, needsHex ? hex : "", value ?? "not read", fault?.error.detail ?? ""].map(printable),
    ),
  );
}

function hashOf(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}

/** What a page has while `--watch` runs. */
export interface Watching {
  /** The name of the script beside the page that says which version is the latest. */
  signal: string;
  version: string;
  /** Why the page could not be brought up to date. */
  failure: string | undefined;
}

function reportMarkup(inspection: Inspection): Markup {
  const { fileName, formatName, encoding, counts, faults, file } = inspection;
  const remark = omissionOf(inspection);
  return markup`<header>
      <h1>${fileName}</h1><p>${formatName} · ${encoding} · ${counted(counts.records, "record")}</p>
      ${counts.warning > 0 && markup`<strong class="warning">${counted(counts.warning, "warning")}</strong>`}
      <strong class="${counts.error > 0 ? "error" : "fine"}">${counts.error > 0 ? counted(counts.error, "error") : "No errors"}</strong>
    </header>
    ${remark && markup`<p id="omission">${remark}</p>`}
    <aside>
      ${faults.length > 0 && markup`<section id="faults"><h2>Faults</h2><ol>${faults.map(faultMarkup)}</ol></section>`}
      <section id="groups"><h2>Structure <small>with lines</small></h2><ul>${groupMarkup({ ...file, label: "file" })}</ul></section>
    </aside>
    <main>
      <section id="records">
        <h2>Records <small>point at a field or move with the arrow keys; a click lists all fields</small></h2>
        ${recordsMarkup(inspection)}
      </section>
      ${totalsMarkup(inspection)}
    </main>
    <div id="tip" role="status" hidden></div>
    <script id="fields" type="application/json">${jsonMarkup(fieldData(inspection))}</script>
    <script>${new Markup(PAGE_SCRIPT)}</script>`;
}

function watchingMarkup({ signal, version, failure }: Watching, hasReport: boolean): Markup {
  const lines = failure
    ?.trimEnd()
    .split("\n")
    .map((line) => markup`<div>${line}</div>`);
  const heading = `This has to be mended first.${hasReport ? " The records are shown as they were before." : ""}`;
  return markup`${lines && markup`<div id="failure" role="alert"><b>${heading}</b><pre>${lines}</pre></div>`}
    <p id="watch" role="status" data-signal="${encodeURIComponent(signal)}" data-version="${version}"></p>
    <script>${new Markup(WATCH_SCRIPT)}</script>`;
}

function pageOf(title: string, body: Content, style: string, scripts: string): string {
  const policy = `default-src 'none'; style-src ${hashOf(style)}; script-src ${scripts}`;
  return `${
    markup`<!doctype html><html lang="en">
    <head>
      <meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="${new Markup(policy)}">
      <title>${title} · flatwright</title><style>${new Markup(style)}</style>
    </head>
    <body>${body}</body>
  </html>`.source
  }\n`;
}

/** One page that needs no other file, and may load none. */
export function reportPage(inspection: Inspection): string {
  return pageOf(inspection.fileName, reportMarkup(inspection), PAGE_STYLE, hashOf(PAGE_SCRIPT));
}

/** A page that loads itself again when its signal names another version. It has no report until one could be made. */
export function watchedPage(title: string, inspection: Inspection | undefined, watching: Watching): string {
  const body = [inspection && reportMarkup(inspection), watchingMarkup(watching, inspection !== undefined)];
  // A file has no origin that a policy could name, so the page's own scripts are trusted to load the signal.
  const scripts = `${hashOf(PAGE_SCRIPT)} ${hashOf(WATCH_SCRIPT)} 'strict-dynamic'`;
  return pageOf(title, body, PAGE_STYLE + WATCH_STYLE, scripts);
}
