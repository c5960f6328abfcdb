import { named, pure } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Name } from "../../code/tree.js";
import type { Callee, Module } from "../module.js";

/** Declares the constructor that makes plain records with a function which fills them. */
export function declareConstructor(module: Module, words: string, reader: Callee): Name {
  const name = module.names.fresh(words, "pascal");
  const value = pure(js`plainConstructor(${reader.name})`);
  module.declarations.push({ kind: "constant", name, type: undefined, value, follows: true });
  return named(name);
}
