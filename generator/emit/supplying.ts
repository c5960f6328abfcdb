import { inputNeed } from "../model/field.js";
import type { Group, Move, Position, RecordType } from "../model/format.js";
import { boundaryOf, headersOf, keyCarriers, keyedGroups, needsNoInput } from "../model/groupings.js";
import { positionsOf } from "../model/scopes.js";
import { canBeMade, choosable, isSuppliable, reaching, routeTo, suppliable } from "../model/supplying.js";
import { data, guarded, namesUsed, not, quote } from "./code.js";
import { emitCondition } from "./expressions.js";
import type { Module } from "./module.js";
import { Scope } from "./scope.js";
import { slotProperty } from "./state-names.js";
import { crossing, entering, envelopeClosedBy, startOf, switchOnPlace, taggedGroups } from "./structure.js";

// The headers, trailers and automatic records that writing makes, and what it says when it cannot.

const PARAMETERS = { out: "Output", state: "State" };

function writeMade({ name, fields }: RecordType, position: Position): string {
  const group = position.parent!;
  const isCarried = headersOf(group).includes(position) && fields.some((field) => inputNeed(field) !== "none");
  const record = isCarried ? `carriedHeader(out, ${quote(group.key)}, ${quote(name)})` : `{ $type: ${quote(name)} }`;
  return `writeRecord(out, state, ${record});`;
}

type Choice = [statements: string[], isSure: boolean];

/** Statements that write the one of these records that is due at a place, and then leave the `switch`. */
function choosing(scope: Scope, position: Position, records: readonly RecordType[]): Choice {
  const write = (record: RecordType): string[] => [writeMade(record, position), "break;"];
  const holds = ({ when }: RecordType): string => emitCondition(scope, when!.expression);
  const conditional = records.flatMap((record) => (record.when ? guarded([holds(record)], write(record)) : []));
  const usual = records.find(({ when }) => !when);
  if (!usual) return [conditional, false];
  // The usual record is no stand-in for one whose condition holds but that only the caller can give.
  const rivals = position.records.filter(
    (record) => record.when && !records.includes(record) && !canBeMade(record, position),
  );
  return [[...conditional, ...guarded(rivals.map(holds).map(not), write(usual))], rivals.length === 0];
}

/** The fields of an optional header for which it is made, if the first record of its group carries one. */
function askingFields(record: RecordType, group: Group): string[] {
  const headers = headersOf(group);
  const others = keyCarriers(group).filter(
    (each) => !headers.some(({ records, optional }) => optional && records.includes(each)),
  );
  return record.fields
    .filter((field) => inputNeed(field) !== "none")
    .map(({ name }) => name)
    .filter((name) => !others.some(({ fields }) => fields.some((field) => field.name === name && field.stored)));
}

/** What is written at an optional place that the next record would pass. */
function passing(scope: Scope, move: Move): Choice {
  const position = move.to!;
  const group = position.parent!;
  const automatic = suppliable(position).filter((record) => record.automatic);
  if (automatic.length > 0) return choosing(scope, position, automatic);
  const envelope = envelopeClosedBy(scope.format, move);
  if (envelope) {
    const [statements] = choosing(scope, position, choosable(position));
    return [guarded([`state.${slotProperty(scope.module, envelope.seen)} > 0`], statements), false];
  }
  const asked = (headersOf(group).includes(position) ? position.records : []).flatMap((record) => {
    const fields = askingFields(record, group);
    if (fields.length === 0) return [];
    return guarded([`isCarried(out, ${quote(group.key)}, ${data(fields)})`], choosing(scope, position, [record])[0]);
  });
  return [asked, false];
}

function supplyBefore(module: Module, words: string, isWanted: (move: Move) => boolean): string[] {
  const scope = new Scope(module, "write");
  const arms = switchOnPlace(module.format, "state.after", (moves) => {
    const [first] = routeTo(moves, isWanted, isSuppliable) ?? [];
    const target = moves.find(first ? ({ to }) => to === first : isWanted);
    if (!target) return [];
    const choices = moves
      .slice(0, moves.indexOf(target))
      .filter(({ to, opens }) => to?.optional && opens.every((group) => target.opens.includes(group)))
      .map((move) => passing(scope, move));
    if (first) choices.push(choosing(scope, first, suppliable(first)));
    const sure = choices.findIndex(([, isSure]) => isSure);
    const statements = choices.slice(0, sure < 0 ? undefined : sure + 1).flatMap(([each]) => each);
    return sure < 0 && statements.length > 0 ? [...statements, "break;"] : statements;
  });
  if (arms.length === 0) return [];
  const body = ["for (let before; before !== state.after; ) {", "before = state.after;", ...arms, "}"];
  return [`${module.define(`supply before ${words}`, { parameters: PARAMETERS, returns: "void", body }).call()};`];
}

function placeName({ format }: Module, record: RecordType | undefined): string {
  return record ? positionsOf(format, [record])[0]!.key : "end";
}

/** The statement that writes the headers, trailers and automatic records that are due before a record, or the end. */
export function supplyStatements(module: Module, record: RecordType | undefined): string[] {
  return supplyBefore(module, placeName(module, record), reaching(record));
}

function lackOf({ name, fields }: RecordType): string {
  const needed = fields.filter((field) => inputNeed(field) === "required").map((field) => field.name);
  const shown = `${needed.slice(0, 5).join(", ")}${needed.length > 5 ? ", …" : ""}`;
  return `${name} cannot be made from the spec alone, which has no value for ${shown}`;
}

/** Statements that return why nothing is made for a place. */
function obstacleAt(scope: Scope, position: Position): string[] {
  const { records } = position;
  const lacking = records.filter((record) => !canBeMade(record, position));
  const usual = records.filter(({ when }) => !when);
  const reason =
    usual.length > 1
      ? `no \`when\` chooses between ${usual.map(({ name }) => name).join(" and ")}`
      : usual[0]
        ? lackOf(usual[0])
        : records.map(({ name, when }) => `${name} is only made when ${when!.source}`).join("; ");
  const conditional = lacking.flatMap((record) =>
    record.when ? guarded([emitCondition(scope, record.when.expression)], [`return ${quote(lackOf(record))};`]) : [],
  );
  return usual.length === 1 && !lacking.includes(usual[0]!)
    ? conditional
    : [...conditional, `return ${quote(reason)};`];
}

/** The call that tells which record stands in the way of another, or of the end, and why it is not made. */
function obstacleCall(module: Module, record: RecordType | undefined): string | undefined {
  const scope = new Scope(module, "write");
  const arms = switchOnPlace(module.format, "state.after", (moves) => {
    const wanted = reaching(record);
    const [next] = routeTo(moves, wanted, isSuppliable) ?? [];
    const blocker = next ?? routeTo(moves, wanted, ({ repeats }) => !repeats)?.find((each) => !isSuppliable(each));
    const statements = blocker ? obstacleAt(scope, blocker) : [];
    return statements.length === 0 || statements.at(-1)!.startsWith("return") ? statements : [...statements, "break;"];
  });
  if (arms.length === 0) return undefined;
  const shape = { parameters: PARAMETERS, returns: "string | undefined", body: [...arms, "return undefined;"] };
  return module.define(`obstacle to ${placeName(module, record)}`, shape).call();
}

/** The statement that moves the structure on by a record that is written, or to the end, or else refuses to. */
export function orderCheck(module: Module, record: RecordType | undefined): string {
  const code = quote(record ? "RECORD_ORDER" : "MISSING_RECORD");
  const obstacle = obstacleCall(module, record);
  const given = ["out", "expectedAfter(state.after)", code, ...(obstacle ? [obstacle] : [])];
  return `if (!${entering(module, record)}(state)) refuseUnmade(${given.join(", ")});`;
}

/** Whether a new group is started by writing one record, always of the same type. */
export function hasPlainBoundary(group: Group): boolean {
  const { records } = boundaryOf(group)?.position ?? {};
  return records !== undefined && (records.length === 1 || records.every(({ when }) => !when));
}

/** Statements that close an XML group's element and open the next. */
function reopening(module: Module, group: Group): string[] {
  const isAgain = ({ opens }: Move): boolean => opens.includes(group);
  const arms = switchOnPlace(module.format, "state.after", (moves) => {
    const move = moves.find(isAgain);
    if (!move) return [];
    const opens = move.opens.slice(0, move.opens.indexOf(group) + 1);
    return [...crossing(module, move.closes, opens), `state.after = ${quote(startOf(group))};`, "return;"];
  });
  return [
    ...supplyBefore(module, group.key, isAgain),
    ...arms,
    'return refuseUnmade(out, expectedAfter(state.after), "RECORD_ORDER");',
  ];
}

/** Statements that start a keyed group by the first header, or else trailer, whose condition holds. */
function marking(module: Module, group: Group): string[] {
  const scope = new Scope(module, "write");
  const boundary = boundaryOf(group);
  const positions = boundary ? [boundary.position] : headersOf(group);
  const isTrailer = boundary?.isHeader === false;
  const statements = isTrailer ? guarded(["!isOpen"], ["break;"]) : [];
  for (const position of positions) {
    const records = position.records.filter((record) => !isTrailer || needsNoInput(record));
    const [choice, isSure] = choosing(scope, position, records);
    statements.push(...choice);
    if (isSure) return statements;
  }
  const expected = quote(positions.flatMap(({ names }) => names).join(" or "));
  const hint = quote(`the keys change here, and no record that would set the ${group.key} apart can be made`);
  return positions.length > 0 ? [...statements, `return refuseUnmade(out, ${expected}, "RECORD_ORDER", ${hint});`] : [];
}

/** The function that starts those keyed groups which have no plain boundary, as an argument of `writingGroups`. */
export function groupStarter(module: Module): string | undefined {
  const { format } = module;
  const arms = keyedGroups(format)
    .filter((group) => !hasPlainBoundary(group))
    .flatMap((group) => {
      const statements = taggedGroups(format).includes(group) ? reopening(module, group) : marking(module, group);
      return statements.length > 0 ? [`case ${quote(group.key)}:`, ...statements] : [];
    });
  if (arms.length === 0) return undefined;
  const shape = {
    parameters: { ...PARAMETERS, group: "string", isOpen: "boolean" },
    returns: "void",
    body: ["switch (group) {", ...arms, "}"],
  };
  const call = module.define("begin group", shape).call();
  return `(out, group${namesUsed(call).has("isOpen") ? ", isOpen" : ""}) => ${call}`;
}
