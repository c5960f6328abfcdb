import { type Field, isScalar } from "../model/field.js";
import { valueOf } from "../model/literals.js";
import { data, quote } from "./code.js";
import type { Module } from "./module.js";
import { type FieldConversion, conversionOf } from "./types/index.js";

// A field's `prefixes` run forwards one way and backwards the other. The format's `writePrefixes` says which.

/** The value of the first of a field's prefixes that passes `test`, or else what `otherwise` gives. */
function byPrefix(
  { prefixes }: Field,
  test: (prefix: string) => string,
  literal: (value: string) => string,
  otherwise: () => string,
): string {
  const last = prefixes.findIndex(([prefix]) => prefix === "");
  return prefixes
    .slice(0, last < 0 ? undefined : last)
    .reduceRight(
      (rest, [prefix, value]) => `(${test(prefix)} ? ${literal(value)} : ${rest})`,
      last < 0 ? otherwise() : literal(prefixes[last]![1]),
    );
}

function resultFor({ prefixes }: Field, text: string): string | undefined {
  return prefixes.find(([prefix]) => text.trim().startsWith(prefix))?.[1];
}

/** Each result with the first text that gives it. `spelled` makes that text of a prefix, if there is one. */
function origins(field: Field, spelled: (prefix: string) => string | undefined): [result: string, text: string][] {
  const pairs = field.prefixes.flatMap(([prefix, result]): [string, string][] => {
    const text = prefix && spelled(prefix);
    return text && resultFor(field, text) === result ? [[result, text]] : [];
  });
  return pairs.filter(([result], at) => pairs.findIndex(([other]) => other === result) === at);
}

/** One value of a field, given the code of its text and of its value without `prefixes`. */
export function readMapped(module: Module, field: Field, text: string, plain: () => string): string {
  const { content } = field;
  const { literal, typeName } = conversionOf(module, field);
  if (module.format.spec.writePrefixes !== "forwards")
    return byPrefix(field, (prefix) => `${text}.trim().startsWith(${quote(prefix)})`, literal, plain);
  const pairs = origins(field, (prefix) => (isScalar(content) ? valueOf(content, prefix) : undefined));
  if (pairs.length === 0) return plain();
  const body = [
    ...pairs.map(([result, value]) => `if (value === ${literal(result)}) return ${literal(value)};`),
    "return value;",
  ];
  return module
    .define(`unmap ${field.name}`, { parameters: { value: typeName() }, returns: typeName(), body })
    .call({ value: plain() });
}

/** Writes a result as its first prefix, so that it reads back. */
function backwards(module: Module, field: Field, { literal }: FieldConversion): string[] {
  return origins(field, (prefix) => prefix).map(([result, prefix]) => {
    const forwards = resultFor(field, result) ?? result;
    const test = `if (value === ${literal(result)})`;
    if (module.format.spec.writePrefixes !== "warn" || forwards === prefix) return `${test} return ${quote(prefix)};`;
    const doubt = data({
      code: "IRREGULAR",
      field: field.path,
      expected: "a value that a source and a target write alike",
      found: result,
      hint: `it is written "${prefix}", as a source has it, where a target would have "${forwards}"; say which in the script, as in "; connection: target"`,
    });
    return `${test} { out.options.onWarning?.(out.error(${doubt})); return ${quote(prefix)}; }`;
  });
}

/** A `default` is a result already, unless a prefix of its own says otherwise. */
function fallbackAsItIs(field: Field, { literal, spell }: FieldConversion, width: number | undefined): string[] {
  const { fallback, prefixes, content } = field;
  if (!fallback || prefixes.some(([prefix]) => prefix && fallback.startsWith(prefix))) return [];
  const blank = content.kind === "text" ? ' || value.trim() === ""' : "";
  return [`if (value === ${literal(fallback)}${blank}) return ${spell(literal(fallback), true, width)};`];
}

/** The text of one value of a field that has `prefixes`. */
export function spellByPrefixes(module: Module, field: Field, code: string, width: number | undefined): string {
  const conversion = conversionOf(module, field);
  const test = (prefix: string): string => `String(value).trim().startsWith(${quote(prefix)})`;
  const mapped = byPrefix(field, test, conversion.literal, () => "value");
  const body = [
    `const value = ${conversion.take("given")};`,
    ...(module.format.spec.writePrefixes === "forwards"
      ? fallbackAsItIs(field, conversion, width)
      : backwards(module, field, conversion)),
    `return ${conversion.spell(mapped, true, width)};`,
  ];
  const parameters = { out: "Output", given: "unknown" };
  return module.define(`map ${field.name}`, { parameters, returns: "string", body }).call({ given: code });
}
