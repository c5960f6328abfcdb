import { printable } from "../../../runtime/errors.js";

/** Spec keys with their values. Those that are undefined are left out. */
export type Keys = { [key: string]: string | number | boolean | string[] | Keys | undefined };

export interface DraftField {
  name: string;
  /** The keys that say where it is. */
  place: Keys;
  /** The keys that say how it is read. Without them it is text, which always reads. */
  form: Keys;
  examples: string[];
  doubt?: string | undefined;
  fields?: DraftField[];
}

export interface DraftRecord {
  /** Undefined for the only record type. */
  name: string | undefined;
  count: number;
  doubt?: string | undefined;
  fields: DraftField[];
}

/** A key at the top of the spec. */
export interface Setting {
  key: string;
  value: Keys[string];
  doubt?: string | undefined;
}

/** A guess at a spec. */
export interface Draft {
  settings: Setting[];
  records: DraftRecord[];
  /** About how the records are told apart. */
  doubt?: string | undefined;
}

const LONGEST_EXAMPLE = 30;

function quoted(text: string): string {
  return printable(JSON.stringify(text)).replace(
    /[\ufeff\ufffe\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16)}`,
  );
}

function yamlOf(value: Keys[string]): string {
  if (Array.isArray(value)) return `[${value.map(yamlOf).join(", ")}]`;
  if (typeof value === "object") {
    const entries = Object.entries(value).flatMap(([key, each]) =>
      each === undefined ? [] : `${key}: ${yamlOf(each)}`,
    );
    return entries.length > 0 ? `{ ${entries.join(", ")} }` : "text";
  }
  const isPlain =
    typeof value !== "string" || (/^\p{L}[\p{L}\d_./-]*$/u.test(value) && !/^(true|false|null)$/i.test(value));
  return isPlain ? String(value) : quoted(value);
}

function doubtLines(doubt: string | undefined, indent: string): string[] {
  return doubt ? [`${indent}# doubt: ${printable(doubt)}`] : [];
}

function fieldLines({ name, place, form, examples, doubt, fields }: DraftField, indent: string): string[] {
  const head = `${indent}${yamlOf(name)}:`;
  if (fields) {
    const keys = Object.entries(place).map(([key, value]) => `${indent}  ${key}: ${yamlOf(value)}`);
    const inner = fields.flatMap((field) => fieldLines(field, `${indent}    `));
    return [...doubtLines(doubt, indent), head, ...keys, `${indent}  fields:`, ...inner];
  }
  const shown = examples.map((text) =>
    quoted(text.length > LONGEST_EXAMPLE ? `${text.slice(0, LONGEST_EXAMPLE)}…` : text),
  );
  return [
    ...doubtLines(doubt, indent),
    `${head} ${yamlOf({ ...place, ...form })}${shown.length > 0 ? ` # ${shown.join(", ")}` : ""}`,
  ];
}

/** The draft as YAML, under some lines of comment. */
export function draftText({ settings, records, doubt: typeDoubt }: Draft, heading: readonly string[]): string {
  const recordLines = ({ name, count, doubt, fields }: DraftRecord): string[] =>
    name === undefined
      ? [...doubtLines(doubt, ""), "fields:", ...fields.flatMap((field) => fieldLines(field, "  "))]
      : [
          ...doubtLines(doubt, "  "),
          `  ${yamlOf(name)}: # ${count} in the file`,
          "    fields:",
          ...fields.flatMap((field) => fieldLines(field, "      ")),
        ];
  const lines = [
    ...heading.map((line) => `# ${printable(line)}`),
    ...settings.flatMap(({ key, value, doubt }) => [
      ...doubtLines(doubt, ""),
      ...(value === undefined ? [] : [`${key}: ${yamlOf(value)}`]),
    ]),
    ...doubtLines(typeDoubt, ""),
    ...(records[0]?.name === undefined ? [] : ["records:"]),
    ...records.flatMap(recordLines),
  ];
  return `${lines.join("\n")}\n`;
}
