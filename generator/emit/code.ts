// The only ways in which text of a spec gets into code. Each keeps it text.

/** A string literal. Characters that are invisible, or that could reorder a reviewer's view, are escaped. */
export function quote(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[\x7f-\xa0\xad\u200b-\u200f\u2028-\u202f\u2060-\u2069\ufeff]/g, escape);
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** A key in a type. */
export function member(name: string): string {
  return IDENTIFIER.test(name) ? name : quote(name);
}

/** An entry of an object literal. Only a computed `__proto__` makes an own property. */
export function entry(name: string, value: string): string {
  if (name === "__proto__") return `["__proto__"]: ${value}`;
  return name === value && IDENTIFIER.test(name) ? name : `${member(name)}: ${value}`;
}

export function access(holder: string, name: string, mark: "" | "?." = ""): string {
  return IDENTIFIER.test(name) ? `${holder}${mark || "."}${name}` : `${holder}${mark}[${quote(name)}]`;
}

/** A property that the caller may have left out, and that an object could then inherit. */
export function ownAccess(holder: string, name: string): string {
  return name in Object.prototype ? `own(${holder}, ${quote(name)})` : access(holder, name);
}

/** An object literal with an entry on each line. */
export function objectOf(entries: readonly string[]): string {
  return entries.length > 0 ? `{\n${entries.join(",\n")},\n}` : "{}";
}

/** Code that stands as it is inside `data`. */
export class Verbatim {
  readonly code: string;
  constructor(code: string) {
    this.code = code;
  }
}

/** Plain data as a literal. Undefined properties are left out. */
export function data(value: unknown): string {
  if (value instanceof Verbatim) return value.code;
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return `[${value.map(data).join(", ")}]`;
  if (typeof value !== "object" || value === null) return String(value);
  return `{ ${Object.entries(value)
    .flatMap(([key, each]) => (each === undefined ? [] : entry(key, data(each))))
    .join(", ")} }`;
}

export function pattern(source: string, flags: string): string {
  return `/* @__PURE__ */ new RegExp(${quote(source)}, "${flags}")`;
}

/** Text for a doc comment, in lines that neither end the comment nor hold a directive. */
export function commentText(text: string): string {
  const safe = text
    .replace(/\r\n?|[\u2028\u2029]/g, "\n")
    .replace(/[\0-\t\v-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, " ");
  return safe
    .trim()
    .replaceAll("*/", "*\\/")
    .replace(/^(\s*)\//gm, "$1\\/")
    .replace(/(?<!\w)@/g, "\\@")
    .replace(/(.{1,110})(?: +|$)(?=(.?))/gm, (_, line: string, next: string) => (next ? `${line}\n` : line));
}

/** How often each variable, function or type is named in generated code. Names of properties are left out. */
export function namesUsed(code: string): Map<string, number> {
  const bare = code
    .replace(/"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g, '""')
    .replace(/([{,;\n]\s*)[\w$]+\??:/g, "$1")
    .replace(/(?<!\.)\.[\p{L}_$][\p{L}\d_$]*/gu, "");
  const counts = new Map<string, number>();
  for (const [name] of bare.matchAll(/(?<![\p{L}\d_$])[\p{L}_$][\p{L}\d_$]*/gu))
    counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

const EQUALITY = /^(\(*)([\w.]+) ([=!])== ([\w.]+|"[^"\\]*"|\(\d+n?\))(\)*)$/;

export function not(condition: string): string {
  const [, opening, left, sign, right, closing] = EQUALITY.exec(condition) ?? [];
  if (sign && opening!.length === closing!.length) return `(${left} ${sign === "=" ? "!" : "="}== ${right})`;
  return condition.startsWith("(!(") && !/&&|\|\||\?/.test(condition) ? condition.slice(2, -1) : `(!(${condition}))`;
}

/** Statements that run if all the conditions hold. */
export function guarded(conditions: readonly string[], statements: readonly string[]): string[] {
  if (conditions.length === 0 || statements.length === 0) return [...statements];
  const test = `if (${conditions.join(" && ")})`;
  const short =
    statements.length === 1 &&
    !/^(const|let|if|for) /.test(statements[0]!) &&
    test.length + statements[0]!.length < 110;
  return short ? [`${test} ${statements[0]}`] : [`${test} {`, ...statements, "}"];
}
