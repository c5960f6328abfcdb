import type { Choices } from "../choices.js";
import { specOf, type Subject } from "./subject.js";

// Records that go on over further lines: as cells in the manner of BAI2, or as text in that of MT940.

/** Lines of text, of which one may dare to look like a part of the format. */
function randomText(choose: Choices, edges: string[]) {
  const lines = choose.several(1, 3, () => `${choose.text("abX", 1, 3)}${choose.pick(["", "7", " c"])}`);
  if (edges.length > 0 && choose.oneIn(2)) lines[choose.between(0, lines.length - 1)] = choose.pick(edges);
  return lines;
}

function continuedCells(choose: Choices): Subject {
  const openText = choose.oneIn(2);
  const hasLength = choose.oneIn(2);
  const continuation = {
    start: "(?:01|16|99),",
    prefix: "88,",
    terminator: "/",
    openText,
    ...(hasLength && { length: "size" }),
  };
  const keys = {
    layout: "delimited",
    quote: false,
    continuation,
    ...(hasLength && { variables: { size: "integer" } }),
    records: {
      head: {
        fields: {
          code: { identifies: "01" },
          length: { type: "integer", ...(hasLength && { set: { size: "value" } }) },
        },
      },
      item: { fields: { code: { identifies: "16" }, amount: "integer", reference: "text", text: { width: "rest" } } },
      end: { fields: { code: { identifies: "99" }, count: { type: "integer", equals: "lines(item)" } } },
    },
    structure: ["head", "item*", "end"],
  };
  const edges = [
    "",
    " a",
    "a ",
    "a/",
    "a/ ",
    "/",
    "a,b",
    "16,1",
    "88,a",
    "a/ 16,1",
    "a/  88,b",
    "a / 88,b",
    "a".repeat(20),
  ];

  return {
    ...specOf(keys),
    features: ["continuation"],
    // A writer breaks records where it must, and counts the lines anew.
    restated: ({ $type }) => ($type === "end" ? ["count"] : []),
    sample(choose, mode) {
      const length = choose.pick([0, 12, 16, 30]);
      const room = (hasLength && length) || Infinity;
      const ended = (text: string) => (openText && !/[ /]$|^$/.test(text) ? text : `${text}/`);
      const items = choose.several(0, 3, () => {
        const [first, ...further] = randomText(choose, mode === "daring" ? edges : []);
        const [amount, reference] = [choose.between(-999, 99_999), choose.text("R1", 1, 6)];
        const lines = ["16"];
        for (const [cell, closed] of [
          [amount, `${amount}/`],
          [reference, `${reference}/`],
          [ended(first), ended(first)],
        ]) {
          if (`${lines.at(-1)},${closed}`.length > room) lines.push(`${lines.pop()}/`, "88");
          lines.push(`${lines.pop()},${cell}`);
        }
        return {
          record: { $type: "item", code: "16", amount, reference, text: [first, ...further].join("\n") },
          lines: [...lines, ...further.map((text) => `88,${ended(text)}`)],
        };
      });
      const body = items.flatMap(({ lines }) => lines);
      const given = [{ $type: "head", code: "01", length }, ...items.map(({ record }) => record)];
      const lines = [`01,${length}/`, ...body, `99,${body.length}/`];
      return {
        given,
        read: [...given, { $type: "end", code: "99", count: body.length }],
        file: Buffer.from(lines.map((line) => `${line.padEnd(hasLength ? length : 0)}\n`).join("")),
      };
    },
  };
}

function continuedText(choose: Choices): Subject {
  const more = Object.assign({}, ...choose.some(2, [{ gap: "^ +" }, { otherLineEnd: "@@" }]));
  const lineEnd = choose.pick(["lf", "crlf"]);
  const keys = {
    lineEnd,
    continuation: { start: ":\\d\\d:", ...more },
    records: {
      sum: { fields: { tag: { identifies: ":61:" }, amount: { type: "integer", width: 5 } } },
      note: { fields: { tag: { identifies: ":86:" }, text: { width: "rest" } } },
    },
  };
  const edges = [
    "",
    " ",
    " a",
    ":61:00001",
    " :61:00001",
    "a@@b",
    "a@@:61:00001",
    "a@@",
    "@@ :86:",
    "\x1a:86:",
    "\ufeff:86:",
  ];

  return {
    ...specOf(keys),
    features: ["continuation", ...Object.keys(more)],
    sample(choose, mode) {
      const records = choose.several(2, 4, () => {
        const amount = choose.between(0, 99_999);
        if (choose.oneIn(2)) return [{ $type: "sum", tag: ":61:", amount }, `:61:${String(amount).padStart(5, "0")}`];
        const text = randomText(choose, mode === "daring" ? edges : []).join("\n");
        return [{ $type: "note", tag: ":86:", text }, `:86:${text}`];
      });
      const isForeign = mode === "foreign";
      const indent = isForeign && more.gap && choose.oneIn(2) ? "  " : "";
      const end = isForeign && more.otherLineEnd && choose.oneIn(2) ? "@@" : lineEnd === "lf" ? "\n" : "\r\n";
      const given = records.map(([record]) => record);
      const read = given.map((record) => (record.text ? { ...record, text: record.text.replace(/ +$/, "") } : record));
      return {
        given,
        read,
        file: Buffer.from(
          records
            .map(([, text]) => `${indent}${text}\n`)
            .join("")
            .replaceAll("\n", end),
        ),
      };
    },
  };
}

export const randomContinued = (choose: Choices) => (choose.oneIn(2) ? continuedCells : continuedText)(choose);
