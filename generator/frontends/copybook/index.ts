import { dirname, isAbsolute, join } from "node:path";
import type { SourceFile } from "../../diagnostics.js";
import { entriesOf, isMapping, mapping, placeOf, type SpecEntry, type SpecMapping } from "../../model/spec-tree.js";
import { suggestion } from "../../suggest.js";
import { extended } from "../extend.js";
import type { FrontEndContext } from "../source.js";
import { changesOf } from "./changes.js";
import { RecordLowering, TRIMMED } from "./fields.js";
import { allItems, type Item, type Reporter } from "./items.js";
import { Library } from "./library.js";
import { itemsNamed, namesIn } from "./naming.js";
import { recordsInFile } from "./record-choice.js";
import { itemsKept, type Variant, variantsByPosition, variantsOf } from "./selection.js";
import { DEFAULT_ENCODING, DEFAULT_FRAMING, type Settings, settingsOf } from "./settings.js";
import { hasDecimalComma } from "./source-form.js";
import { extentOf } from "./storage.js";

function withAliases(items: readonly Item[]): Item[] {
  return items.flatMap((item) => [item, ...item.aliases]);
}

/** A spec's framing, with its length field by the name that it has been given. */
function framingOf(spec: SpecMapping, lowered: readonly RecordLowering[]): unknown {
  const { framing = DEFAULT_FRAMING } = spec;
  if (!isMapping(framing)) return framing;
  const paths = new Map(lowered.flatMap((record) => [...record.paths]));
  const [item] = itemsNamed(namesIn(String(framing.field ?? "")), [...paths.keys()]);
  return { ...framing, type: framing.type ?? DEFAULT_FRAMING, ...(item && { field: paths.get(item)!.join(".") }) };
}

/** The bytes of the longest record, for fixed framing of records whose fields do not say it. */
function longest(records: readonly Item[], { framing }: SpecMapping): number {
  const around = isMapping(framing) ? Number(framing.skipBefore ?? 0) + Number(framing.skipAfter ?? 0) : 0;
  return Math.max(...records.map(extentOf)) + around;
}

function lower(
  sources: readonly SourceFile[],
  spec: SpecMapping,
  stated: Settings,
  context: FrontEndContext,
): SpecMapping | undefined {
  const { diagnostics } = context;
  const { keys } = stated;
  const hasComma = !keys.decimalPoint && sources.some(({ text }) => hasDecimalComma(text));
  const settings: Settings = hasComma ? { ...stated, point: "," } : stated;
  const beside = (folder: string): string =>
    isAbsolute(folder) ? folder : join(dirname(keys.at("searchPath").source.path), folder);
  const library = new Library(context, keys.searchPath?.map(beside) ?? []);
  const report: Reporter = {
    error: (index, code, message) => diagnostics.error(library.placeOf(index), code, message),
    warning: (index, code, message) => diagnostics.warning(library.placeOf(index), code, message),
  };
  const records = recordsInFile(sources, library, settings, report);
  if (diagnostics.failed) return undefined;
  const variants =
    keys.select === undefined ? variantsByPosition(records, spec) : variantsOf(records, settings, diagnostics);

  const everywhere = changesOf(spec, withAliases(allItems(records)), diagnostics);
  const lowered: RecordLowering[] = [];
  const given = isMapping(spec.records) ? spec.records : mapping([], placeOf(spec));
  const recordType = (variant: Variant): SpecEntry => {
    const { name, record, chosen } = variant;
    const own = given[name];
    const changes = changesOf(own, withAliases(itemsKept(record, chosen)), diagnostics, everywhere);
    const lowering = new RecordLowering([record], { library, settings, report, changes, variant });
    lowered.push(lowering);
    const fields = lowering.fields();
    // What lies past a short view, or past the used part of a table, is whatever the program's memory held.
    const isLoose = lowering.endsEarly || (settings.framing === "fixed" && (lowering.varies || records.length > 1));
    const entries: SpecEntry[] = [
      ["tail", isLoose ? "ignore" : undefined],
      ["fields", fields],
    ];
    const type = mapping(entries, variant.place);
    return [
      name,
      isMapping(own) ? extended(type, { ...own, fields: undefined }) : type,
      { key: variant.place, value: variant.place },
    ];
  };

  let body: SpecEntry;
  if (!variants) {
    if (spec.records !== undefined)
      diagnostics.error(
        placeOf(spec, "records", "key"),
        "CONFLICT",
        "record types come from `copybook.select`, or from a `structure` that names 01 levels",
      );
    lowered.push(new RecordLowering(records, { library, settings, report, changes: everywhere, variant: undefined }));
    body = ["fields", lowered[0]!.fields()];
  } else {
    const names = variants.map(({ name }) => name);
    for (const [name] of diagnostics.failed ? [] : entriesOf(given).filter(([key]) => !names.includes(key)))
      diagnostics.error(
        placeOf(given, name, "key"),
        "UNKNOWN_NAME",
        `no record type "${name}"${suggestion(name, names)}`,
      );
    body = ["records", mapping(variants.map(recordType), keys.at("select"))];
  }
  if (diagnostics.failed) return undefined;

  const isFixed = settings.framing === "fixed";
  const varies = lowered.some((record) => record.varies);
  const implied = mapping(
    Object.entries({
      name: spec.name,
      description: spec.description,
      layout: "fixed",
      encoding: DEFAULT_ENCODING,
      widthUnit: "bytes",
      framing: DEFAULT_FRAMING,
      recordLength: isFixed && (varies || records.length > 1) ? longest(records, spec) : undefined,
      tail: isFixed && varies && body[0] === "fields" ? "ignore" : undefined,
      defaults: { text: { trimChars: TRIMMED } },
    }),
    placeOf(spec),
  );
  const rest = {
    ...spec,
    copybook: undefined,
    fields: undefined,
    records: undefined,
    framing: framingOf(spec, lowered),
  };
  return mapping([...entriesOf(extended(implied, rest)), body], placeOf(spec));
}

/** The front end for a copybook that stands alone. */
export function readCopybook(source: SourceFile, context: FrontEndContext): SpecMapping | undefined {
  const spec = mapping([], { source, index: 0 });
  return lower([source], spec, settingsOf(spec, context.overrides, context.diagnostics), context);
}

/** A spec with the fields of the copybook that it points at, if it does. */
export function includeCopybook(spec: SpecMapping, context: FrontEndContext): SpecMapping | undefined {
  if (spec.copybook === undefined) return spec;
  const settings = settingsOf(spec, context.overrides, context.diagnostics);
  const { keys } = settings;
  if (keys.file === undefined) return keys.refuse(undefined, "MISSING_KEY", "`copybook` needs a `file`");
  const sources = keys.file.map((file) => context.read(file, keys.at("file")));
  return sources.every((source) => source !== undefined) ? lower(sources, spec, settings, context) : undefined;
}
