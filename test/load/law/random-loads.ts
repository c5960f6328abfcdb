import fc from "fast-check";

// Random specs that load, tables that others made for them, rows in those, and files.

/**
 * For each kind of field: its keys, values of a file, and the types that its column may have. `stored` are values that
 * others left there, some in a spelling that a load would not use; `loose` are more of them for a column of text.
 */
export const KINDS = {
  text: {
    keys: { type: "text" },
    given: ["x", "y", "", "007", "12", "1.50", "no"],
    stored: ["x", "12"],
    loose: [" x ", "0012"],
    sqlite: ["text", "numeric", ""],
    postgres: ["text", "varchar(3)", "character(4)"],
  },
  integer: {
    keys: { type: "integer" },
    given: ["0", "7", "125", "-3", "16777217", "bad"],
    stored: ["7", "120"],
    loose: ["007", "7.0"],
    sqlite: ["integer", "text", "real"],
    postgres: ["bigint", "text", "real", "smallint", "numeric(9,1)"],
  },
  decimal: {
    keys: { type: "decimal", scale: 2 },
    given: ["0.00", "2.50", "12.00", "1249.00", "-0.29", "1000000.00", "123456789012345000.00", "12345678901234.56"],
    stored: ["12", "1200"],
    loose: ["2.5", "002.500"],
    sqlite: ["text", "numeric", "real"],
    postgres: ["numeric", "text", "numeric(20,1)", "integer", "double precision", "real"],
  },
  boolean: {
    keys: { type: "boolean", yes: "Y", no: "N" },
    given: ["Y", "N"],
    stored: ["1", "0"],
    loose: ["t", "FALSE"],
    sqlite: ["integer", "text"],
    postgres: ["boolean", "text", "smallint"],
  },
  datetime: {
    keys: { type: "datetime" },
    given: ["2026-01-05T10:00:00", "2026-03-29T02:30:00", "2026-07-01T00:00:00"],
    stored: ["2026-01-05 10:00:00", "2026-10-25 00:30:00+00"],
    loose: [],
    sqlite: ["text", "datetime"],
    postgres: ["timestamp", "timestamptz", "text", "date"],
  },
};

const UUIDS = ["a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11", "b1ffcd00-0d1c-4f09-8c7e-7cc0ce491b22"];

const KEYS = {
  exact: { stored: ["a", "ab", "b"], given: ["a", "ab", "b", "c", "d", ""] },
  prefix: { stored: ["a", "ab", "bc"], given: ["a", "ab", "b", "bc", "bd", "c"] },
  uuid: { stored: UUIDS.slice(0, 1), given: [...UUIDS, ...UUIDS.map((each) => each.toUpperCase())] },
};

function rulesFor(kind) {
  const own = {
    text: [{ append: ";" }],
    decimal: [{ value: "coalesce(stored.SELF, 0) + value" }],
    integer: [{ when: "not found or value > stored.SELF" }],
  };
  return [
    {},
    {},
    {},
    { preserve: true },
    { when: "value != null" },
    { log: false },
    { clear: true },
    ...(own[kind] ?? []),
  ];
}

function fieldOf(dialect) {
  return fc.constantFrom(...Object.keys(KINDS)).chain((kind) =>
    fc.record({
      kind: fc.constant(kind),
      optional: fc.boolean(),
      rules: fc.constantFrom(...rulesFor(kind)),
      type: fc.constantFrom(...KINDS[kind][dialect]),
    }),
  );
}

/** What an existing table may do besides taking rows. Each bears on the column `tag`, which every record gives. */
const HAZARDS = ["check", "unique", "droppedInsert", "droppedUpdate", "deferredKey"];

function storedValue({ kind, type }) {
  const { stored, loose } = KINDS[kind];
  return fc.constantFrom(null, ...stored, ...(type === "text" ? loose : []));
}

function scenarioOf({ fields, key, hasChildren }) {
  const cells = fields.map(({ kind, optional }) => fc.constantFrom(...KINDS[kind].given, ...(optional ? [""] : [])));
  const main = fc.tuple(fc.constant("M"), fc.constantFrom(...KEYS[key].given), fc.constantFrom(..."pqrs!"), ...cells);
  const child = fc.tuple(fc.constant("C"), fc.constantFrom("1", "2"), fc.constantFrom("1.00", "2.50", "bad"));
  const line = hasChildren ? fc.oneof(main, main, child) : main;
  return fc.record({
    isExisting: fc.constantFrom(true, true, true, false),
    hazards: fc.subarray(HAZARDS, { maxLength: 2 }),
    rows: fc.tuple(
      ...KEYS[key].stored.map((id, at) =>
        fc.tuple(fc.constant(id), fc.constant("pqr"[at]), ...fields.map(storedValue)),
      ),
    ),
    loads: fc.array(
      fc.record({
        lines: fc.array(line, { minLength: 1, maxLength: 10, size: "max" }),
        rejects: fc.constantFrom(true, true, true, false),
      }),
      { minLength: 1, maxLength: 2 },
    ),
  });
}

/** Compiling costs the most, so each spec meets several tables. */
export function randomLoads(dialect) {
  return fc
    .record({
      fields: fc.array(fieldOf(dialect), { minLength: 1, maxLength: 4 }),
      key: fc.constantFrom("exact", "exact", "prefix", ...(dialect === "postgres" ? ["uuid"] : [])),
      policy: fc.constantFrom(
        {},
        {},
        {},
        { ifFound: "skip" },
        { ifMissing: "skip" },
        { ifMissing: "error" },
        { keepIf: 'tag != "s"' },
      ),
      hasChildren: fc.boolean(),
      // An earlier release would refuse these keys, and so fail for another reason than the law.
      logsSkipped: fc.constantFrom(false, false, !("CHECKOUT" in process.env)),
    })
    .chain((shape) =>
      fc.tuple(fc.constant(shape), fc.array(scenarioOf(shape), { minLength: 1, maxLength: 6, size: "max" })),
    );
}

/** `folders` are where the rejects file may go, if skipped lines are always logged. */
export function specOf({ fields, key, policy, hasChildren, logsSkipped }, folders) {
  const own = fields.map(({ kind, optional, rules }, at) => {
    const load = JSON.parse(JSON.stringify(rules).replaceAll("SELF", `f${at}`));
    return [`f${at}`, { ...KINDS[kind].keys, optional, load }];
  });
  const id = { key: key === "prefix" ? key : true };
  const main = { load: policy, fields: { code: { identifies: "M" }, id, tag: {}, ...Object.fromEntries(own) } };
  const child = {
    load: { owner: "main" },
    fields: { code: { identifies: "C" }, n: { type: "integer", key: true }, amount: KINDS.decimal.keys },
  };
  return JSON.stringify({
    delimiter: ",",
    load: {
      changeLog: true,
      ...(logsSkipped && { logSkipped: true, rejectsName: "skipped-YYMMDD.txt", rejectsFolder: folders }),
    },
    records: { main, ...(hasChildren && { child }) },
  });
}

/** The statements that make a scenario's table. The spec knows nothing of its column `theirs`. */
export function tableOf(dialect, { fields, key }, { hazards, rows }) {
  const has = (hazard, sql) => (hazards.includes(hazard) ? sql : "");
  const dropping = (event) =>
    dialect === "sqlite"
      ? `CREATE TRIGGER no_${event} BEFORE ${event} ON main WHEN NEW.tag = 'q' BEGIN SELECT RAISE(IGNORE); END;`
      : `CREATE OR REPLACE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
         CREATE TRIGGER no_${event} BEFORE ${event} ON main FOR EACH ROW WHEN (NEW.tag = 'q') EXECUTE FUNCTION pass();`;
  const tag = [
    has("check", "CHECK (tag <> '!')"),
    has("unique", dialect === "sqlite" ? `UNIQUE ON CONFLICT ${fields.length % 2 ? "IGNORE" : "REPLACE"}` : "UNIQUE"),
    has("deferredKey", "REFERENCES tags DEFERRABLE INITIALLY DEFERRED"),
  ];
  const columns = fields.map(({ type }, at) => `f${at} ${type}`);
  const values = rows.map((row) => `(${[...row, "kept"].map((cell) => (cell === null ? "NULL" : `'${cell}'`))})`);
  return `CREATE TABLE tags (tag text PRIMARY KEY); INSERT INTO tags VALUES ('p'), ('q'), ('r');
    CREATE TABLE main (id ${key === "uuid" ? key : "text"}, tag text ${tag.join(" ")}, ${columns}, theirs text);
    INSERT INTO main VALUES ${values}; ${has("droppedInsert", dropping("INSERT"))} ${has("droppedUpdate", dropping("UPDATE"))}`;
}
