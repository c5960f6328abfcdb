import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  type Scalar,
  visit,
} from "yaml";
import type { SourceFile, SourcePlace } from "../diagnostics.js";
import { entriesOf, isMapping, mapping, sequence, type SpecEntry, type SpecMapping } from "../model/spec-tree.js";
import type { FrontEndContext } from "./source.js";

/** The node that each alias stands for. `Alias.resolve` would search the whole document for each use. */
function aliasTargets(document: Document): Map<Alias, unknown> {
  const anchored = new Map<string, unknown>();
  const targets = new Map<Alias, unknown>();
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, anchored.get(node.source));
      else if (node.anchor) anchored.set(node.anchor, node);
    },
  });
  return targets;
}

/** Keys whose values, or those of their lists and tables, are text of the file. */
const SPELLED =
  /^(yes|no|constant|default|values|identifies|nullIf|special|prefixes|tag|token|column|tables|substitutions|transliterations|contents|fillValue|defaultValue|#?[Ss]tring ?[1-4])$/;

/** By the last keys on the way to a value. A field may have any name. */
function isSpelled(path: readonly string[]): boolean {
  return path.some(
    (key, at) => SPELLED.test(key) && (at > 0 ? !/^(fields|records|defaults)$/.test(path[at - 1]!) : path.length < 4),
  );
}

/** YAML reads `01` and `1e3` as numbers, and `TRUE` and `NULL` as no text. In a flat file their spelling counts. */
function scalarValue({ value, source }: Scalar, path: readonly string[]): unknown {
  const isRespelled = typeof value === "number" || (isSpelled(path) && /^\w/.test(source ?? ""));
  return isRespelled && source !== undefined && String(value) !== source ? source : value;
}

function keyName(key: unknown): string {
  return isScalar(key) ? (key.source ?? String(key.value)) : String(key);
}

/** What breaks YAML and cannot be seen in an editor. */
function unseenCause(text: string): string {
  if (/^ *\t/m.test(text) && /^\t* /m.test(text)) return "; the file is indented with both tabs and blanks";
  return /(^ *|:)\u00a0/m.test(text) ? "; the file has a no-break space in place of a blank" : "";
}

function documentOf(text: string): Document {
  // The library's own search for repeated keys takes quadratic time.
  const parsed = (yaml: string): Document =>
    parseDocument(yaml.replace(/\r(?!\n)/g, "\n"), { prettyErrors: false, uniqueKeys: false });
  const document = parsed(text);
  if (document.errors.length === 0) return document;
  // People indent with tabs, which YAML forbids. A blank for each keeps every position.
  const untabbed = text.replace(/^[ \t]+/gm, (indent) => " ".repeat(indent.length));
  return untabbed === text ? document : parsed(untabbed);
}

/** YAML, and so JSON too. */
export function readYaml(source: SourceFile, { diagnostics }: FrontEndContext): SpecMapping | undefined {
  const document = documentOf(source.text);
  const at = (index: number): SourcePlace => ({ source, index });
  // What the YAML parser says after it has lost its way is noise, often a line for each token.
  const [fault] = document.errors;
  if (fault?.code === "RESOURCE_EXHAUSTION")
    return diagnostics.error(at(fault.pos[0]), "SPEC_LIMIT", "the spec is nested too deeply");
  if (fault) return diagnostics.error(at(fault.pos[0]), "SPEC_SYNTAX", fault.message + unseenCause(source.text));
  for (const { code, pos } of document.warnings)
    if (code === "TAG_RESOLVE_FAILED")
      diagnostics.error(at(pos[0]), "SPEC_SYNTAX", 'YAML takes "!" for the start of a tag; put the text in quotes');

  const { limits } = diagnostics;
  let targets: Map<Alias, unknown> | undefined;
  let nodes = 0;
  const placeOf = (node: unknown, fallback: SourcePlace): SourcePlace =>
    isNode(node) && node.range ? at(node.range[0]) : fallback;
  const lower = (node: unknown, place: SourcePlace, depth: number, path: string[]): unknown => {
    if (nodes === Infinity) return null;
    // A level of groups takes two of YAML, and a record and a field's keys take a few more.
    if (++nodes > limits.specValues || depth > 2 * limits.nesting + 10) {
      if (nodes > limits.specValues) diagnostics.exceeded(place, "specValues", "values, with its aliases expanded");
      else diagnostics.exceeded(place, "nesting", "levels of groups");
      nodes = Infinity;
      return null;
    }
    if (isAlias(node)) {
      const target = (targets ??= aliasTargets(document)).get(node);
      return target
        ? lower(target, place, depth + 1, path)
        : diagnostics.error(place, "UNKNOWN_NAME", `no anchor "${node.source}"`);
    }
    if (isSeq(node)) {
      return sequence(
        node.items.map((item) => [lower(item, placeOf(item, place), depth + 1, path), placeOf(item, place)]),
        place,
      );
    }
    if (!isMap(node)) return isScalar(node) ? scalarValue(node, path) : null;
    const names = new Set<string>();
    const entries = node.items.flatMap(({ key, value }): SpecEntry[] => {
      const places = { key: placeOf(key, place), value: placeOf(value, placeOf(key, place)) };
      const name = keyName(key);
      if (names.has(name))
        diagnostics.error(places.key, "SPEC_SYNTAX", `the key "${name}" is there twice; keys must be unique`);
      names.add(name);
      const lowered = lower(value, places.value, depth + 1, [...path.slice(-3), name]);
      if (name !== "<<") return [[name, lowered, places]];
      const merged = [lowered ?? []].flat();
      // With anything but mappings it is a key like any other, and is not dropped unseen.
      if (!merged.every(isMapping)) return [[name, lowered, places]];
      // The mapping's own keys win, and then the first of the merged ones.
      const taken = new Set(node.items.map((item) => keyName(item.key)));
      return merged.flatMap(entriesOf).filter(([each]) => !taken.has(each) && taken.add(each));
    });
    return mapping(entries, place);
  };

  const tree = lower(document.contents, placeOf(document.contents, at(0)), 0, []);
  if (nodes === Infinity) return undefined;
  return isMapping(tree)
    ? tree
    : diagnostics.error(
        at(0),
        "SPEC_SYNTAX",
        "a spec is a mapping with `fields` or `records`; if this is the data, the spec comes first",
      );
}
