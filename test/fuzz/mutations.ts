import type { Choices } from "../properties/choices.js";

const ODD_TOKENS = [
  ...`0 -1 01 999 65536 99999999999999999999 1.5 " ' ( ) [ ] { } . , : ; * % \\ é 😀 __proto__ constructor`.split(" "),
  "\n",
  "\t",
  "\0",
  "",
];
const ODD_VALUES = [
  null,
  true,
  false,
  0,
  -1,
  1,
  2,
  40,
  1.5,
  "",
  " ",
  "rest",
  "é",
  "__proto__",
  "constructor",
  [],
  {},
  [[]],
  [null],
  { a: null },
];

function tokensOf(text: string) {
  return text.match(/[\p{L}\d_-]+|\s+|[^]/gu) ?? [];
}

/** A text with a few words or lines dropped, doubled or taken from another. */
export function mutatedText(choose: Choices, text: string, other: string) {
  const split = choose.oneIn(3) ? (whole: string) => whole.split(/(?<=\n)/) : tokensOf;
  const [parts, spares] = [split(text), split(other)];
  choose.several(1, 3, () => {
    const added = choose.several(0, 2, () => choose.pick(choose.pick([ODD_TOKENS, parts, spares, spares]).concat("")));
    parts.splice(choose.between(0, parts.length), choose.between(0, 2), ...added);
  });
  return parts.join("");
}

/** Each mapping and list of a tree, with the key that it is under, or for a field or a record the key above that. */
function holdersIn(node, role = "", parent = ""): { node; role: string }[] {
  if (typeof node !== "object" || node === null) return [];
  const inner = Object.entries(node).flatMap(([key, value]) => holdersIn(value, key, role));
  return [{ node, role: /^(fields|records)$/.test(parent) ? `in ${parent}` : role }, ...inner];
}

/** A spec with a few keys dropped, spoilt or taken from a like place in another, so that it is still YAML. */
export function mutatedTree(choose: Choices, tree: object, other: object) {
  const copy = structuredClone(tree);
  choose.several(1, 3, () => {
    const { node, role } = choose.pick(holdersIn(copy));
    const key = choose.pick(Object.keys(node).concat("x"));
    const donor = choose.pick([{ node }, ...holdersIn(other).filter((holder) => holder.role === role)]).node;
    const borrowed = choose.pick(Object.keys(donor).concat("x"));
    choose.pick([
      () => delete node[key],
      () => (node[key] = structuredClone(choose.pick(ODD_VALUES))),
      () => (node[key] = mutatedText(choose, String(node[key]), String(donor[borrowed]))),
      ...Array(3).fill(() => (node[borrowed] = structuredClone(donor[borrowed]))),
    ])();
  });
  return JSON.stringify(copy);
}
