import type { Diagnostics, SourceFile, SourcePlace } from "../../diagnostics.js";
import { suggestion } from "../../suggest.js";
import { worded } from "../rewriting.js";
import { splitWords, type Word } from "./words.js";

const FLAGS = ["EBCDIC", "RIGHT", "TRIM"] as const;
const WITH_ARGUMENT = [
  "TYPE",
  "START",
  "WIDTH",
  "END",
  "UNTIL",
  "UNTILLIST",
  "FORMAT",
  "SEPARATOR",
  "VALUE",
  "VIEWKEY",
] as const;

export type OptionName = (typeof FLAGS)[number] | (typeof WITH_ARGUMENT)[number];

const KEYWORDS = new Map<string, OptionName>([
  ...[...FLAGS, ...WITH_ARGUMENT].map((name) => [name, name] as const),
  ["BEGIN", "START"],
  ["LENGTH", "WIDTH"],
  ["SEP", "SEPARATOR"],
]);

/** One line of a script that defines a field. */
export interface Entry {
  /** Without the parentheses of a placeholder. */
  name: string;
  placeholder: boolean;
  place: SourcePlace;
  /** Each option's argument; of a flag, the keyword itself. */
  options: Partial<Record<OptionName, Word>>;
}

export interface Script {
  /** The comments above the first entry. */
  heading: string[];
  /** What a comment such as `; connection: target` says. */
  connection: string | undefined;
  entries: Entry[];
  /** What follows the line with `*`. */
  data: string | undefined;
}

/** A name ends at a colon or before TYPE. A field may itself be called Type, and its options may hold colons. */
const NAMES = [/^([^:"]*?)\s*:\s*(?=type\s)/i, /^([^:"]+?)\s+(?=type\s+(?!type\s))/i, /^([^:"]*?)\s*:\s*/];

/** To the connector this is a comment, so the script still runs there. */
const CONNECTION = /^;+\s*connection\s*[:=]?\s*(source|target)\.?$/i;

function refuseWord({ text, quoted, place }: Word, diagnostics: Diagnostics): undefined {
  if (quoted)
    return diagnostics.error(place, "SPEC_SYNTAX", `this text belongs to no option; did you mean UNTIL "${text}"?`);
  if (text.startsWith(";")) return diagnostics.error(place, "SPEC_SYNTAX", "a comment needs a line of its own");
  return diagnostics.error(place, "UNKNOWN_KEY", `unknown option "${text}"${suggestion(text, KEYWORDS.keys())}`);
}

/** Whether a word goes on with the argument before it: `NUMBER .2`, `@Due Date`. */
function continues(option: OptionName, argument: Word, word: Word | undefined): word is Word {
  if (!word || word.quoted || KEYWORDS.has(word.text.toUpperCase())) return false;
  return option === "TYPE" ? /^\.\d/.test(word.text) : option === "START" && argument.text.startsWith("@");
}

function readOptions(words: Word[], diagnostics: Diagnostics): Entry["options"] | undefined {
  const options: Entry["options"] = {};
  for (let word; (word = words.shift());) {
    if (word.text === "." && words.length === 0) break;
    const option = word.quoted ? undefined : KEYWORDS.get(word.text.toUpperCase().replace(/\.$/, ""));
    if (!option) return refuseWord(word, diagnostics);
    const argument = FLAGS.some((flag) => flag === option) ? word : words.shift();
    if (!argument) return diagnostics.error(word.place, "SPEC_SYNTAX", `${option} needs an argument`);
    while (continues(option, argument, words[0])) argument.text += (option === "TYPE" ? "" : " ") + words.shift()!.text;
    if (options[option]) diagnostics.error(word.place, "CONFLICT", `the field has ${option} twice`);
    const wording = { key: word.text, expression: argument.text };
    options[option] = { ...argument, place: worded(argument.place, wording) };
  }
  return options;
}

function readEntry(line: string, place: SourcePlace, diagnostics: Diagnostics): Entry | undefined {
  const [head = "", written = ""] = NAMES.map((pattern) => pattern.exec(line)).find(Boolean) ?? [];
  const [, inner] = /^\(\s*(.*?)\s*\)$/.exec(written) ?? [];
  if (written === "")
    return diagnostics.error(
      place,
      "SPEC_SYNTAX",
      "expected a field, as in Name: TYPE TEXT; data needs a line with * above it",
    );
  if (inner === undefined && written.startsWith("(") && !written.includes(")"))
    return diagnostics.error(place, "SPEC_SYNTAX", "the placeholder's parenthesis is never closed");
  const words = splitWords(line.slice(head.length), { ...place, index: place.index + head.length }, diagnostics);
  const options = words && readOptions(words, diagnostics);
  if (options && !options.TYPE) return diagnostics.error(place, "MISSING_KEY", "the field needs a TYPE");
  return options && { name: inner ?? written, placeholder: inner !== undefined, place, options };
}

export function readScript(source: SourceFile, diagnostics: Diagnostics): Script {
  const text = source.text.replace(/\x1a$/, "");
  const script: Script = { heading: [], connection: undefined, entries: [], data: undefined };
  for (const { 0: whole, 1: indent = "", 2: rest = "", index } of text.matchAll(
    /([^\S\r\n]*)([^\r\n]*)(?:\r\n?|\n|$)/g,
  )) {
    const line = rest.trimEnd();
    if (line === "*") return { ...script, data: text.slice(index + whole.length) };
    const connection = CONNECTION.exec(line)?.[1]!.toLowerCase();
    if (connection) {
      const place = { source, index: index + indent.length };
      if ((script.connection ?? connection) !== connection)
        diagnostics.error(place, "CONFLICT", "a script describes a source or a target, not both");
      script.connection = connection;
    } else if (line.startsWith(";")) {
      if (script.entries.length === 0) script.heading.push(line.replace(/^;+\s*/, ""));
    } else if (line !== "") {
      const entry = readEntry(line, { source, index: index + indent.length }, diagnostics);
      if (entry) script.entries.push(entry);
    }
  }
  return script;
}
