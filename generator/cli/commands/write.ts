import { extname, join } from "node:path";
import { FlatFileError, readBatches } from "../../../runtime/index.js";
import { suggestion } from "../../suggest.js";
import { counted } from "../../counted.js";
import { specFile } from "../../ready-formats.js";
import { refuseDocument } from "../flags/unsupported.js";
import { defineCommand } from "../command.js";
import { PLAIN_CSV_FLAG } from "../csv/columns.js";
import { csvParser } from "../csv/input.js";
import { EXIT, usageError } from "../exit.js";
import type { FormatOutline } from "../cache/format-outline.js";
import { refuseWrongCall } from "../reports/fault-log.js";
import { figureLines } from "../reports/figures.js";
import type { AnyRecord, SerializeOptions } from "../cache/generated-module.js";
import { groupFileNames } from "../files/group-files.js";
import { InputCheck } from "../json/key-check.js";
import { faultOfInput, inputMedium } from "../files/input-medium.js";
import { inputPlaceOf } from "../files/input-place.js";
import { openInput } from "../files/input.js";
import { jsonParser } from "../json/input.js";
import { jsonText } from "../json/output.js";
import { loadFormat } from "../cache/module-cache.js";
import { moduleOptions } from "../flags/module-options.js";
import { OUT_FLAG, RUN_FLAGS, withSpec } from "../flags/shared-flags.js";
import { forData, makeFolder, withOutputs, writeFiles } from "../files/output.js";
import { refuseClashes } from "../files/clashes.js";
import { InputFault } from "../reports/report.js";
import { spooled } from "../files/spool.js";

type Batches = AsyncIterable<AnyRecord[]>;

function refuseFlagsBeyondSpec(
  flags: { type?: string | undefined; controlList?: string | undefined },
  outline: FormatOutline,
): void {
  const types = outline.records.map(({ name }) => name);
  if (flags.type !== undefined && !types.includes(flags.type))
    throw usageError(`${outline.name} has no record type "${flags.type}"${suggestion(flags.type, types)}`);
  if (flags.controlList !== undefined && !outline.hasControlList)
    throw usageError(`--control-list needs a spec with a \`controlList\`, and ${outline.name} has none`);
}

async function* checked(batches: Batches, check: InputCheck): Batches {
  for await (const batch of batches) {
    for (const record of batch) check.record(record);
    yield batch;
  }
}

async function allOf(batches: Batches): Promise<AnyRecord[]> {
  const all: AnyRecord[][] = [];
  for await (const batch of batches) all.push(batch);
  return all.flat();
}

async function documentOf(batches: Batches, check: InputCheck): Promise<AnyRecord> {
  const [document, further] = await allOf(batches);
  if (!document || further) throw new InputFault(inputPlaceOf(further), "INVALID_JSON", "expected one document");
  check.document(document);
  return document;
}

/** JSON for a .json file, and otherwise text. With `files`, there is a list for each of them. */
function controlText(path: string, lists: readonly AnyRecord[], files?: readonly string[]): string {
  if (extname(path).toLowerCase() === ".json")
    return `${jsonText(files ? Object.fromEntries(files.map((file, at) => [file, lists[at]])) : lists[0], 2)}\n`;
  const blocks = lists.map((list, at) => figureLines(`Control list${files ? ` of ${files[at]}` : ""}`, list));
  return blocks.map((lines) => `${lines.join("\n")}\n`).join("\n");
}

export const command = defineCommand({
  positionals: "<spec> [file]",
  summary: "Write a file from records in JSON or CSV",
  examples: [
    ["accounts.yaml accounts.jsonl --out accounts.txt", "The reverse of parse"],
    ["accounts.yaml edited.csv --out accounts.txt", "From CSV, as parse --to csv gave it"],
    ["nacha payroll.json --document --out payroll.ach --control-list list.txt", "From a tree, with the bank's figures"],
    ['bank.yaml payments.csv --type payment --split outbox --name "{account}.txt"', "One file for each group"],
  ],
  options: (yargs) =>
    withSpec(yargs)
      .positional("file", { type: "string", describe: "JSON Lines, a JSON array or CSV; standard input if left out" })
      .options({
        ...OUT_FLAG,
        ...PLAIN_CSV_FLAG,
        from: {
          choices: ["jsonl", "json", "csv"] as const,
          requiresArg: true,
          describe: "What the input is [csv for a .csv file, else JSON of either kind]",
        },
        "from-encoding": { type: "string", requiresArg: true, describe: "The encoding of the JSON or CSV [UTF-8]" },
        document: { type: "boolean", conflicts: ["from", "split"], describe: "The input is one tree of groups" },
        type: { type: "string", requiresArg: true, describe: "The record type of records without a $type" },
        "control-list": { type: "string", requiresArg: true, describe: "Write the spec's control list to this file" },
        split: {
          type: "string",
          requiresArg: true,
          conflicts: "out",
          describe: "Write one file for each group into this folder",
        },
        name: {
          type: "string",
          requiresArg: true,
          implies: "split",
          describe: "The name of each file, with {key} for a key of the group and {n} for its number",
        },
        ...RUN_FLAGS,
      }),
  async run(given, session) {
    const { report } = session;
    const { controlList, split } = given;
    const { module, outline } = await loadFormat(given.spec, given, session);
    refuseFlagsBeyondSpec(given, outline);
    const type = given.type ?? (outline.records.length === 1 ? outline.records[0]!.name : undefined);
    if (given.document && !module.serializeDocument) refuseDocument(outline);
    if (split !== undefined && !module.serializeFiles)
      throw usageError(
        `--split needs a \`groupBy\` with no other repeating group beside or around it, and ${outline.name} has none`,
      );
    const out = split === undefined ? (given.out ?? "-") : undefined;
    refuseClashes({ out, "control-list": controlList }, [specFile(given.spec), given.file]);

    const input = openInput(given.file, session);
    const lists: AnyRecord[] = [];
    const onWarning = (warning: FlatFileError): void => report.fault(input.name, faultOfInput(warning), "warning");
    const shared = { ...(await moduleOptions(given, outline)), onWarning };
    const options: SerializeOptions = { ...shared, onControlList: (list) => lists.push(list) };
    const isCsv = (given.from ?? extname(input.name).slice(1).toLowerCase()) === "csv" && !given.document;
    const reading = { ...shared, medium: await inputMedium(given.fromEncoding) };
    const parser = isCsv
      ? csvParser(reading, outline, type, given.plainCsv)
      : jsonParser(reading, outline, given.document === true);
    const batches = readBatches(parser, input.chunks());
    const check = new InputCheck(outline, type);

    try {
      await withOutputs(session, async (openOutput) => {
        const listSink = controlList === undefined ? undefined : await openOutput(controlList);
        let files: [string, Uint8Array][] | undefined;
        if (split !== undefined) {
          const groups = module.serializeFiles!(await allOf(checked(batches, check)), options);
          if (groups.length === 0)
            throw new InputFault(
              inputPlaceOf(undefined),
              "MISSING_RECORD",
              "expected the records of at least one group",
            );
          files = groupFileNames(groups, given.name, outline).map((name, at) => [join(split, name), groups[at]!.bytes]);
          for (const [path] of files)
            refuseClashes({ split: path, "control-list": controlList }, [specFile(given.spec), given.file]);
          makeFolder(split);
          await writeFiles(files);
          report.note(`wrote ${counted(files.length, "file")} in ${split}`);
        } else {
          const sink = forData(await openOutput(out));
          const chunks = given.document
            ? [module.serializeDocument!(await documentOf(batches, check), options)]
            : module.serializeStream(checked(batches, check), options);
          for await (const chunk of outline.layout === "xml" ? spooled(chunks) : chunks) await sink.write(chunk);
        }
        await listSink?.write(
          controlText(
            controlList!,
            lists,
            files?.map(([path]) => path),
          ),
        );
      });
      return EXIT.fine;
    } catch (error) {
      if (!(error instanceof FlatFileError)) return report.failure(error, input.name);
      refuseWrongCall(error, given);
      report.fault(input.name, faultOfInput(error));
      return EXIT.faults;
    }
  },
});
