import { expect, test } from "vitest";
import { workspace } from "../harness/cli.js";
import { moduleOf, refusal } from "../harness/modules.js";

const SPEC = `
records:
  start: { fields: { code: { identifies: S } } }
  head: { fields: { code: { identifies: H }, name: { width: 3 }, count: { type: integer, width: 1, equals: count(entry) } } }
  entry: { fields: { code: { identifies: E }, amount: { type: integer, width: 2 }, memo: { width: 2, optional: true } } }
  foot:
    when: head.name != "x"
    fields: { code: { identifies: F }, total: { type: integer, width: 2, equals: sum(entry.amount) } }
structure: [start, { batches+: [head, entry+, foot] }]`;

const { serialize, serializeDocument } = await moduleOf(SPEC);
const batch = (...amounts) => ({ head: { name: "a" }, entry: amounts.map((amount) => ({ amount })) });
const pathOf = (...batches) => refusal(() => serializeDocument({ batches })).path;

test("a fault has its path, in the message too", () => {
  const error = refusal(() => serializeDocument({ batches: [batch(1), batch(1, 2, 300)] }));
  expect(error).toMatchObject({ path: "batches[1].entry[2].amount", record: "entry", field: "amount" });
  expect(error.message).toMatch(/^batches\[1]\.entry\[2]\.amount: expected .*"300"/);
  expect(refusal(() => serialize([{ $type: "entry" }]))).not.toHaveProperty("path");
});

test("an object that stands in several places is told by the place that is at fault", () => {
  const shared = batch(60);
  expect(pathOf(shared, { ...shared, entry: [...shared.entry, ...shared.entry] }, shared)).toBe(
    "batches[1].foot.total",
  );
});

test("a record that writing makes, or completes later, has the path of its place", () => {
  expect(pathOf(batch(60, 60), batch(1))).toBe("batches[0].foot.total");
  expect(pathOf(batch(1), batch(60, 60))).toBe("batches[1].foot.total");
  expect(pathOf(batch(1), batch(...Array(10).fill(1)), batch(1))).toBe("batches[1].head.count");
  expect(pathOf(batch(1), { entry: [{ amount: 1 }] })).toBe("batches[1].head.name");
});

test("a tree of the wrong shape has the path of the wrong part", () => {
  expect(pathOf(batch(1), { ...batch(), entry: [{ amount: 1 }, 5] })).toBe("batches[1].entry[1]");
  expect(pathOf(batch(1), { ...batch(), entry: [{ $type: "head" }] })).toBe("batches[1].entry[0].$type");
  expect(pathOf(batch(1), { head: { name: "a" }, entrys: [{}] })).toBe("batches[1].entrys");
});

test("a warning has its path", () => {
  const warnings = [];
  const batches = [batch(1), { ...batch(), entry: [{ amount: 1, Memo: "x" }] }];
  serializeDocument({ batches }, { onWarning: ({ path }) => warnings.push(path) });
  expect(warnings).toEqual(["batches[1].entry[0].Memo"]);
});

test("a warning does not use up an iterable that gives its records once", () => {
  const entry = [{ amount: 1, Memo: "x" }, { amount: 2 }];
  const written = (items) => serializeDocument({ batches: [{ ...batch(), entry: items }] }, { onWarning() {} });
  expect(written(entry.values())).toEqual(written(entry));
});

test("write --document tells the path", async () => {
  const folder = workspace({ "bank.yaml": SPEC });
  const told = async (last) =>
    (await folder.run("write bank.yaml --document", JSON.stringify({ batches: [batch(1), last] }))).stderr;
  expect(await told(batch(1, 300))).toContain("OVERFLOW: batches[1].entry[1].amount: expected");
  expect(await told({ ...batch(), entry: [{ amont: 1 }] })).toMatch(/amont.*in batches\[1]\.entry\[0]/);
});
