import type { Choices } from "../choices.js";
import { spelled } from "../fractions.js";
import { randomAmount, randomDay } from "./spellings.js";
import { specOf, type Subject } from "./subject.js";

// A parsing table of a load definition. Its records span lines, so only their values are known here.

/** Rows of the table, and what they add to a record as it is given and as it is read. */
interface Rows {
  rows: Record<string, unknown>;
  values(choose: Choices, dares: boolean): [given: object, derived?: object];
}

const word = (choose: Choices, dares: boolean) =>
  dares ? choose.pick(["a\nEOR", "a\nflags: 1", "a: b", "EOR", "a\\40b"]) : choose.text("abXé", 1, 6);

const ROWS: (() => Rows)[] = [
  () => ({
    rows: { _NAME: "`IF (nick) nick ELSE name ENDIF`" },
    values: (choose, dares) => [{ _NAME: word(choose, dares) }],
  }),
  () => ({
    rows: { _STREET: "street" },
    values: (choose, dares) => [{ _STREET: choose.oneIn(4) ? null : word(choose, dares) }],
  }),
  () => ({
    rows: { _LONGITUDE: "lon (x4)" },
    values: (choose) => [{ _LONGITUDE: spelled(randomAmount(choose, 6, 4), 4) }],
  }),
  () => ({ rows: { _SOURCE: { token: '"Gazette"' } }, values: () => [{}, { _SOURCE: "Gazette" }] }),
  () => ({
    rows: { _FLAGS: "flags", _CLASS: "`( _FLAGS + 3 * 4 )`", _MASK: "`( _FLAGS << 4 & 0xF0 )`" },
    values(choose) {
      const flags = choose.between(0, 99);
      return [{ _FLAGS: flags }, { _CLASS: (flags + 3) * 4, _MASK: (flags * 16) % 256 }];
    },
  }),
  () => ({
    rows: {
      _POSTED: { token: "posted", processing: "(d)" },
      _EXPIRES: '`IF (_POSTED) ( _POSTED + "7 days" ) ENDIF` (d)',
    },
    values(choose) {
      const day = choose.oneIn(4) ? null : randomDay(choose);
      return [
        { _POSTED: day },
        { _EXPIRES: day && new Date(Date.parse(day) + 7 * 86_400_000).toISOString().slice(0, 10) },
      ];
    },
  }),
  () => ({
    rows: { _SIGNED: { token: "signed", type: "integer" }, _WHO: "`IF (_SIGNED) byline ELSE editor ENDIF`" },
    values: (choose, dares) => [{ _SIGNED: choose.between(0, 1), _WHO: word(choose, dares) }],
  }),
];

export function randomLoadDefinition(choose: Choices): Subject {
  const parts = choose.some(2, ROWS).map((make) => make());
  const fields = Object.assign(
    { _ID: { token: "id", type: "integer", required: true } },
    ...parts.map(({ rows }) => rows),
  );
  return {
    ...specOf({ dialect: "load-definition", ...(choose.oneIn(3) && { recordEnd: "END" }), fields }),
    features: ["load-definition"],
    sample(choose, mode) {
      const made = choose.several(1, 3, (at) => [
        [{ _ID: at }],
        ...parts.map(({ values }) => values(choose, mode === "daring" && at === 0)),
      ]);
      return {
        given: made.map((values) => Object.assign({}, ...values.map(([given]) => given))),
        read: made.map((values) => Object.assign({}, ...values.flat())),
      };
    },
  };
}
