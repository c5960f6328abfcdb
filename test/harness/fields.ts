import { expect } from "vitest";
import { moduleOf, refusal, textOf } from "./modules.js";
import { typeErrors } from "./type-check.js";

/** Compiles a spec, and demands that its module passes the type checker. */
export async function checkedModule(spec: string, options = {}) {
  const module = await moduleOf(spec, options);
  expect(typeErrors({ "checked.ts": module.source })).toEqual([]);
  return module;
}

/** A format of one field, as functions between its text and its value. */
export async function fieldOf(keys: string, format = "") {
  const { parse, serialize } = await checkedModule(`${format}\nfields:\n  value: { ${keys} }`);
  const read = (text) => parse(`${text}\n`)[0].value;
  const write = (value) => textOf(serialize([{ value }])).slice(0, -1);
  return {
    read,
    write,
    unreadable: (text) => refusal(() => read(text)).code,
    unwritable: (value) => refusal(() => write(value)).code,
    /** Demands that a text and a value stand for each other. */
    pairs(text, value) {
      expect(read(text)).toEqual(value);
      expect(write(value)).toBe(text);
    },
  };
}
