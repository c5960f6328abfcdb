import { describe, expect, test } from "vitest";
import { compile } from "../../generator/index.js";
import { moduleOf } from "../harness/modules.js";

const FIELDS = `fields:
  id: integer
  name: text
  note: { optional: true }
  due: { type: date, optional: true }
  amount: { type: decimal, scale: 2 }
  fee: { type: decimal, scale: 2, optional: true }`;
const LINES = ['7,Oak,"a, b",2024-02-29,12.50,-0.05', '-12,"Elm",,,0.00,', "0,,x,1999-12-31,-1000.00,3.10"];
const MARKS = [...'",;-+.0 9\t\r\na/é', '""', ""];

function outcome(module, text, options) {
  const faults = [];
  const note = (fault) => faults.push(fault.message);
  try {
    return { records: module.parse(text, { ...options, onError: note, onWarning: note }), faults };
  } catch (error) {
    return { ended: error.message, faults };
  }
}

describe.each([
  ["with a header", "header: true", "id,name,note,due,amount,fee\n"],
  ["without a header", 'delimiter: ","', ""],
])("cells that are read in one pass, %s", (_, top, header) => {
  const spec = `${top}\n${FIELDS}`;

  test("give the values of the text", async () => {
    expect((await compile({ path: "a.yaml", text: spec })).files[0].text).toContain("new PlainLine(");
    expect((await moduleOf(spec)).parse(`${header}${LINES[0]}\n${LINES.join("\n")}\n`).slice(1)).toStrictEqual([
      { id: 7, name: "Oak", note: "a, b", due: "2024-02-29", amount: "12.50", fee: "-0.05" },
      { id: -12, name: "Elm", note: null, due: null, amount: "0.00", fee: null },
      { id: 0, name: "", note: "x", due: "1999-12-31", amount: "-1000.00", fee: "3.10" },
    ]);
  });

  // `copyStrings` takes the usual way for every line.
  test("give what the usual reading gives, whatever character is changed or added", async () => {
    const module = await moduleOf(spec);
    for (const line of LINES)
      for (let at = 0; at <= line.length; at++)
        for (const mark of MARKS)
          for (const cut of [0, 1]) {
            const text = `${header}${LINES[2]}\n${line.slice(0, at)}${mark}${line.slice(at + cut)}\n${LINES[0]}\n`;
            expect(outcome(module, text, {}), text).toStrictEqual(outcome(module, text, { copyStrings: true }));
          }
  });
});
