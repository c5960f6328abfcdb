import { basename, extname } from "node:path";
import type { SourceFile } from "../../diagnostics.js";
import { suggestion } from "../../suggest.js";
import type { Entry } from "./entries.js";
import { type Item, labelOf, recordsOf, type Reporter } from "./items.js";
import type { Library } from "./library.js";
import { isCalled } from "./naming.js";
import type { Settings } from "./settings.js";
import type { CopybookFault } from "./source-form.js";
import { type FileDescription, StatementReader } from "./statements.js";
import { extentOf, place } from "./storage.js";

// Which 01 levels of the copybooks, or of a program, are the records of the file.

/** The entries of one record, or a file description that has none yet. */
interface Part {
  name: string | undefined;
  file: FileDescription | undefined;
  entries: Entry[];
  fault?: CopybookFault;
  /** Whether it comes from a program, whose other parts may be anything. */
  isInProgram: boolean;
}

function partsOf(
  source: SourceFile,
  isOneOfSeveral: boolean,
  library: Library,
  settings: Settings,
  report: Reporter,
): Part[] {
  const reader = new StatementReader(library, settings);
  reader.read(source);
  const { statements, isProgram } = reader;
  const parts: Part[] = [];
  let [file, open]: [FileDescription | undefined, Part | undefined] = [undefined, undefined];
  const begin = (name: string | undefined): Part => {
    parts.push({ name, file, entries: [], isInProgram: isProgram });
    return parts.at(-1)!;
  };
  for (const statement of statements) {
    if (statement.kind === "doubt") report.warning(statement.index, "SPEC_SYNTAX", statement.message);
    else if (statement.kind === "section") [file, open] = [undefined, undefined];
    else if (statement.kind === "file") {
      file = statement.file;
      open = begin(undefined);
    } else if (statement.kind === "fault") {
      if (statement.record !== undefined || !open) open = begin(statement.record);
      open.fault ??= statement.fault;
    } else {
      const { entry } = statement;
      if (entry.level === 1 || entry.level === 77) open = begin(entry.name);
      else if (!open) {
        // Among several copybooks, one without a 01 level needs a name to be chosen by.
        open = begin(isOneOfSeveral ? basename(source.path, extname(source.path)) : undefined);
        if (isOneOfSeveral) open.entries.push({ level: 1, name: open.name, index: entry.index });
      }
      open.entries.push(entry);
    }
  }
  return parts;
}

function namedParts(wanted: string, parts: readonly Part[], { keys }: Settings): Part[] {
  const inFile = parts.filter(({ file }) => isCalled(file?.name, wanted));
  const found = inFile.length > 0 ? inFile : parts.filter(({ name }) => isCalled(name, wanted));
  const names = parts.flatMap(({ name, file }) => [name ?? [], file?.name ?? []].flat());
  if (found.length === 0)
    keys.refuse("record", "UNKNOWN_NAME", `the copybook has no item ${wanted} there${suggestion(wanted, names)}`);
  else if (inFile.length === 0 && found.length > 1)
    keys.refuse("record", "UNKNOWN_NAME", `${found.length} records are named ${wanted}`);
  return found;
}

/** Without `record`: all of a copybook, and of a program the records of its one file, or its one record. */
function plainParts(parts: readonly Part[], report: Reporter): Part[] {
  if (!parts[0]?.isInProgram) return [...parts];
  const files = [...new Set(parts.flatMap(({ file }) => file ?? []))];
  if (files.length === 1) return parts.filter(({ file }) => file);
  const records = parts.filter(({ entries }) => entries[0]?.level !== 77);
  if (files.length === 0 && records.length < 2) return records.length > 0 ? records : [...parts];
  const names = files.length > 0 ? files.map(({ name }) => name) : records.flatMap(({ name }) => name ?? []);
  const index = files[0]?.index ?? records[0]!.entries[0]?.index ?? records[0]!.fault!.index;
  const list = `${names.slice(0, 20).join(", ")}${names.length > 20 ? ", …" : ""}`;
  report.error(index, "MISSING_KEY", `a spec's \`copybook.record\` must say which the file is: ${list}`);
  return [];
}

/** Warns where an FD says of the file's records what the spec does not. */
function checkFileDescription(
  file: FileDescription,
  records: readonly Item[],
  settings: Settings,
  report: Reporter,
): void {
  const longest = Math.max(...records.map(extentOf));
  const { name, index, varies, length = longest } = file;
  if (varies && !settings.statesFraming)
    report.warning(
      index,
      "MISSING_KEY",
      `the records of ${name} vary in length, and are read as fixed; set the framing`,
    );
  if (length !== longest && settings.framing === "fixed" && !settings.statesLength)
    report.warning(
      index,
      "CONFLICT",
      `${name} says ${length} bytes a record, and its items take ${longest}; a spec's \`recordLength\` settles it`,
    );
}

/** The records that the file holds, with their items in place. None if the reporter has been told why. */
export function recordsInFile(
  sources: readonly SourceFile[],
  library: Library,
  settings: Settings,
  report: Reporter,
): Item[] {
  const { keys } = settings;
  const bySource = sources.map((source) => partsOf(source, sources.length > 1, library, settings, report));
  const all = bySource.flat();
  const refused = (parts: readonly Part[]): boolean => {
    const faults = parts.flatMap(({ fault }) => fault ?? []);
    for (const { index, code, message } of faults) report.error(index, code, message);
    return faults.length > 0;
  };
  if (refused(all.filter(({ isInProgram }) => !isInProgram))) return [];
  const wanted =
    keys.record?.flatMap((name) => namedParts(name, all, settings)) ??
    bySource.flatMap((parts) => plainParts(parts, report));
  // What could not be read may be just what is asked for.
  if (refused(wanted.length > 0 || !keys.record ? wanted : all)) return [];

  let isSound = true;
  const watching: Reporter = { ...report, error: (...fault) => ((isSound = false), report.error(...fault)) };
  const parts = [...new Set(wanted)];
  const found = parts.map((part) => ({ ...part, records: recordsOf(part.entries, settings, watching) }));
  const records = found.flatMap((part) => part.records);
  if (!isSound) return [];
  for (const record of records) place(record, 0, settings);
  for (const file of new Set(parts.flatMap((part) => part.file ?? []))) {
    const own = found.filter((part) => part.file === file).flatMap((part) => part.records);
    if (own.length === 0) report.error(file.index, "SPEC_SYNTAX", `${file.name} has no record under it`);
    else checkFileDescription(file, own, settings, report);
  }
  const proper = records.filter(({ entry }) => entry.level === 1);
  if (keys.record || proper.length === 0) return records;
  for (const item of records.filter(({ entry }) => entry.level === 77))
    report.warning(item.entry.index, "CONFLICT", `${labelOf(item)} has level 77, so it is no part of the record`);
  return proper;
}
