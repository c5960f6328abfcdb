import { expect } from "vitest";

// Compares what a load says with what its tables held before and after. Nothing of the product is used here.

const KEYS = { main: ["id"], child: ["main_id", "n"] };

/** A number as digits and a power of ten, so that all its spellings are equal. */
function numberOf(text) {
  const [, sign, whole, fraction = "", exponent = 0] = /^(-?)(\d+)(?:\.(\d*))?(?:e([-+]?\d+))?$/.exec(text) ?? [];
  if (whole === undefined) return text;
  const digits = (whole + fraction).replace(/^0+/, "");
  const kept = digits.replace(/0+$/, "");
  return kept ? `${sign}${kept}e${Number(exponent) - fraction.length + digits.length - kept.length}` : "0";
}

/** What a cell of a file, a report or a table stands for. */
function meaningOf(kind, cell) {
  if (cell === null) return null;
  const text = String(cell);
  if (kind === "text") return text.trimEnd();
  if (kind === "boolean") return /^[1ty]/i.test(text);
  if (kind === "datetime") return `${text.replace("T", " ")} 00:00:00`.slice(0, 19);
  return numberOf(text);
}

/** Every row as the database spells it, by table. */
export async function dumpOf(database, tables) {
  const dump = {};
  for (const table of [...Object.keys(KEYS), "flatwright_changes", "flatwright_loads"])
    dump[table] = tables.includes(table) ? await database.records(`SELECT * FROM ${table}`) : [];
  return dump;
}

export function expectTrueReport(shape, lines, { result, outcomes }, before, after) {
  const kindOf = (column) => shape.fields[column.slice(1)]?.kind ?? (column === "amount" ? "decimal" : "text");
  const meaning = (column, cell) => meaningOf(kindOf(column), cell);
  const identity = (table, key) => `${table} ${key.join(" ").toLowerCase()}`;
  const byIdentity = (dump) => {
    const entries = Object.entries(KEYS).flatMap(([table, key]) =>
      dump[table].map((row) => [
        identity(
          table,
          key.map((name) => row[name]),
        ),
        row,
      ]),
    );
    expect(new Set(entries.map(([id]) => id)).size, "a key is there twice").toBe(entries.length);
    return new Map(entries);
  };
  const [old, now] = [byIdentity(before), byIdentity(after)];

  expect(outcomes.map(({ line }) => line)).toEqual(lines.map((_, at) => at + 1));
  const entry = after.flatwright_loads.find(({ id }) => !before.flatwright_loads.some((each) => each.id === id));
  for (const action of ["created", "updated", "unchanged", "skipped", "rejected"]) {
    const count = outcomes.filter((outcome) => outcome.action === action).length;
    expect([result[action], Number(entry[action])], action).toEqual([count, count]);
  }

  // The report is replayed over the rows as they were.
  // For each column of a row, `told` has the value that the report gives, and `given` the one that the file gives.
  const known = new Map([...old.keys()].map((id) => [id, { told: {}, given: {} }]));
  const logged = [];
  for (const { line, record, action, key, changes = [] } of outcomes) {
    if (action === "skipped" || action === "rejected") continue;
    const sought = identity(record, key);
    const starting =
      shape.key === "prefix" && record === "main" ? [...known.keys()].filter((id) => id.startsWith(sought)) : [];
    const found = known.has(sought) ? [sought] : starting;
    expect(found, `line ${line} is ${action}`).toHaveLength(action === "created" ? 0 : 1);
    const id = found[0] ?? sought;
    const { told, given } = known.get(id) ?? known.set(id, { told: {}, given: {} }).get(id);
    expect(changes.length > 0, `line ${line} is ${action}`).toBe(action === "updated");
    for (const { column, old: from, new: to } of changes) {
      const last =
        column in told
          ? told[column]
          : column in given
            ? given[column]
            : old.has(id)
              ? meaning(column, old.get(id)[column])
              : undefined;
      if (last !== undefined) expect(meaning(column, from), `old ${column} of line ${line}`).toBe(last);
      expect(to, `${column} of line ${line} is no change`).not.toBe(from);
      told[column] = meaning(column, to);
      if (shape.fields[column.slice(1)]?.rules.log !== false)
        logged.push([line, record, column, ...[from, to].map((cell) => (cell === null ? null : String(cell)))].join());
    }
    const [, , second, ...cells] = lines[line - 1];
    given[record === "main" ? "tag" : "amount"] = meaning(record === "main" ? "tag" : "amount", second);
    cells.forEach((cell, at) => {
      const { rules, optional } = shape.fields[at];
      if (Object.keys(rules).every((rule) => rule === "log"))
        given[`f${at}`] = meaning(`f${at}`, optional && cell === "" ? null : cell);
    });
  }

  expect([...now.keys()].sort(), "the rows").toEqual([...known.keys()].sort());
  for (const [id, { told, given }] of known)
    for (const [column, cell] of Object.entries(now.get(id))) {
      if (column in told) expect(meaning(column, cell), `${column} of ${id} is not as reported`).toBe(told[column]);
      else if (old.has(id)) expect(cell, `${column} of ${id} changed unreported`).toBe(old.get(id)[column]);
      if (column in given) expect(meaning(column, cell), `${column} of ${id} is not the file's`).toBe(given[column]);
    }

  const log = after.flatwright_changes
    .filter(({ load_id }) => load_id === entry.id)
    .map((row) => [row.line, row.table_name, row.column_name, row.old_value, row.new_value].join());
  expect(log.sort(), "the change log").toEqual(logged.sort());
}
