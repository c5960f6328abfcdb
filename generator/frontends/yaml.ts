import { isAlias, isMap, isNode, isScalar, isSeq, parseDocument, type Scalar } from "yaml";
import type { SourceFile, SourcePlace } from "../diagnostics.js";
import { entriesOf, isMapping, mapping, sequence, type SpecEntry, type SpecMapping } from "../model/spec-tree.js";
import type { FrontEndContext } from "./source.js";

/** Bounds what aliases can expand to. */
const MOST_NODES = 1_000_000;
const MOST_DEPTH = 100;

/** `01`, `1.10` and `1e3` are numbers to YAML, but to a flat file their spelling is what counts. */
function scalarValue({ value, source }: Scalar): unknown {
  return typeof value === "number" && source !== undefined && String(value) !== source ? source : value;
}

/** YAML, and so JSON too. */
export function readYaml(source: SourceFile, { diagnostics }: FrontEndContext): SpecMapping | undefined {
  // People indent with tabs, which YAML forbids. A blank for each keeps every position.
  const text = source.text.replace(/^[ \t]+/gm, (indent) => " ".repeat(indent.length)).replace(/\r(?!\n)/g, "\n");
  const document = parseDocument(text, { prettyErrors: false });
  const at = (index: number): SourcePlace => ({ source, index });
  for (const { pos, message, code } of document.errors) {
    diagnostics.error(at(pos[0]), "SPEC_SYNTAX", message);
    // What the YAML parser says after it has lost its way is noise, often a line for each token.
    if (code !== "DUPLICATE_KEY") return undefined;
  }

  let nodes = 0;
  const placeOf = (node: unknown, fallback: SourcePlace): SourcePlace =>
    isNode(node) && node.range ? at(node.range[0]) : fallback;
  const lower = (node: unknown, place: SourcePlace, depth: number): unknown => {
    if (++nodes > MOST_NODES || depth > MOST_DEPTH) {
      if (!diagnostics.failed)
        diagnostics.error(place, "SPEC_LIMIT", `a spec may have ${MOST_NODES} values, ${MOST_DEPTH} deep`);
      nodes = Infinity;
      return null;
    }
    if (isAlias(node)) {
      const target = node.resolve(document);
      return target
        ? lower(target, place, depth + 1)
        : diagnostics.error(place, "UNKNOWN_NAME", `no anchor "${node.source}"`);
    }
    if (isSeq(node)) {
      return sequence(
        node.items.map((item) => [lower(item, placeOf(item, place), depth + 1), placeOf(item, place)]),
        place,
      );
    }
    if (!isMap(node)) return isScalar(node) ? scalarValue(node) : null;
    const entries = node.items.flatMap(({ key, value }): SpecEntry[] => {
      const places = { key: placeOf(key, place), value: placeOf(value, placeOf(key, place)) };
      const name = isScalar(key) ? (key.source ?? String(key.value)) : String(key);
      const lowered = lower(value, places.value, depth + 1);
      if (name !== "<<") return [[name, lowered, places]];
      const own = new Set(node.items.map((item) => String(item.key)));
      return [lowered]
        .flat()
        .filter(isMapping)
        .flatMap(entriesOf)
        .filter(([merged]) => !own.has(merged));
    });
    return mapping(entries, place);
  };

  const tree = lower(document.contents, placeOf(document.contents, at(0)), 0);
  if (nodes > MOST_NODES) return undefined;
  return isMapping(tree)
    ? tree
    : diagnostics.error(at(0), "SPEC_SYNTAX", "a spec is a mapping with `fields` or `records`");
}
