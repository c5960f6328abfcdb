import type { Choices } from "./choices.js";
import { type RandomField, randomScalar, type Setting } from "./random-scalars.js";

export const AWKWARD_NAMES = [
  ..."class constructor __proto__ toString 2nd Größe row out at state value length fit items cells Row".split(" "),
  ...["a b", "x*/y", "it's", 'q"', "名前"],
];

/** Fields by name, and a way to make a record of them, with all that reading derives. */
export interface RandomFields {
  keys: Record<string, unknown>;
  value(choose: Choices): Record<string, unknown>;
}

/** As `RandomField`, where the value may rest on the fields before it. */
interface Member {
  name: string;
  keys: Record<string, unknown>;
  value?(choose: Choices, earlier: Record<string, unknown>): unknown;
}

/** A name as it stands in an expression, whatever characters it has. */
export const backticked = (name: string) => `\`${name}\``;

function orNull({ keys, value }: RandomField, marker = {}): RandomField {
  return { keys: { ...keys, optional: true, ...marker }, value: (choose) => (choose.oneIn(3) ? null : value(choose)) };
}

/** A group that is never blank, as a blank one is null. */
function marked({ keys, value }: RandomField): RandomField {
  return {
    keys: { fields: { mark: { constant: "M" }, ...keys.fields } },
    value: (choose) => ({ mark: "M", ...value(choose) }),
  };
}

/** Pairs of an expression over whole numbers and its value, worked out here. */
function arithmetic(choose: Choices, name: string, depth: number): [string, (value: bigint) => bigint] {
  if (depth === 0) {
    const constant = choose.between(-9, 9);
    return choose.oneIn(3) ? [`(${constant})`, () => BigInt(constant)] : [backticked(name), (value) => value];
  }
  const [[a, left], [b, right]] = [0, 0].map(() => arithmetic(choose, name, choose.between(0, depth - 1)));
  const forms: [string, (a: bigint, b: bigint) => bigint][] = [
    [`(${a} + ${b})`, (a, b) => a + b],
    [`(${a} - ${b})`, (a, b) => a - b],
    [`(${a} * ${b})`, (a, b) => a * b],
    [`(-${a})`, (a) => -a],
    [`abs(${a})`, (a) => (a < 0n ? -a : a)],
    [`max(${a}, ${b})`, (a, b) => (a > b ? a : b)],
    [`(${a} < ${b} ? ${a} : ${b})`, (a, b) => (a < b ? a : b)],
    [`if(${a} == ${b} or not ${b} > 0, 1, 2)`, (a, b) => (a === b || b <= 0n ? 1n : 2n)],
    [`round(${a} * 0.5, 0, "down")`, (a) => a / 2n],
    [`length(text(${a}))`, (a) => BigInt(String(a).length)],
    [`coalesce(number(text(${a})), ${b})`, (a) => a],
  ];
  const [source, apply] = choose.pick(forms);
  return [source, (value) => apply(left(value), right(value))];
}

/** One field, or two of which the first steers the second. */
function members(choose: Choices, setting: Setting, depth: number, fresh: () => string): Member[] {
  const { layout, varies, named } = setting;
  const name = fresh();
  const rigid = { ...setting, varies: false };
  const scalar = () => randomScalar(choose, setting);
  const group = (within: Setting): RandomField => {
    const { keys, value } = randomFields(choose, within, depth + 1);
    return { keys: { fields: keys }, value };
  };
  const element = (within: Setting) => (depth < 2 && choose.oneIn(3) ? group(within) : scalar());
  const steering = (most: number): Member => ({
    name: fresh(),
    keys: { type: "integer", width: 1 },
    value: (choose) => choose.between(0, most),
  });
  const repeated = ({ keys, value }: RandomField, repeat: unknown, min: number, max: number): Member[] => [
    { name, keys: { ...keys, repeat }, value: (choose) => choose.several(min, max, () => value(choose)) },
  ];
  const counted = (padded: boolean): Member[] => {
    const count = steering(3);
    const { keys, value } = element(padded ? rigid : setting);
    const repeat = { count: backticked(count.name), max: 3, padded };
    const items = (choose, earlier) => Array.from({ length: earlier[count.name] }, () => value(choose));
    return [count, { name, keys: { ...keys, repeat }, value: items }];
  };
  const conditional = (absent: string): Member[] => {
    const flag = steering(1);
    const { keys, value } = element(absent === "omit" ? setting : rigid);
    const present = (choose, earlier) => (earlier[flag.name] === 1 ? value(choose) : null);
    return [flag, { name, keys: { ...keys, when: `${backticked(flag.name)} == 1`, absent }, value: present }];
  };
  const derived = (): Member[] => {
    const base = steering(9);
    const [source, apply] = arithmetic(choose, base.name, 3);
    const place = choose.oneIn(2) ? { value: source } : { equals: source, width: 10 };
    return [
      base,
      { name, keys: { type: "integer", ...place }, value: (_, earlier) => Number(apply(BigInt(earlier[base.name]))) },
    ];
  };
  const word = (choose: Choices) => choose.text("abc", 1, 4);
  const always = [
    ...Array(6).fill(() => [{ name, ...scalar() }]),
    () => [{ name, ...orNull(randomScalar(choose, { ...setting, rawBytes: false })) }],
    () => [{ name, ...orNull({ keys: { width: 4 }, value: word }, { nullIf: "N/A" }) }],
    () => [{ name, keys: { constant: "K1" }, value: () => "K1" }],
    () => [{ name, keys: { separator: "/", width: 14 }, value: (choose) => choose.several(1, 3, () => word(choose)) }],
    () => repeated(element(setting), 2, 2, 2),
    () => repeated(randomScalar(choose, { ...setting, rawBytes: false }), { max: 3 }, 1, 3),
    () => counted(true),
    () => conditional("blank"),
    derived,
    ...(depth < 2
      ? [() => [{ name, ...group(setting) }], () => [{ name, ...orNull(marked(group({ ...rigid, rawBytes: false }))) }]]
      : []),
  ];
  const varying = varies && !named ? [() => counted(false), () => conditional("omit")] : [];
  const floating = [
    () => [{ name, keys: { until: choose.pick([";", "<>"]) }, value: word }],
    () => [{ name, ...orNull({ keys: { tag: `&${choose.between(1000, 9999)}`, width: 4 }, value: word }) }],
  ];
  const inner = { ...setting, splits: undefined };
  const splitting = (setting.splits ?? []).flatMap((split) => [
    () => {
      const { keys, value } = scalar();
      return repeated({ keys: { ...keys, split }, value }, 2, 2, 2);
    },
    () => {
      const { keys, value } = group(inner);
      return repeated({ keys: { ...keys, split }, value }, 2, 2, 2);
    },
  ]);
  const filler = { name: fresh(), keys: { type: "filler", width: 2 } };
  const chosen = choose.pick([
    ...always,
    ...splitting,
    ...splitting,
    ...varying,
    ...(varies && layout === "fixed" ? floating : []),
  ])();
  return choose.oneIn(12) ? [filler, ...chosen] : chosen;
}

export function randomFields(choose: Choices, setting: Setting, depth = 0): RandomFields {
  const taken = new Set<string>();
  const fresh = () => {
    const wanted = setting.layout !== "xml" && choose.oneIn(3) ? choose.pick(AWKWARD_NAMES) : "f";
    // A heading or a token is written to the file, whose encoding may have nothing but ASCII.
    const name =
      wanted === "f" || (setting.named && /[^ -~]/.test(wanted)) || taken.has(wanted.toLowerCase())
        ? `f${taken.size}x`
        : wanted;
    taken.add(name.toLowerCase());
    return name;
  };
  const all = choose.several(1, depth ? 2 : 5, () => members(choose, setting, depth, fresh)).flat();
  return {
    keys: Object.fromEntries(all.map(({ name, keys }) => [name, keys])),
    value(choose) {
      const record = Object.create(null);
      for (const { name, value } of all) if (value) record[name] = value(choose, record);
      return { ...record };
    },
  };
}
