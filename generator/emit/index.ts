import type { Format } from "../model/format.js";
import { declareParseDocument, declareSerializeDocument } from "./document.js";
import { type EmitOptions, Module } from "./module.js";
import { declareParser } from "./parser.js";
import { declareParseRange } from "./ranges.js";
import { declareNamedValues, declareRecordTypes } from "./record-types.js";
import { render } from "./render.js";
import { declareSerializer } from "./serializer.js";
import { declareOptions, declareState } from "./state.js";
import { declareExpectations } from "./structure.js";

/** The module of a format. XML is only written, and a selection of fields only read. */
export function emitModule(format: Format, specName: string, options: EmitOptions): Promise<string> {
  const module = new Module(format, options);
  const { structure, typed } = format;
  const reads = format.layout.kind !== "xml";
  const writes = options.select === undefined;
  if (reads) declareRecordTypes(module, "read");
  if (writes) declareRecordTypes(module, "write");
  declareNamedValues(module);
  const createState = declareState(module);
  if (structure) declareExpectations(module);
  if (reads) {
    declareOptions(module, "read");
    declareParser(module, createState);
    declareParseRange(module);
    if (structure && typed) declareParseDocument(module, structure.root);
  }
  if (writes) {
    declareOptions(module, "write");
    declareSerializer(module, createState);
    if (structure && typed) declareSerializeDocument(module, structure.root);
  }
  return render(module, specName);
}
