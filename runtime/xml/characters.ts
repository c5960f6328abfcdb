import type { Problem } from "../errors.js";

// What XML allows in text and names, and what its references stand for.

/** What a scan can meet in text. All but the first two keep the bytes from being the value. */
export const INK = 1;
export const BREAK = 2;
export const HIGH = 4;
export const AMPERSAND = 8;
export const RETURN = 16;
export const CONTROL = 32;
export const ANGLE = 64;

function markOf(code: number): number {
  if (code > 126) return INK | HIGH;
  if (code < 32) return code === 13 ? RETURN : code === 9 || code === 10 ? BREAK : INK | CONTROL;
  return code === 32 ? 0 : code === 38 ? INK | AMPERSAND : code === 60 || code === 62 ? INK | ANGLE : INK;
}

export const MARKS = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, code) => markOf(code));

/** 1 for each byte that does not end a name. Whether it may stand in one is checked once for each name. */
export const IN_NAME = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, code) =>
  Number(code > 32 && !"<>/=\"'?".includes(String.fromCharCode(code))),
);

const NAME_START =
  "A-Za-z_\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f" +
  "\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}";
const PART = `[${NAME_START}][\\u0300-\\u036f${NAME_START}\\d.\\xb7\\u203f\\u2040-]*`;
export const QUALIFIED_NAME = /* @__PURE__ */ new RegExp(`^(?:(${PART}):)?(${PART})$`, "u");

export const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

export function isSpace(code: number | undefined): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

export function malformed(expected: string, found?: string, hint?: string): Problem {
  return { code: "INVALID_XML", expected, found, hint };
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function referent(name: string): string | undefined {
  if (Object.hasOwn(ENTITIES, name)) return ENTITIES[name];
  if (!/^#(\d+|x[\da-fA-F]+)$/.test(name)) return undefined;
  const point = name[1] === "x" ? parseInt(name.slice(2), 16) : Number(name.slice(1));
  if (point > 0x10ffff || point >> 11 === 0x1b) return undefined;
  const character = String.fromCodePoint(point);
  return FORBIDDEN.test(character) ? undefined : character;
}

/** Text with its references resolved, or the index of one that stands for nothing. */
export function resolved(text: string): string | number {
  let result = "";
  let from = 0;
  for (let at = text.indexOf("&"); at >= 0; at = text.indexOf("&", from)) {
    const end = text.indexOf(";", at);
    const character = end < 0 ? undefined : referent(text.slice(at + 1, end));
    if (character === undefined) return at;
    result += text.slice(from, at) + character;
    from = end + 1;
  }
  return result + text.slice(from);
}
