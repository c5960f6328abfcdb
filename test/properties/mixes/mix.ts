import { isDeepStrictEqual } from "node:util";
import type { Checkout } from "../checkout.js";
import { Choices } from "../choices.js";
import { Breach, reading, writing } from "../laws/trial.js";
import { KEYS, PLACES, SURROUNDINGS } from "./keys.js";
import { STRAY, VALUES } from "./values.js";

// Law 1 on one field whose keys are mixed blindly. A mix may be refused or warned of when it is compiled; any other
// must hold both ways.

const TYPES = [..."text text text integer integer decimal decimal decimal date".split(" "), ...Object.keys(KEYS)];

/** The mix with this number, which is the same in every run with this seed. */
export function mixAt(seed: number, index: number) {
  const choose = Choices.seeded(seed * 1_000_000 + index);
  const type = choose.pick(TYPES);
  const [format, place, isFixed] = choose.pick(PLACES);
  const entries = choose.several(1, 4, () => choose.pick(KEYS[type]));
  const scale = type === "decimal" && !choose.oneIn(5) ? { scale: 2 } : {};
  const a = Object.assign({ type }, scale, place, ...entries.map(([keys]) => keys));
  const isLast = a.width === "rest" || a.repeat === "rest" || choose.oneIn(4);
  const isFirst = a.when === undefined && choose.oneIn(4);
  const neighbour = isFixed ? { width: 1 } : {};
  const fields = { ...(isFirst ? {} : { y: neighbour }), a, ...(isLast ? {} : { z: neighbour }) };
  const around = choose.oneIn(4) ? choose.pick(SURROUNDINGS) : {};
  const records = format.layout === "xml" ? { records: { r: { element: "I", fields } } } : { fields };
  return {
    spec: { ...format, ...around, ...records },
    field: a,
    choose,
    mayChange: (value) => entries.some(([, changes]) => changes?.(value)),
    record: (value) => ({
      ...(format.layout === "xml" && { $type: "r" }),
      ...(!isFirst && { y: "y" }),
      a: value,
      ...(!isLast && { z: "z" }),
    }),
  };
}

export type Mix = ReturnType<typeof mixAt>;

const isEmpty = (value) => (Array.isArray(value) ? value.every(isEmpty) : /^ *$/.test(value ?? ""));

const plainNumber = (value) =>
  String(value)
    .replace(/(\.\d*?)0+$/, "$1")
    .replace(/\.$/, "");

/** Whether a value came back as it was given, less what the manual says that every field may lose. */
function cameBack(mix: Mix, given, read) {
  const { type, pad, width, constant, default: fallback } = mix.field;
  if (Array.isArray(given) && constant !== undefined) return read.length > 0;
  // In XML a repeat loses its empty items.
  if (Array.isArray(given) && mix.spec.layout === "xml" && mix.field.repeat && given.some(isEmpty)) return true;
  if (Array.isArray(given) && Array.isArray(read))
    return read.length <= given.length && given.every((item, at) => cameBack(mix, item, read[at] ?? null));
  if (mix.mayChange(given)) return true;
  if (isEmpty(given)) return isEmpty(read) || (fallback ?? constant) !== undefined;
  if (type === "digits")
    return constant || ((width ?? mix.field.digits) && pad !== " ")
      ? Number(given) === Number(read ?? NaN)
      : given === read;
  if (type === "text") return given === read || ((width ?? mix.field.padTo) && given.trim() === read?.trim());
  return plainNumber(given) === plainNumber(read);
}

function valuesOf({ field, choose }: Mix) {
  const ones = [...VALUES[field.type], null];
  if (!(field.repeat ?? field.separator) || field.wrap) return ones;
  const pairs = ones.flatMap((value) => [
    [value, value],
    [value, choose.pick(ones)],
  ]);
  return [[], ...ones.map((value) => [value]), ...pairs];
}

function writtenIsRead(mix: Mix, module, value, times: number, count) {
  const given = Array(times).fill(mix.record(value));
  const { file, fault } = writing(module.serialize, given);
  if (fault) return undefined;
  count("files written");
  for (const strict of [false, true]) {
    const back = reading(module, file, { strict });
    const how = strict ? "strictly " : "";
    if (back.fault)
      throw new Breach(`its own file is ${how}read with ${back.fault.code}`, { value, file, fault: back.fault });
    const isSame = ({ a, ...others }) =>
      cameBack(mix, value, a) && isDeepStrictEqual({ ...others, a: value }, given[0]);
    if (back.records.length !== times || !back.records.every(isSame))
      throw new Breach(`a value is ${how}read back as another`, { value, file, records: back.records });
  }
  return file;
}

/** A record without what the manual lets writing change: empty elements at the end, and zeros under `minScale`. */
function essence({ field }: Mix, { a, ...others }) {
  const one = (value) => (isEmpty(value) ? "" : field.minScale === undefined ? value : plainNumber(value));
  if (!Array.isArray(a)) return { ...others, a: field.wrap ? a?.trim().replace(/ +/g, " ") : one(a) };
  return { ...others, a: a.slice(0, a.findLastIndex((item) => !isEmpty(item)) + 1).map(one) };
}

function readIsWritten(mix: Mix, module, file, count) {
  const { records, fault } = reading(module, file);
  // `append` adds a second check to a value that was read.
  if (fault || mix.field.check?.write === "append") return;
  // A constant is written even where the file that was read did without it.
  if (mix.field.constant !== undefined && (mix.field.repeat || records.some(({ a }) => a === null))) return;
  // `truncate` cuts a text that was read from more columns than writing has.
  if (mix.field.truncate && (mix.field.padTo ?? mix.spec.delimiter)) return;
  // The null of a field that does not decode stands for no text that could be written.
  if (mix.field.invalid === "null" && records.some(({ a }) => a === null)) return;
  count("files written back");
  const written = writing(module.serialize, records);
  // The manual names these refusals, which a record meets as a whole.
  if (
    /^(a record that is not an empty line|a next field that would not|a segment that starts)/.test(
      written.error?.expected,
    )
  )
    return;
  if (written.error)
    throw new Breach(`what was read is refused with ${written.error.code}`, { file, records, fault: written.error });
  if (written.fault) return;
  const again = reading(module, written.file);
  const [before, after] = [records, again.records].map((list) => list.map((record) => essence(mix, record)));
  if (again.fault || !isDeepStrictEqual(after, before))
    throw new Breach("what was read is written back with other values", {
      ...{ file, records, written: written.file },
      again: again.fault ?? again.records,
    });
}

function damaged(choose: Choices, file: Uint8Array) {
  const bytes = [...file];
  bytes.splice(choose.between(0, bytes.length - 1), Number(!choose.oneIn(4)), choose.pick(STRAY).charCodeAt(0));
  return Uint8Array.from(bytes);
}

/** The first breach of each kind that a mix shows. */
export async function breachesOf(checkout: Checkout, mix: Mix, count: (what: string) => void) {
  const breaches = new Map<string, Breach>();
  const attempt = (check) => {
    try {
      return check();
    } catch (error) {
      const breach = error instanceof Breach ? error : new Breach(error.message, { stack: error.stack });
      if (!breaches.has(breach.message)) breaches.set(breach.message, breach);
    }
  };
  let compiled;
  try {
    compiled = await checkout.compile({ path: "mix.yaml", text: JSON.stringify(mix.spec) }, { unformatted: true });
  } catch (error) {
    count("mixes refused");
    return error.diagnostics ? [] : [new Breach(error.message, { stack: error.stack })];
  }
  count(compiled.warnings.length > 0 ? "mixes warned of" : "mixes tried");
  const [module] = compiled.warnings.length > 0 ? [] : checkout.link(compiled.files);
  for (const value of module ? valuesOf(mix) : []) {
    const [file] = [1, 3].map((times) => attempt(() => writtenIsRead(mix, module, value, times, count)));
    if (!file?.length) continue;
    for (const each of [file, ...mix.choose.several(6, 6, () => damaged(mix.choose, file))])
      attempt(() => readIsWritten(mix, module, each, count));
  }
  return [...breaches.values()];
}
