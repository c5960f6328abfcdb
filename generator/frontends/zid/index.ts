import type { SourceFile } from "../../diagnostics.js";
import { mapping, type SpecEntry, type SpecMapping } from "../../model/spec-tree.js";
import type { FrontEndContext } from "../source.js";
import { lowerField } from "./fields.js";
import { locate } from "./locations.js";
import { settleRecordEnds } from "./record-ends.js";
import { readScript } from "./script.js";

/**
 * NUMBER.n has no point in a source and has one in a target. A script that does not say which it is reads as a source
 * and writes as a target.
 */
function numbersOf(connection: string | undefined): SpecMapping | undefined {
  return connection === "source" ? undefined : { decimal: connection ? { point: "." } : { writePoint: true } };
}

/** A script of the Connector for Text. */
export function readZid(source: SourceFile, { diagnostics }: FrontEndContext): SpecMapping | undefined {
  const start = { source, index: 0 };
  const { heading, connection, entries, data } = readScript(source, diagnostics);
  if (entries.length === 0 && !diagnostics.failed)
    diagnostics.error(start, "MISSING_KEY", "a script needs a field, as in Name: TYPE TEXT");
  const all = locate(entries, diagnostics);
  const ends = settleRecordEnds(all, data);
  // A literal that was only the record's line end is left to the framing.
  const kept = all.filter(({ role, value }) => role !== "literal" || value !== "");
  const stored = kept.filter(({ role }) => role !== "constant");
  const fields = kept.map((field): SpecEntry => {
    const { place } = field.entry;
    return [field.name, lowerField(field, stored, diagnostics), { key: place, value: place }];
  });
  if (diagnostics.failed) return undefined;

  const isBinary = entries.some(({ options }) => options.EBCDIC ?? /^PACKED/i.test(options.TYPE!.text));
  const hasImplied = entries.some(({ options }) => /^NUMBER\.0*[1-9]/i.test(options.TYPE!.text));
  const hasMaps = fields.some(([, field]) => (field as SpecMapping).prefixes !== undefined);
  diagnostics.rewordings.push((message) =>
    message.replace(
      "`writePoint: false` writes none",
      'say "; connection: source" or "; connection: target" in the script',
    ),
  );
  const keys = {
    description: heading.join("\n").trim() || undefined,
    layout: "fixed",
    ...ends,
    // A script names the parts of a record that it wants.
    tail: "ignore",
    defaults: hasImplied && !isBinary ? numbersOf(connection) : undefined,
    writePrefixes: !hasMaps || connection === "source" ? undefined : connection ? "forwards" : "warn",
    fields: mapping(fields, start),
    data: data?.replace(/(?<=[^\r\n])$/, "\n"),
  };
  return mapping(
    Object.entries(keys).filter(([, value]) => value !== undefined),
    start,
  );
}
