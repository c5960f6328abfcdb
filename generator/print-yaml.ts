import { Document, isScalar, Pair, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { entriesOf, isMapping, type SpecMapping } from "./model/spec-tree.js";

/** The width up to which a mapping or a list stays on one line. */
const LINE_WIDTH = 120;
/** Keys whose entries are each worth a line. */
const LISTINGS = ["fields", "records", "fieldSets"];
/** Two or more lines, in which everything shows. */
const PLAIN_LINES = /^(?=\S.*\n.)(?![^]* $)(?![^]* \n)(?![^]*\n\n$)[\n\p{L}\p{N}\p{P}\p{S} ]+$/u;
const STYLE = { lineWidth: 0, doubleQuotedMinMultiLineLength: Infinity };

function scalarOf(value: unknown): Scalar {
  const scalar = new Scalar(value);
  // Escapes show what an editor would hide or change; and the reader takes a tab that indents for a blank.
  if (typeof value === "string" && (/[\p{C}\p{Zl}\p{Zp}]|^\s|\s$/u.test(value) || value === "<<"))
    scalar.type = PLAIN_LINES.test(value) ? Scalar.BLOCK_LITERAL : Scalar.QUOTE_DOUBLE;
  return scalar;
}

/** `used` is the columns before the value on its line. */
function nodeOf(value: unknown, indent: number, used: number, isListing: boolean): Scalar | YAMLMap | YAMLSeq {
  if (typeof value !== "object" || value === null) return scalarOf(value ?? null);
  const node = isMapping(value) ? new YAMLMap() : new YAMLSeq();
  const parts = (
    isMapping(value) ? entriesOf(value) : (value as unknown[]).map((item) => [undefined, item] as const)
  ).map(([key, item]) => {
    const part = nodeOf(item, indent + 2, indent + (key?.length ?? 0) + 2, LISTINGS.includes(key ?? ""));
    (node.items as unknown[]).push(key === undefined ? part : new Pair(scalarOf(key), part));
    return part;
  });
  if (!isListing && parts.every((part) => (isScalar(part) ? part.type !== Scalar.BLOCK_LITERAL : part.flow))) {
    node.flow = true;
    node.flow = used + new Document(node).toString(STYLE).length <= LINE_WIDTH + 1;
  }
  return node;
}

/** A spec tree as the YAML that gives that tree again. */
export function printYaml(tree: SpecMapping): string {
  const { name, description } = tree;
  const first = Object.entries({ name, description }).filter(([, value]) => value !== undefined);
  const ordered = new Map([...first, ...entriesOf(tree).map(([key, value]) => [key, value] as const)]);
  return new Document(nodeOf(Object.fromEntries(ordered), 0, 0, true)).toString(STYLE);
}
