import { data, pure } from "../../code/nodes.js";
import { js, typeOf } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { commonLength } from "../../model/file/record-lengths.js";
import { type ByteFraming, type Format, segmentsOf } from "../../model/format.js";
import type { Module } from "../module.js";

// What reading and writing both know of a framing.

export function continuationConstant(module: Module): Code | undefined {
  const { framing } = module.format;
  const rules = framing.kind === "lines" ? framing.continuation : undefined;
  const marks = {
    ...rules,
    openText: (rules?.length && rules.openText) || undefined,
    length: undefined,
    isPadded: rules?.length ? true : undefined,
  };
  return rules && module.constant("continuation", pure(js`new Continuation(${data(marks)})`));
}

export function tokensConstant(module: Module): Code {
  const { layout, records, spec } = module.format;
  const { cells, ignoreTail } = records[0]!;
  const separator = layout.kind === "tagged" ? layout.separator : "";
  const names = data(cells.map(({ name }) => name));
  return module.constant(
    "tokens",
    pure(js`new Tokens(${names}, ${separator}, ${spec.recordEnd?.trim() ?? ""}, ${ignoreTail || undefined})`),
  );
}

export function syntaxConstant(module: Module): Code {
  return module.constant("syntax", data(segmentsOf(module.format)), typeOf`SegmentSyntax`);
}

export function blockingConstant(module: Module): Code {
  return module.constant(
    "blocking",
    data({ ...module.format.blocking, length: commonLength(module.format) }),
    typeOf`Blocking`,
  );
}

export function descriptorConstants(module: Module, framing: ByteFraming & { kind: "rdw" | "bdw" }): Code[] {
  const forms = framing.kind === "bdw" ? [framing.record, framing.block] : [framing.record];
  return forms.map((form) => module.constant("descriptor", data(form), typeOf`Descriptor`));
}

/** The `recordEnd` that is a plain line end, if records may hold the others. */
export function ownLineEnd({ framing, records }: Format): string | undefined {
  const isPlain = framing.kind === "lines" && framing.recordEnd === undefined;
  return isPlain && records.every(({ lines }) => lines.length === 1) ? framing.preferredEnd : undefined;
}
