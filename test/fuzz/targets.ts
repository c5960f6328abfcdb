import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { BUILT_INS } from "../../generator/expression/functions.js";
import { PACKAGE_ROOT } from "../../generator/ready-formats.js";
import type { Choices } from "../properties/choices.js";
import { randomSpec } from "../properties/random-specs.js";
import { mutatedText, mutatedTree } from "./mutations.js";

type Source = { path: string; text: string };

function filesIn(folder: string, names: RegExp): Source[] {
  const root = join(PACKAGE_ROOT, folder);
  const paths = existsSync(root) ? readdirSync(root, { recursive: true, encoding: "utf8" }) : [];
  return paths
    .filter((path) => names.test(path))
    .map((path) => ({ path, text: readFileSync(join(root, path), "utf8") }));
}

/** The ready formats, the examples of the manual, the specs of the tests, and those of the corpus if it is there. */
const SEEDS: Source[] = [
  ...["specs", "test", "../shared/corpus"].flatMap((folder) => filesIn(folder, /\.(yaml|zid|cpy|cob)$/i)),
  ...filesIn("docs", /\.md$/).flatMap((page) =>
    [...page.text.matchAll(/^```\w+ title="(.+?)"\n([^]*?)^```/gm)].map(([, path, text]) => ({ path, text })),
  ),
].filter(({ text }) => text.length < 20_000);

const seedsOf = (names: RegExp) => SEEDS.filter(({ path }) => names.test(path)).map(({ text }) => text);
const YAML = seedsOf(/\.yaml$/);
const yaml = (text: string): Source => ({ path: "fuzz.yaml", text });

function texts(path: string, seeds: string[]) {
  return (choose: Choices): Source => ({ path, text: mutatedText(choose, choose.pick(seeds), choose.pick(seeds)) });
}

function trees(seeds: string[]) {
  const parsed = seeds.map((text) => parse(text, { logLevel: "silent" }));
  return (choose: Choices) => yaml(mutatedTree(choose, choose.pick(parsed), choose.pick(parsed)));
}

const FIELDS = {
  n: "integer",
  d: { type: "decimal", scale: 2, optional: true },
  t: "text",
  o: { optional: true, values: ["a", "b"] },
  day: "date",
  list: { type: "integer", separator: ";" },
};

/** An expression that is mostly of the kind asked for, so that many get past the type checker. */
function expression(choose: Choices, kind: string, depth: number): string {
  const any = () => choose.pick(["count", "number", "text", "date", "boolean"]);
  const of = (wanted: string) => expression(choose, choose.oneIn(25) ? any() : wanted, depth - 1);
  const leaves = {
    count: ["n", "0", "-3", "0xff", "9007199254740993", "sum(list)", "count(list)", "index(record)"],
    number: ["d", "1.50", "n", "null"],
    text: ["t", "o", '""', "'a'", '"\\d("'],
    date: ["day", '"2024-02-29"', "today()"],
    boolean: ["true", "false", "(o == null)"],
    time: ["time(now())"],
    datetime: ["now()"],
    pattern: ['"(a)|b"'],
    mask: ['"YYYY-MM-DD"'],
    check: ['"luhn"'],
  };
  const wanted = kind === "printable" ? any() : kind === "day" ? "date" : kind;
  if (depth <= 0 || choose.oneIn(4) || /pattern|mask|check/.test(wanted)) return choose.pick(leaves[wanted]);
  const calls = [...BUILT_INS].flatMap(([name, forms]) =>
    forms
      .filter(({ result }) => (result === "first" ? "date" : result.kind.replace("number", "count")) === wanted)
      .map(
        ({ parameters }) =>
          () =>
            `${name}(${parameters.map(of).join(", ")})`,
      ),
  );
  const infix = (operators: string, side: string) => () =>
    `(${of(side)} ${choose.pick(operators.split(" "))} ${of(side)})`;
  const forms = {
    count: [
      infix("+ - * % & | ^ << >>", "count"),
      () => `round(${of("number")} / ${of("number")})`,
      () => `number(${of("text")})`,
    ],
    number: [infix("+ - * %", "number"), () => `min(${of("number")}, ${of("count")})`, () => `abs(${of("number")})`],
    text: [infix("+", "text"), () => `text(${of(any())})`, () => `lookup(table, ${of("text")})`],
    boolean: [
      infix("and or", "boolean"),
      infix("== != < >=", any()),
      () => `(not ${of("text")} in (${of("text")}, "a"))`,
    ],
  };
  const general = [
    () => `if(${of("boolean")}, ${of(wanted)}, ${of(wanted)})`,
    () => `coalesce(${of(wanted)}, ${of(wanted)})`,
  ];
  return choose.pick(choose.pick([calls, forms[wanted] ?? [], general].filter((list) => list.length > 0)))();
}

const withField = (x: object) =>
  yaml(JSON.stringify({ layout: "delimited", tables: { table: { a: "b" } }, fields: { ...FIELDS, x } }));
const joined = (choose: Choices, parts: string) => choose.several(1, 6, () => choose.pick(parts.split("¦"))).join("");

/** What is given to each module that compiles, besides what it writes itself. */
export const DATA =
  "12,3.50,ab 1,a,2024-01-31,1;2,24 1\n-1,,,,9999-12-31,,\n0000000000000000000000000000000000000000\n";

export const TARGETS: Record<string, (choose: Choices) => Source> = {
  yaml: texts("fuzz.yaml", YAML),
  keys: trees(YAML.filter((text) => !/^dialect:/m.test(text))),
  features: (choose) =>
    yaml(mutatedTree(choose, JSON.parse(JSON.stringify(randomSpec(choose).keys)), randomSpec(choose).keys)),
  dialects: trees(YAML.filter((text) => /^dialect:/m.test(text))),
  zid: texts("fuzz.zid", seedsOf(/\.zid$/i)),
  copybook: texts("fuzz.cpy", seedsOf(/\.(cpy|cob)$/i)),
  expressions(choose) {
    const source = `text(${expression(choose, "printable", 4)})`;
    const given = choose.oneIn(4) ? mutatedText(choose, source, source) : source;
    return withField({ optional: true, [choose.pick(["value", "supply"])]: given });
  },
  masks: (choose) =>
    withField({
      type: choose.pick(["date", "date", "time", "datetime"]),
      format: joined(choose, "YYYY¦YY¦YYMM¦MM¦M¦MMM¦MMMM¦DD¦D¦DDD¦ddd¦HH¦H¦hh¦mm¦ss¦SSS¦A¦?¦-¦ ¦[at]¦[¦]¦é¦😀¦1"),
    }),
  scanf: (choose) =>
    withField({
      scan: joined(choose, "%s¦%d¦%3d¦%f¦%c¦%2c¦%*s¦%*d¦%[a-z]¦%[^,]¦%[]¦%[z-a]¦%[¦%%¦%¦%0d¦%x¦ ¦-¦\\¦(¦é"),
    }),
};
