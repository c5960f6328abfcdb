import type { FieldContext } from "../context.js";
import { childrenOf, type Field } from "../field.js";

// A field with `split` takes one cell of a segment, and finds its own parts in that.

/** The keys that go with `split: any`, whose elements are text as the file has it. */
const UNTYPED_KEYS = ["split", "repeat", "description", "column", "load"];

/** Whether the fields of a group are the components of one cell. */
export function isComposite({ spec, content }: Field): boolean {
  return content.kind === "group" && spec.split !== undefined;
}

/** What the elements of a repeat are, if they lie within one cell. */
export function repeatsWithin({ spec, content, repeat }: Field): "components" | "repetitions" | undefined {
  if (!repeat || spec.split === "any" || (spec.split === "components" && content.kind === "group")) return undefined;
  return spec.split;
}

function checkSplit(field: Field, outer: Field | undefined, { layout }: FieldContext): void {
  const { spec, content, repeat } = field;
  const syntax = layout.kind === "delimited" ? layout.segments : undefined;
  const refuse = (message: string): void => spec.refuse("split", "CONFLICT", message);
  if (syntax && (spec.width === "rest" || spec.line !== undefined))
    spec.refuse(spec.line ? "line" : "width", "CONFLICT", "a field of a segment takes one cell of one line");
  if (outer && field.overlap === undefined && spec.startAt !== undefined)
    spec.refuse("startAt", "UNSUPPORTED", "components cannot overlap");
  if (!spec.split) return;
  if (!syntax) return refuse("`split` needs `componentSeparator`, `repetitionSeparator` or `separatorsFrom`");
  const { declaredBy, separators } = syntax;
  if (outer) return refuse("a component cannot be split again");
  if (spec.split === "any") {
    if (spec.repeat !== "rest" || Object.keys(spec.node).some((key) => !UNTYPED_KEYS.includes(key)))
      refuse("`split: any` needs `repeat: rest`, and takes no type or rule");
    return;
  }
  if (!repeat && (spec.split === "repetitions" || content.kind !== "group"))
    refuse(spec.split === "repetitions" ? "repetitions need a `repeat`" : "components need `fields` or a `repeat`");
  if (!declaredBy && spec.split === "repetitions" && !separators.repetition)
    refuse("this needs a `repetitionSeparator`");
  if ((spec.split === "components" || content.kind === "group") && !separators.component)
    refuse("this needs a `componentSeparator`");
  if (spec.tag !== undefined || spec.startAt !== undefined) refuse("`split` cannot go with `tag` or `startAt`");
}

/** Checks the splits of some fields, and tells each component which composite it is in. */
export function checkSplits(fields: readonly Field[], context: FieldContext, outer?: Field): void {
  for (const field of fields) {
    checkSplit(field, outer, context);
    if (outer) field.composite = outer;
    checkSplits(childrenOf(field), context, outer ?? (isComposite(field) ? field : undefined));
  }
}
