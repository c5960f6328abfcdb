import { significantWords } from "../code/names.js";
import { named } from "../code/nodes.js";
import type { Statement } from "../code/tree.js";
import { identityOf, rewriteBlock } from "../code/walk.js";
import { allNodes } from "../expression/tree.js";
import { type Field, isArray, isScalar } from "../model/field.js";
import type { Assertion, Direction, RecordType } from "../model/format.js";
import type { Module } from "./module.js";

// Fields that are converted and checked alike, whatever their names, get one function for that.

/** Stands for a field's name while its statements are made. No spec can spell it. */
const ANY_NAME = "\0field";

/** Whether a rule looks at nothing but the value of its own field. */
function isOwn(field: Field, { expression }: Assertion): boolean {
  return allNodes(expression).every((node) =>
    node.op === "field"
      ? node.path[0] === field && node.view !== "given"
      : !/^(slot|parameter|external|supplied)$/.test(node.op),
  );
}

/** Whether a field is one value in columns of its own, and has no rule that needs anything else. */
export function isSelfContained({ format, options }: Module, field: Field, mayBeComputed = false): boolean {
  const {
    content,
    stored,
    extent,
    when,
    equals,
    supply,
    read,
    write,
    places,
    zeroFill,
    repeat,
    tag,
    overlap,
    redefined,
    hidden,
    constant,
  } = field;
  const rules = [
    when,
    mayBeComputed ? undefined : (equals ?? supply),
    read,
    write,
    places,
    zeroFill,
    repeat,
    tag,
    overlap,
    constant,
    field.encoding,
    field.counts,
    field.prefixes[0],
  ];
  const isSingle = isScalar(content) && !isArray(field) && stored && !hidden && !redefined && !field.measures;
  const hasColumns = format.layout.kind === "fixed" && extent.kind === "width" && !extent.until;
  return (
    isSingle &&
    hasColumns &&
    !options.trace &&
    rules.every((rule) => rule === undefined) &&
    field.assertions.every((each) => isOwn(field, each))
  );
}

/** Words for such a function: what its first rule is called, or else the field's name. */
export function wordsOfRule({ assertions: [first], name }: Field): string[] {
  return [...significantWords(first?.message ?? "").filter(({ length }) => length > 4), name];
}

/**
 * The statements that `make` gives for a field, with the variable `field` for its name. Undefined unless another field
 * of the format has the same.
 */
export function sharedBody(
  module: Module,
  field: Field,
  direction: Direction,
  make: (field: Field, nameless: Field, record: RecordType) => Statement[] | undefined,
): Statement[] | undefined {
  const bodies = module.once("own rules", direction, () => {
    const fields = module.format.records.flatMap((record) =>
      record.fields.flatMap((each) =>
        // Reading compares a field with its `equals` in a step of its own.
        isSelfContained(module, each, direction === "read" && each.assertions.length === 0) ? { record, each } : [],
      ),
    );
    const made = fields.flatMap(({ record, each }) => {
      const body = module.within(each.name, () => make(each, { ...each, path: ANY_NAME }, record), record.name);
      const anyName =
        body &&
        rewriteBlock(body, {
          code: (code) => (code.kind === "literal" && code.value === ANY_NAME ? named("field") : code),
        });
      return anyName ? { field: each, body: [...anyName], identity: identityOf(anyName) } : [];
    });
    const counts = new Map<string, number>();
    for (const { identity } of made) counts.set(identity, (counts.get(identity) ?? 0) + 1);
    return new Map(made.flatMap((each) => (counts.get(each.identity)! > 1 ? [[each.field, each.body]] : [])));
  });
  return bodies.get(field);
}
