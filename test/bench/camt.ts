import { deepStrictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { appendFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { builtPath, folder } from "./built.js";

// Each reader has a process of its own, so that its peak memory is its own too. `--small` takes 20 MB in place of 100.

const megabytes = process.argv.includes("--small") ? 20 : 100;
const isCpu = process.argv.includes("--cpu");
const money = (cents: number) => `${Math.floor(cents / 100)}.${String(cents % 100).padStart(2, "0")}`;

function entry(number: number, cents: number, direction: string) {
  const [party, name] = [direction === "CRDT" ? "Dbtr" : "Cdtr", number % 5 ? "North Steel" : "Müller &amp; Söhne"];
  const amount = `<Amt Ccy="EUR">${money(cents)}</Amt><CdtDbtInd>${direction}</CdtDbtInd>`;
  return `<Ntry>${amount}<Sts><Cd>BOOK</Cd></Sts><BookgDt><Dt>2026-03-16</Dt></BookgDt><ValDt><Dt>2026-03-16</Dt></ValDt>
<AcctSvcrRef>2026031600${number}</AcctSvcrRef>
<BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>RCDT</Cd><SubFmlyCd>ESCT</SubFmlyCd></Fmly></Domn></BkTxCd>
<NtryDtls><TxDtls><Refs><EndToEndId>ORDER-${number}</EndToEndId></Refs>${amount}
<RltdPties><${party}><Pty><Nm>${name} ${number % 997}</Nm></Pty></${party}>
<${party}Acct><Id><IBAN>NL74EXMP0123456789</IBAN></Id></${party}Acct></RltdPties>
<RltdAgts><${party}Agt><FinInstnId><BICFI>EXMPNL2A</BICFI></FinInstnId></${party}Agt></RltdAgts>
<RmtInf><Ustrd>Invoice ${number} of 2 March, less the discount that we agreed</Ustrd></RmtInf></TxDtls></NtryDtls>
<AddtlNtryInf>SEPA transfer</AddtlNtryInf></Ntry>\n`;
}

/** Writes one statement of about that size, and returns what a reader should find in it. */
function writeStatement(path: string) {
  const count = Math.ceil((megabytes * 1e6) / entry(10_001, 50_000, "CRDT").length);
  const centsOf = (number: number) => (number % 3 ? 1 : -1) * (1 + ((number * 7919) % 99_999));
  const numbers = Array.from({ length: count }, (_, number) => number);
  const net = numbers.reduce((sum, number) => sum + centsOf(number), 0);
  const balance = (type: string, cents: number) =>
    `<Bal><Tp><CdOrPrtry><Cd>${type}</Cd></CdOrPrtry></Tp><Amt Ccy="EUR">${money(cents)}</Amt>
<CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2026-03-16</Dt></Dt></Bal>\n`;
  writeFileSync(
    path,
    `<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08"><BkToCstmrStmt>
<GrpHdr><MsgId>1</MsgId><CreDtTm>2026-03-16T22:05:00+01:00</CreDtTm></GrpHdr>
<Stmt><Id>1</Id><Acct><Id><IBAN>DE31123456780000441002</IBAN></Id></Acct>\n${balance("OPBD", 0)}${balance("CLBD", net)}`,
  );
  for (let at = 0; at < count; at += 1000) {
    const some = numbers.slice(at, at + 1000);
    appendFileSync(path, some.map((each) => entry(each, Math.abs(centsOf(each)), each % 3 ? "CRDT" : "DBIT")).join(""));
  }
  appendFileSync(path, "</Stmt></BkToCstmrStmt></Document>\n");
  return { count, last: `ORDER-${count - 1}` };
}

const file = join(folder, "statement.xml");
const expected = writeStatement(file);

/** Runs code that sets `count` and `last`. Loading the reader is not timed. */
function measured(module: string, code: string) {
  const script = `import * as fs from "node:fs";
    import * as reader from ${JSON.stringify(module)};
    const now = () => ${isCpu ? "(process.cpuUsage().user + process.cpuUsage().system) / 1000" : "performance.now()"};
    const [file, start] = [${JSON.stringify(file)}, now()];
    let [count, last] = [0, undefined];
    ${code}
    const time = now() - start;
    // Linux counts in maxRSS what the process that started this one had.
    const status = fs.existsSync("/proc/self/status") ? fs.readFileSync("/proc/self/status", "utf8") : "";
    const peak = Number(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1024;
    console.log(JSON.stringify({ count, last, time, peak }));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", script], { encoding: "utf8" });
  const { time, peak, ...found } = JSON.parse(output);
  deepStrictEqual(found, expected);
  return { time, peak };
}

const results = {
  "flatwright, streamed and verified": measured(
    pathToFileURL(await builtPath("camt053")).href,
    `for await (const batch of reader.parseBatches(fs.createReadStream(file)))
      for (const record of batch) if (record.$type === "entry") [count, last] = [count + 1, record.transactions[0].endToEndId];`,
  ),
  // It keeps attributes, which hold the currencies, and leaves numbers as text, which is faster and loses no zeros.
  "fast-xml-parser, into a tree": measured(
    "fast-xml-parser",
    `const parser = new reader.XMLParser({ ignoreAttributes: false, parseTagValue: false });
    const entries = parser.parse(fs.readFileSync(file, "utf8")).Document.BkToCstmrStmt.Stmt.Ntry;
    [count, last] = [entries.length, entries.at(-1).NtryDtls.TxDtls.Refs.EndToEndId];`,
  ),
};

console.log(`\nReading a camt.053 of ${(statSync(file).size / 1e6).toFixed(0)} MB with ${expected.count} entries`);
const [ours] = Object.values(results);
for (const [name, { time, peak }] of Object.entries(results))
  console.log(
    `  ${name.padEnd(44)}${time.toFixed(0).padStart(9)} ms${(time / ours.time).toFixed(2).padStart(8)}x${peak.toFixed(0).padStart(7)} MB at most`,
  );
