import { any, data, named } from "../../code/nodes.js";
import { block, js, signature } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { STRING } from "../../code/types.js";
import { type Field, isScalar } from "../../model/field.js";
import { valueOf } from "../../model/types/literals.js";
import type { Module } from "../module.js";
import { conversionOf, type FieldConversion } from "./index.js";

// A field's `prefixes` run forwards one way and backwards the other. The format's `writePrefixes` says which.

/** The value of the first of a field's prefixes that a text starts with, or else what `otherwise` gives. */
function byPrefix({ prefixes }: Field, text: Code, literal: (value: string) => Code, otherwise: () => Code): Code {
  const last = prefixes.findIndex(([prefix]) => prefix === "");
  return prefixes
    .slice(0, last < 0 ? undefined : last)
    .reduceRight(
      (rest, [prefix, value]) => js`${text}.trim().startsWith(${prefix}) ? ${literal(value)} : ${rest}`,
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
export function readMapped(module: Module, field: Field, text: Code, plain: () => Code): Code {
  const { content } = field;
  const { literal, typeName } = conversionOf(module, field);
  if (module.format.spec.writePrefixes !== "forwards") return byPrefix(field, text, literal, plain);
  const pairs = origins(field, (prefix) => (isScalar(content) ? valueOf(content, prefix) : undefined));
  if (pairs.length === 0) return plain();
  const body = block`${pairs.map(([result, value]) => block`if (value === ${literal(result)}) return ${literal(value)};`)}; return value;`;
  return module
    .define(`unmap ${field.name}`, { parameters: signature`value: ${typeName()}`, returns: typeName(), body })
    .call({ value: plain() });
}

/** A `default` that the map would turn into another value. Only a blank is read back as it. */
function blankedDefault({ format }: Module, field: Field): string[] {
  const { fallback } = field;
  if (!fallback || (format.spec.writePrefixes ?? "backwards") !== "backwards") return [];
  const hasPrefix = origins(field, (prefix) => prefix).some(([result]) => result === fallback);
  return hasPrefix || (resultFor(field, fallback) ?? fallback) === fallback ? [] : [fallback];
}

/** Writes a result as its first prefix, so that it reads back. */
function backwards(module: Module, field: Field, { literal }: FieldConversion): Statement[] {
  return origins(field, (prefix) => prefix).flatMap(([result, prefix]) => {
    const forwards = resultFor(field, result) ?? result;
    const doubt = data({
      code: "IRREGULAR",
      field: field.path,
      expected: "a value that a source and a target write alike",
      found: result,
      hint: `it is written "${prefix}", as a source has it, where a target would have "${forwards}"; say which in the script, as in "; connection: target"`,
    });
    const warns = module.format.spec.writePrefixes === "warn" && forwards !== prefix;
    return block`if (value === ${literal(result)}) { ${warns ? js`out.options.onWarning?.(out.error(${doubt}))` : undefined}; return ${prefix}; }`;
  });
}

/** Warns where a value goes through the map, and reading would map the result to yet another. */
function remapped({ format }: Module, field: Field, mapped: Code, { literal }: FieldConversion): Statement[] {
  if (format.spec.writePrefixes === "forwards") return [];
  const results = new Set(field.prefixes.map(([, result]) => result));
  const warnings = [...results].flatMap((result) => {
    const again = resultFor(field, result) ?? result;
    if (again === result) return [];
    const doubt = data({
      code: "IRREGULAR",
      field: field.path,
      expected: "a value that reads back",
      found: result,
      hint: `the map makes "${result}" of the value, which is read as "${again}"; if the map is only for writing, say "; connection: target" or \`writePrefixes: forwards\``,
    });
    return block`if (result === ${literal(result)}) out.options.onWarning?.(out.error(${doubt}));`;
  });
  return warnings.length > 0 ? block`const result = ${mapped}; ${warnings};` : [];
}

/** A `default` is a result already, unless a prefix of its own says otherwise. */
function fallbackAsItIs(field: Field, { literal, spell }: FieldConversion, width: number | undefined): Statement[] {
  const { fallback, prefixes, content } = field;
  if (!fallback || prefixes.some(([prefix]) => prefix && fallback.startsWith(prefix))) return [];
  const tests = [js`value === ${literal(fallback)}`, ...(content.kind === "text" ? [js`value.trim() === ""`] : [])];
  return block`if (${any(tests)}) return ${spell(literal(fallback), true, width)};`;
}

/** The text of one value of a field that has `prefixes`. */
export function spellByPrefixes(module: Module, field: Field, given: Code, width: number | undefined): Code {
  const conversion = conversionOf(module, field);
  const mapped = byPrefix(field, js`String(value)`, conversion.literal, () => named("value"));
  const warnings = remapped(module, field, mapped, conversion);
  const body = block`
    const value = ${conversion.take(named("given"))};
    ${module.format.spec.writePrefixes === "forwards" ? fallbackAsItIs(field, conversion, width) : backwards(module, field, conversion)};
    ${blankedDefault(module, field).map((fallback) => block`if (value === ${conversion.literal(fallback)}) return ${" ".repeat(width ?? 0)};`)};
    ${warnings};
    return ${conversion.spell(warnings.length > 0 ? named("result") : mapped, true, width)};`;
  return module
    .define(`map ${field.name}`, { parameters: signature`out: Output, given: unknown`, returns: STRING, body })
    .call({ given });
}

/** What reading will make of a text that writing has taken, after it has gone through the `prefixes` both ways. */
export function readBackMapped(module: Module, field: Field, value: Code, site: Code): Code {
  const conversion = conversionOf(module, field);
  const { content, prefixes, read, write, optional, fallback } = field;
  const isPlainText = content.kind === "text" && !("form" in content) && !content.values;
  if (prefixes.length === 0 || !isPlainText || read || write) return conversion.readBack(value, site);
  const isForwards = module.format.spec.writePrefixes === "forwards";
  const kept = isForwards
    ? fallbackAsItIs(field, { ...conversion, spell: (code) => readMapped(module, field, code, () => code) }, undefined)
    : [...origins(field, (prefix) => prefix).map(([result]) => result), ...blankedDefault(module, field)].map(
        (result) => block`if (value === ${result}) return value;`,
      );
  const mapped = byPrefix(field, named("value"), conversion.literal, () => named("value"));
  const body = block`
    ${kept};
    const text = ${conversion.readBack(mapped, named("out"))};
    ${optional || fallback !== undefined ? block`if (text === "") return text;` : undefined};
    return ${readMapped(module, field, named("text"), () => named("text"))};`;
  return module
    .define(`read back ${field.name}`, { parameters: signature`out: Output, value: string`, returns: STRING, body })
    .call({ out: site, value });
}
