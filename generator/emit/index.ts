import type { Format } from "../model/format.js";
import { declareTables } from "./columns/filling.js";
import { choosePlainVariables } from "./expressions/plain-numbers.js";
import { type EmitOptions, Module } from "./module.js";
import { declareParseDocument } from "./reading/document.js";
import { declareParser } from "./reading/parser.js";
import { declareParseRange } from "./reading/ranges.js";
import { declareState } from "./state/state.js";
import { declareExpectations } from "./state/structure.js";
import { declareOptions, declareSupplied } from "./types/options.js";
import { declareNamedValues, declareRecordTypes } from "./types/records.js";
import { declareSerializeDocument } from "./writing/document.js";
import { declareRecordCheck } from "./writing/record-check.js";
import { declareSerializer } from "./writing/serializer.js";

/** The module of a format. Some XML is only written, and a selection of fields only read. */
export function emitModule(format: Format, specName: string, options: EmitOptions): Promise<string> {
  const module = new Module(format, options);
  choosePlainVariables(format);
  const { structure, typed } = format;
  const reads = !format.unreadable;
  const writes = options.select === undefined && !options.columns;
  if (options.columns) declareTables(module);
  else if (reads) declareRecordTypes(module, "read");
  if (writes) declareRecordTypes(module, "write");
  declareNamedValues(module);
  declareSupplied(module);
  if (structure) declareExpectations(module);
  if (reads) {
    declareOptions(module, "read");
    declareParser(module);
    declareParseRange(module);
    if (structure && typed && !options.columns) declareParseDocument(module, structure.root);
  }
  if (writes) {
    declareOptions(module, "write");
    declareSerializer(module);
    if (structure && typed) declareSerializeDocument(module, structure.root);
    declareRecordCheck(module);
  }
  declareState(module);
  return module.render(specName);
}
