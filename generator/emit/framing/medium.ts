import { entry, literal, named, pure } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code, Entry } from "../../code/tree.js";
import type { EncodingName } from "../../model/format.js";
import type { Module } from "../module.js";

export function encodingCode(module: Module, { name, builtIn }: EncodingName): Code {
  return builtIn ? named(builtIn) : module.constant(`encoding ${name}`, pure(js`iconvEncoding(${name})`));
}

/** The entries that say how bytes are to be understood. */
export function mediumEntries(module: Module, encoding = module.format.encoding): Entry[] {
  const { widthUnit, binary, bom, writeEncoding } = module.format;
  const fallback = !encoding && writeEncoding?.builtIn !== "ascii" && writeEncoding;
  return [
    fallback && entry("fallback", encodingCode(module, fallback)),
    encoding && entry("encoding", encodingCode(module, encoding)),
    entry("widthUnit", literal(widthUnit)),
    binary && entry("binary", literal(true)),
    bom && entry("bom", literal(true)),
  ].filter((each) => typeof each === "object");
}
