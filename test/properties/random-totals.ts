import type { Choices } from "./choices.js";
import { compare, fraction, magnitude, minus, plus, times, ZERO } from "./fractions.js";

// A random structure with rules. Each rule comes with a function that works it out from a file's `lines`: all its
// records in order, each with its `type`, its `data` and the instances of the `groups` around it, outermost first.

export const PLACES = 5;

const typesIn = (part) => (part.parts ? part.parts.flatMap(typesIn) : part.types);
const groupsIn = (group) => group.parts.filter(({ parts }) => parts).flatMap((part) => [part, ...groupsIn(part)]);
export const repeats = ({ mark }) => mark === "+" || mark === "*";

export function randomStructure(choose: Choices) {
  let count = 0;
  const type = (role, around) => ({
    name: `${role}${count++}`,
    role,
    around,
    places: { amount: choose.pick([0, 2, 3]), fee: choose.pick([1, 2, 4]) },
  });
  const position = (role, mark, around) => {
    const types = choose.several(1, role === "item" ? 2 : 1, () => type(role, around));
    return { key: types.length > 1 ? `choice${count++}` : types[0].name, mark, types };
  };
  const group = (key, mark, outer, levels) => {
    const made = { key, mark, depth: outer.length, parts: [] };
    const around = [...outer, made];
    // A header or a trailer is certain, so that only one tree fits a file.
    const [header, trailer] = choose.pick([
      ["", ""],
      ["", ""],
      ["", "?"],
      ["?", ""],
      ["", null],
      [null, ""],
    ]);
    const inner = () => group(`group${count++}`, choose.pick(["+", "*", "*", "?", ""]), around, levels - 1);
    const items = () => position("item", choose.pick(["+", "*", "*", "?"]), around);
    const body =
      levels === 0 ? [items] : choose.pick([[inner], [inner], [items, inner], [inner, items], [inner, inner]]);
    if (header !== null) made.parts.push(position("header", header, around));
    for (const make of body) made.parts.push(make());
    if (trailer !== null) made.parts.push(position("trailer", trailer, around));
    return made;
  };
  const root = group("file", "", [], choose.between(1, 2));
  const types = typesIn(root);
  for (const each of types) each.rules = randomRules(choose, each, root);
  return { root, types };
}

const within = (group, line, lines) => lines.filter(({ groups }) => groups[group.depth] === line.groups[group.depth]);
const upTo = (line, lines) => lines.slice(0, lines.indexOf(line) + 1);
const number = (value) => (value === null ? null : fraction(value));

/** The latest record of a type in the latest of its groups, if that is within the group around both records. */
function latest(type, line, lines) {
  const shared = type.around.findLast((group) => line.type.around.includes(group));
  const before = within(shared, line, upTo(line, lines));
  const own = type.around.at(-1);
  const last = before.findLast((other) => other.type.around.includes(own));
  return last && within(own, last, before).findLast((other) => other.type === type);
}

/** Whether a group can hold several records of these types. */
function holdsSeveral(part, types, isOften = false) {
  const inside = typesIn(part).filter((type) => types.includes(type));
  if (!part.parts) return inside.length > 0 && isOften;
  const places = part.parts.filter((each) => typesIn(each).some((type) => types.includes(type)));
  return places.length > 1 || places.some((each) => holdsSeveral(each, types, isOften || repeats(each)));
}

const headersAround = (type) =>
  type.around.flatMap(({ parts }) => parts[0].types ?? []).filter((each) => each.role === "header" && each !== type);

function randomRules(choose: Choices, owner, root) {
  const own = owner.around.at(-1);
  // A record can wait for the end of one group only. A trailer need not wait for its own.
  const awaited = choose.oneIn(2) ? own : choose.pick(owner.around);

  const subjectIn = (scope) => {
    const items = typesIn(scope).filter(({ role }) => role === "item");
    if (choose.oneIn(4)) return { name: "item", types: typesIn(root).filter(({ role }) => role === "item") };
    const type = choose.pick(choose.oneIn(4) ? typesIn(scope) : items);
    return { name: type.name, types: [type] };
  };
  const filterOf = ({ name, types }) => {
    const headers = types.length === 1 ? headersAround(types[0]) : [];
    // A total cannot be filtered by the record that states it, unless that is sure to come first.
    const header = choose.pick([
      undefined,
      ...headers.filter((each) => each !== owner || (owner.around.includes(awaited) && awaited === own)),
    ]);
    return choose.pick([
      ["", () => true],
      ["", () => true],
      [` where ${name}.flag == 'a'`, ({ data }) => data.flag === "a"],
      [` where ${name}.amount < 0`, ({ data }) => compare(fraction(data.amount), ZERO) < 0],
      [` where ${name}.fee != null`, ({ data }) => data.fee !== null],
      [` where not ${name}.fee > 0`, ({ data }) => !(data.fee !== null && compare(fraction(data.fee), ZERO) > 0)],
      ...(header
        ? [
            [
              ` where ${name}.flag == ${header.name}.flag`,
              (line, lines) => line.data.flag === latest(header, line, lines)?.data.flag,
            ],
          ]
        : []),
    ]);
  };
  const termOf = ({ name }) =>
    choose.pick([
      [`${name}.amount`, ({ amount }) => fraction(amount)],
      [`${name}.fee`, ({ fee }) => number(fee)],
      [`abs(${name}.amount)`, ({ amount }) => magnitude(fraction(amount))],
      [`${name}.amount - ${name}.fee`, ({ amount, fee }) => minus(fraction(amount), fraction(fee ?? 0))],
      [
        `${name}.flag == 'a' ? -(${name}.amount + ${name}.fee) * 2 : 0`,
        ({ flag, amount, fee }) => times(plus(fraction(amount), fraction(fee ?? 0)), fraction(flag === "a" ? -2 : 0)),
      ],
      [`${name}.fee * 0.5`, ({ fee }) => times(fraction(fee ?? 0), fraction("0.5"))],
    ]);

  const total = (isRunning) => {
    const scope = isRunning ? choose.pick(owner.around) : owner.role === "trailer" && choose.oneIn(2) ? own : awaited;
    const per = (fits) =>
      scope === (owner.around.findLast(fits) ?? root) && !choose.oneIn(4) ? "" : ` per ${scope.key}`;
    const covered = (line, lines) => within(scope, line, isRunning ? upTo(line, lines) : lines);
    const [counting, adding] = isRunning ? ["index", "running"] : ["count", "sum"];
    if (groupsIn(scope).length > 0 && choose.oneIn(4)) {
      const group = choose.pick(groupsIn(scope));
      const instances = (lines) =>
        lines.filter(({ type }) => type.around.includes(group)).map(({ groups }) => groups[group.depth]);
      return {
        text: `${counting}(${group.key}${isRunning ? ` per ${scope.key}` : per((each) => groupsIn(each).includes(group))})`,
        of: (line, lines) => fraction(new Set(instances(covered(line, lines))).size),
      };
    }
    const subject = choose.oneIn(8) ? { name: "record", types: typesIn(root) } : subjectIn(scope);
    const [where, passes] = filterOf(subject);
    const [term, amountOf] = choose.oneIn(3) ? [undefined, () => fraction(1)] : termOf(subject);
    const fits = (group) =>
      isRunning ? holdsSeveral(group, subject.types) : typesIn(group).some((type) => subject.types.includes(type));
    return {
      text: `${term ? adding : counting}(${term ?? subject.name}${where}${per(fits)})`,
      of: (line, lines) =>
        covered(line, lines)
          .filter((other) => subject.types.includes(other.type) && passes(other, lines))
          .reduce((sum, { data }) => plus(sum, amountOf(data) ?? ZERO), ZERO),
    };
  };
  const reference = () => {
    const inner = owner.role === "trailer" ? typesIn(own).filter((type) => type !== owner) : [];
    const type = choose.pick([owner, ...headersAround(owner), ...inner]);
    const field = choose.pick(["amount", "fee"]);
    return {
      text: `coalesce(${type.name}.${field}, 7)`,
      of: (line, lines) => fraction(latest(type, line, lines)?.data[field] ?? 7),
    };
  };
  const term = () => choose.pick([() => total(false), () => total(false), () => total(true), reference])();
  return choose.several(owner.role === "item" ? 0 : 1, owner.role === "item" ? 1 : 3, () => {
    if (!choose.oneIn(3)) return term();
    const [x, y] = [term(), term()];
    return { text: `${x.text} - ${y.text}`, of: (line, lines) => minus(x.of(line, lines), y.of(line, lines)) };
  });
}

export function specOf({ root, types }) {
  const recordOf = ({ name, role, places, rules }) => ({
    kind: role,
    fields: {
      code: { identifies: name },
      flag: { values: ["a", "b"], ...(role === "trailer" && { default: "a" }) },
      amount: { type: "decimal", scale: places.amount, ...(role === "trailer" && { default: 0 }) },
      fee: { type: "decimal", scale: places.fee, optional: true },
      ...Object.fromEntries(
        rules.map(({ text }, at) => [`total${at}`, { type: "decimal", scale: PLACES, equals: text }]),
      ),
    },
  });
  const partOf = ({ key, mark, parts, types }) =>
    parts
      ? { [key + mark]: parts.map(partOf) }
      : types.length > 1
        ? { [key + mark]: types.map(({ name }) => name).join(" | ") }
        : key + mark;
  return {
    layout: "delimited",
    records: Object.fromEntries(types.map((type) => [type.name, recordOf(type)])),
    structure: root.parts.map(partOf),
  };
}
