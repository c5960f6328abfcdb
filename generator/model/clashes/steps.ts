import { matchMask, spellDate } from "../../../runtime/values/date.js";
import { allNodes } from "../../expression/tree.js";
import type { Field } from "../field.js";
import { dropsSign, negatesOnReading } from "../rules/dropped-signs.js";
import { standsAlone } from "../rules/value-steps.js";

// Steps of writing that reading does not undo, or that rules do not see.

function groupedPlaces({ content }: Field): string | undefined {
  if (!("style" in content) || content.editing || content.storage !== "display") return undefined;
  const { thousands, point, scale = 0 } = content.style;
  if (thousands === undefined || point !== undefined || (scale <= 0 && !content.varying)) return undefined;
  return "has an implied point, so `thousands` counts its places as digits too; set `point` if the file has one";
}

function pointOfWhole({ content }: Field): string | undefined {
  return "style" in content && content.writePoint && (content.style.scale ?? 0) < 0
    ? "is written whole by `writePoint`, and reading then multiplies it by its negative `scale`"
    : undefined;
}

function negatedWithoutSign(field: Field): string | undefined {
  if (!dropsSign(field) || !field.read || !standsAlone(field.read)) return undefined;
  const shifts = allNodes(field.read.expression).some((node) => node.op === "operator" && /^[-+]$/.test(node.operator));
  return shifts || negatesOnReading(field)
    ? "is negated or shifted on reading, and `dropSign` keeps no sign for that to undo, so values are read back as others"
    : undefined;
}

function unreadMonth({ content }: Field): string | undefined {
  const [mask] = "masks" in content ? content.masks : "date" in content ? content.date.masks : [];
  if (mask?.months?.length !== 12 || !mask.items.some((item) => item[0] === "monthName")) return undefined;
  const name = mask.months.find((_, at) => {
    const iso = `2000-${String(at + 1).padStart(2, "0")}-01${mask.kind === "date" ? "" : "T00:00:00"}`;
    return matchMask(spellDate(iso, mask), mask) === undefined;
  });
  return (
    name &&
    `cannot tell the month "${name}" as ${mask.text} spells it: that takes three letters or more, with which no other month starts`
  );
}

/** Rules cannot work out what reading will make of such a value, and see it whole. */
function cutUnseen({ content, read, write, referenced }: Field): string | undefined {
  const isCut = "style" in content ? content.style.wrap : content.kind === "text" && content.truncate;
  return isCut && referenced && read && write && ![read, write].every(standsAlone)
    ? "is cut on writing, and rules would see it whole, as its `read` or `write` goes by other values"
    : undefined;
}

function changedResult({ equals, read, write }: Field): string | undefined {
  return equals && write && !read && !standsAlone(write)
    ? "is held to its `equals` on reading, and `write` changes it by other values; let `read` undo that, or put it into the `equals`"
    : undefined;
}

function cutCheck({ content, write }: Field): string | undefined {
  if (!("check" in content) || !content.check) return undefined;
  if (write) return "is held to its `check` before `write` changes it, and after that on reading";
  const key = "style" in content ? content.style.wrap && "overflow" : content.truncate && "truncate";
  return key ? `fails its \`check\` on reading once \`${key}\` has cut it` : undefined;
}

function changedCheck({ content, pad }: Field): string | undefined {
  if (content.kind !== "text" || !content.check || typeof content.check.rule === "string") return undefined;
  const { rule, padTo } = content.check;
  if (rule.fromLeft && !padTo && pad === "0" && content.trim === "left")
    return "loses its zeros before its `check` weighs it from the left; `type: digits` keeps them";
  const letters = Object.values(rule.map ?? {}).join("");
  const cased =
    content.case === "upper" ? letters.toUpperCase() : content.case === "lower" ? letters.toLowerCase() : letters;
  return cased === letters ? undefined : "has a letter in the `map` of its `check` that `case` changes";
}

/** A field inside a group is worked out again by each rule that names it. */
function calledTwice({ supply, referenced, path, name }: Field): string | undefined {
  return referenced && path !== name && supply && allNodes(supply.expression).some(({ op }) => op === "supplied")
    ? "is inside a group, so each rule that names it calls its function again, and may see another value than is written"
    : undefined;
}

export const STEP_CLASHES = [
  groupedPlaces,
  pointOfWhole,
  negatedWithoutSign,
  unreadMonth,
  cutUnseen,
  changedResult,
  cutCheck,
  changedCheck,
  calledTwice,
];
