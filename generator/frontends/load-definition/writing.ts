import { looseName } from "../../../runtime/layouts/header.js";
import type { Diagnostics } from "../../diagnostics.js";
import { ExpressionFault, quoteName } from "../../expression/syntax.js";
import type { SpecMapping } from "../../model/spec-tree.js";
import type { Entry } from "./entries.js";
import type { Table } from "./table.js";
import { converted, type Kind, TEXT, type Type, type Value } from "./values.js";

// A data token that only expressions name is in no field of the record. Writing takes it from the field that it gives.

/** A hidden field that holds a data token. */
interface Cell {
  name: string;
  token: string;
  /** The token as a file matches it. */
  key: string;
  type: Type;
}

/** A token that is a result of a field, and the tests that lead to it. */
interface Result {
  cell: Cell;
  field: Value;
  tests: string[];
}

const NAME = /"(?:[^"\\]|\\[^])*"|`[^`]*`|[\p{L}_$][\p{L}\p{N}_$]*\(?/gu;

/** What differs between the reading of a file and its writing: the clock and the file's own facts. */
const CIRCUMSTANCE = /^(now|today|file[A-Z]\w*|folder|folderCount)\($/;

const SAMPLES: Record<Kind, string> = {
  text: '""',
  number: "0",
  boolean: "false",
  date: "date(2000, 1, 1)",
  datetime: "datetime(date(2000, 1, 1))",
  time: "time(datetime(date(2000, 1, 1)))",
};

/** A null of a type, which can stand wherever that type can. */
function unset({ kind }: Type): string {
  return `if(false, ${SAMPLES[kind]})`;
}

function asCell(value: Value | undefined, { type }: Cell): string {
  try {
    return value ? converted(value, { kind: type.kind, scale: type.scale }, 0).code : unset(type);
  } catch (error) {
    if (error instanceof ExpressionFault) return unset(type);
    throw error;
  }
}

class TokenWriting {
  private readonly cells = new Map<string, Cell>();
  /** Fields of the record that hold a token, by its key. */
  private readonly rows = new Map<string, Value>();
  private readonly results: Result[] = [];
  private readonly table: Table;
  private readonly computed: ReadonlyMap<string, [Entry, Value]>;

  constructor(table: Table, entries: readonly Entry[], computed: ReadonlyMap<string, [Entry, Value]>) {
    this.table = table;
    this.computed = computed;
    const addCell = (name: string, token: string, type: Type): void =>
      void this.cells.set(quoteName(name), { name, token, key: looseName(token), type });
    for (const [name, { token, type }] of table.tokens) addCell(name, token, type);
    for (const entry of entries) {
      const { name, token, keys } = entry;
      if (token?.kind !== "data") continue;
      const type = table.typeOf(entry) ?? TEXT;
      const isWritten = !keys.hidden || (keys.supply ?? keys.equals ?? keys.constant) !== undefined;
      if (isWritten) this.rows.set(looseName(token.text), { ...type, code: quoteName(name), nullable: true });
      else addCell(name, token.text, type);
    }
  }

  /** An expression with temporary fields spelled out, and each cell as `change` gives it. */
  private replaced(code: string, change: (cell: Cell) => string): string {
    return code.replace(NAME, (word) => {
      const cell = this.cells.get(word);
      const [entry, value] = this.computed.get(word) ?? [];
      return cell ? change(cell) : entry?.keys.hidden ? this.replaced(value!.code, change) : word;
    });
  }

  /** The cells in an expression whose token no field of the record holds. */
  looseIn(code: string): Cell[] {
    const found: Cell[] = [];
    this.replaced(code, (cell) => (found.push(cell), ""));
    return found.filter(({ key }) => !this.rows.has(key));
  }

  /** Whether only reading can work an expression out. */
  private isCircumstantial(code: string): boolean {
    return (code.match(NAME) ?? []).some((word) => {
      const [, value] = this.computed.get(word) ?? [];
      if (value) return this.isCircumstantial(value.code);
      return CIRCUMSTANCE.test(word) || (word.endsWith("(") && this.table.isSupplied(word.slice(0, -1)));
    });
  }

  private spelledOut(code: string): string {
    const [entry, value] = this.computed.get(code) ?? [];
    return entry?.keys.hidden ? this.spelledOut(value!.code) : code;
  }

  addResults(field: Value, given: string, tests: string[] = []): void {
    const code = this.spelledOut(given);
    const cell = this.cells.get(code);
    const { test, then, otherwise } = this.table.choices.get(code) ?? {};
    const first = this.results.find((result) => result.cell.key === cell?.key)?.cell ?? cell;
    if (cell && cell === first && !this.rows.has(cell.key)) this.results.push({ cell, field, tests });
    if (!test) return;
    // Where writing cannot know the outcome, it writes the tokens of both.
    const isKnown = !this.isCircumstantial(test);
    this.addResults(field, then!, isKnown ? [...tests, test] : tests);
    if (otherwise) this.addResults(field, otherwise, isKnown ? [...tests, `not ${test}`] : tests);
  }

  /** What is written for each token, by the name of its hidden field. */
  supplies(): Map<string, string> {
    const terms = new Map<string, string[]>();
    for (const { cell, field, tests } of this.results) {
      const standIn = (other: Cell): string => {
        const givers = this.results.filter((result) => result.cell.key === other.key).map((result) => result.field);
        return asCell(this.rows.get(other.key) ?? (givers.includes(field) ? field : givers[0]), other);
      };
      const test = tests.map((each) => `(${this.replaced(each, standIn)})`).join(" and ");
      const { scale } = cell.type;
      const value = (field.scale ?? 0) > (scale ?? 0) ? `round(${field.code}, ${scale ?? 0})` : field.code;
      terms.set(cell.name, [...(terms.get(cell.name) ?? []), test ? `if(${test}, ${value})` : value]);
    }
    return new Map([...terms].map(([name, all]) => [name, all.length > 1 ? `coalesce(${all.join(", ")})` : all[0]!]));
  }

  private asWritten(code: string): string {
    return this.replaced(code, (cell) => {
      const written = this.results.find((result) => result.cell.key === cell.key)?.cell;
      const value = written && { ...written.type, code: quoteName(written.name), nullable: true };
      return asCell(this.rows.get(cell.key) ?? value, cell);
    });
  }

  /** The condition that reading gives `value` for an expression. */
  readsBack(given: string): string {
    const code = this.spelledOut(given);
    if (!this.isCircumstantial(code)) return `value == ${this.asWritten(code)}`;
    const { test, then, otherwise } = this.table.choices.get(code) ?? {};
    if (!test) return String(this.looseIn(code).length === 0);
    const [one, other] = [this.readsBack(then!), otherwise ? this.readsBack(otherwise) : "false"];
    return this.isCircumstantial(test) ? `(${one} or ${other})` : `if(${this.asWritten(test)}, ${one}, ${other})`;
  }

  /** What an expression gives for a record that has none of its loose tokens. */
  withoutTokens(code: string): string {
    return this.replaced(code, (cell) => asCell(this.rows.get(cell.key), cell));
  }

  /** A token that an expression needs, and that writing has no value for. */
  lostIn(given: string): Cell | undefined {
    const code = this.spelledOut(given);
    const lost = this.looseIn(code).find(({ key }) => !this.results.some(({ cell }) => cell.key === key));
    const { otherwise } = this.table.choices.get(code) ?? {};
    // With the token of the test unset, the last result can carry any value.
    return otherwise && this.results.some(({ cell }) => cell === this.cells.get(otherwise)) ? undefined : lost;
  }
}

/** The keys by which fields and their hidden tokens are written, by their names. */
export function writingKeys(
  table: Table,
  entries: readonly Entry[],
  diagnostics: Diagnostics,
): Map<string, SpecMapping> {
  const computed = new Map(
    entries.flatMap((entry) => {
      const { name, token } = entry;
      return token && token.kind !== "data" ? [[quoteName(name), [entry, table.valueOf(entry, token)]]] : [];
    }) as [string, [Entry, Value]][],
  );
  const writing = new TokenWriting(table, entries, computed);
  const fields = [...computed].filter(([, [{ keys }, { code }]]) => !keys.hidden && writing.looseIn(code).length > 0);
  for (const [name, [entry, value]] of fields)
    writing.addResults({ ...value, scale: entry.type?.scale ?? value.scale, code: name }, value.code);

  const keys = new Map<string, SpecMapping>([...writing.supplies()].map(([name, supply]) => [name, { supply }]));
  for (const [, [{ name, place, source }, { code, nullable }]] of fields) {
    const lost = writing.lostIn(code);
    const remedy = lost && `no field holds the token "${lost.token}", so give it a row of its own`;
    if (remedy) diagnostics.warning(place, "CONFLICT", `"${name}" can be read, but not always written: ${remedy}`);
    const message = `a value that ${source} reads back${remedy ? `; ${remedy}` : ""}`;
    keys.set(name, {
      supply: nullable ? undefined : writing.withoutTokens(code),
      assert: { that: `value == null or ${writing.readsBack(code)}`, message, only: "writing" },
    });
  }
  return keys;
}
