import type { Diagnostics } from "../../diagnostics.js";
import { quoteText } from "../../expression/syntax.js";
import { mapping, type SpecMapping } from "../../model/spec-tree.js";
import { FieldKeys, oneOrMany } from "./field-keys.js";
import { characterSet, hasRange, type Located, markOf, widthOf } from "./locations.js";
import { goesBack, isCovered, rereadBefore, setLiteral, setLocation, setRedefined } from "./placing.js";
import { recordValue, typeOf, type ZidType } from "./types.js";
import { valueMap } from "./value-map.js";

/** The only value of a field that is not in the file. */
function setConstant(keys: FieldKeys, type: ZidType, { entry, value }: Located, diagnostics: Diagnostics): void {
  const word = entry.options.VALUE!;
  const { FORMAT } = entry.options;
  if (FORMAT && type.kind !== "date")
    diagnostics.warning(FORMAT.place, "CONFLICT", "FORMAT does not change a VALUE; give the result as the VALUE");
  const isNull = value!.trim() === "" && (type.kind === "date" || "scale" in type);
  const given = isNull ? "null" : recordValue(type, value!, word, diagnostics);
  if (type.kind === "date") keys.set({ type: type.type });
  if ("scale" in type) keys.set(type.scale === 0 ? { type: "integer" } : { type: "decimal", scale: type.scale });
  keys.set({ value: isNull || "scale" in type ? given : quoteText(given ?? ""), optional: isNull }, word);
}

function setType(keys: FieldKeys, type: ZidType, { options: { TYPE, FORMAT } }: Located["entry"]): void {
  if (type.kind === "date") {
    keys.set({ type: type.type }, TYPE);
    keys.set({ format: oneOrMany(type.masks), centuryStart: type.centuryStart }, FORMAT);
  } else if ("scale" in type) {
    keys.set(type.scale === 0 ? { type: "integer" } : { type: "decimal", scale: type.scale }, TYPE);
    keys.set({ storage: type.kind === "packed" && "packed" }, TYPE);
  }
}

function setSpelling(keys: FieldKeys, type: ZidType, field: Located, diagnostics: Diagnostics): void {
  const { EBCDIC, RIGHT, SEPARATOR, TRIM } = field.entry.options;
  const separator = SEPARATOR && markOf(SEPARATOR, diagnostics);
  const inColumns = hasRange(field);
  if (type.kind === "rich") keys.set({ lineBreak: separator ?? "\r\n" }, SEPARATOR);
  else if (separator) keys.set({ separator: oneOrMany(characterSet(separator)) }, SEPARATOR);
  if (type.kind === "packed") return;
  keys.set({ encoding: EBCDIC && "ebcdic" }, EBCDIC);
  keys.set({ align: RIGHT && inColumns && "right" }, RIGHT);
  if (type.kind === "number") keys.set({ pad: inColumns && !EBCDIC && " " });
  if (type.kind === "number" || type.kind === "date") return keys.set({ lenient: true });
  keys.set({ trim: TRIM ? "collapse" : inColumns ? "both" : field.marks.length === 0 && "none" }, TRIM);
  // Without this, a value that runs past its LENGTH for want of its UNTIL would swallow the fields after it.
  if (inColumns && field.marks.length > 0 && field.entry.options.UNTIL) keys.set({ maxLength: widthOf(field) });
}

/** What FORMAT maps, and what a blank becomes. `rereads` says that other fields write the same columns. */
function setValues(keys: FieldKeys, type: ZidType, field: Located, rereads: boolean, diagnostics: Diagnostics): void {
  const { FORMAT, VALUE, SEPARATOR } = field.entry.options;
  const map = FORMAT && type.kind !== "date" ? valueMap(FORMAT, diagnostics) : undefined;
  const result = (text: string): string | undefined => recordValue(type, text, FORMAT!, diagnostics);
  if (map?.prefixes.length)
    keys.set({ prefixes: mapping(map.prefixes.map(([prefix, text]) => [prefix, result(text)])) }, FORMAT);
  const isText = type.kind === "text" || type.kind === "rich";
  const hasValue = VALUE && (isText || field.value!.trim() !== "");
  const fallback = hasValue ? recordValue(type, field.value!, VALUE, diagnostics) : map?.blank && result(map.blank);
  if (fallback !== undefined) return keys.set({ default: fallback }, VALUE ?? FORMAT);
  const isList = SEPARATOR && type.kind !== "rich";
  if (isList) return;
  // A blank fits no compare value, so the last clause takes it.
  const otherwise = map?.prefixes.find(([prefix]) => prefix === "");
  if (otherwise) return keys.set({ default: !rereads && result(otherwise[1]) }, FORMAT);
  // The connector reads and writes a missing value as a blank.
  keys.set(isText ? { default: !rereads && "" } : { optional: type.kind !== "packed" });
}

function refuseMisfits(type: ZidType, field: Located, diagnostics: Diagnostics): boolean {
  const { TYPE, EBCDIC, FORMAT, SEPARATOR, VALUE } = field.entry.options;
  const inBytes = type.kind === "packed" ? TYPE : EBCDIC;
  const faults = [
    [
      field.role === "field" && (!hasRange(field) || field.marks.length > 0) && inBytes,
      `${type.kind === "packed" ? "PACKED" : "EBCDIC"} needs a WIDTH or an END, and cannot go with UNTIL`,
    ],
    [type.kind === "packed" && (FORMAT ?? SEPARATOR), "a PACKED number has no FORMAT or SEPARATOR"],
    [type.kind !== "rich" && VALUE && SEPARATOR, "a list cannot have a VALUE"],
  ] as const;
  for (const [word, message] of faults) if (word) diagnostics.error(word.place, "CONFLICT", message);
  return faults.some(([word]) => word);
}

/** An entry as the keys of a field. `stored` are all that have a place in the record. */
export function lowerField(field: Located, stored: Located[], diagnostics: Diagnostics): SpecMapping | undefined {
  const { entry, role, value } = field;
  const { EBCDIC, RIGHT, VIEWKEY } = entry.options;
  const keys = new FieldKeys(entry.place);
  const type = typeOf(entry, widthOf(field), diagnostics);
  if (!type || refuseMisfits(type, field, diagnostics)) return undefined;

  if (role === "constant") setConstant(keys, type, field, diagnostics);
  else if (role === "literal") setLiteral(keys, field, stored);
  else if (entry.placeholder) {
    // The blanks of EBCDIC have to be written, but not over a value.
    const isBlanked = EBCDIC !== undefined && type.kind !== "packed" && !isCovered(field, stored);
    const isWritten = value !== undefined || isBlanked;
    const isRight = RIGHT !== undefined || (type.kind === "number" && hasRange(field));
    keys.set(isWritten ? { hidden: true } : { type: "filler" });
    if (isWritten || !setRedefined(keys, field, stored)) setLocation(keys, field, stored, diagnostics);
    if (isWritten) keys.set({ default: value, encoding: EBCDIC && "ebcdic", align: isRight && "right" });
  } else {
    setType(keys, type, entry);
    setLocation(keys, field, stored, diagnostics);
    setSpelling(keys, type, field, diagnostics);
    setValues(keys, type, field, goesBack(field, stored) || rereadBefore(field, stored) !== undefined, diagnostics);
  }
  keys.set({ description: VIEWKEY && `View key ${VIEWKEY.text}.` }, VIEWKEY);
  return keys.toMapping();
}
