import { arm, data, entry, guarded, literal, named, not, switchOn } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { VOID } from "../../code/types.js";
import { inputNeed } from "../../model/field.js";
import type { Group, Move, Position, RecordType } from "../../model/format.js";
import { boundaryOf, headersOf, keyCarriers, keyedGroups, needsNoInput } from "../../model/structure/groupings.js";
import {
  canBeMade,
  choosable,
  isSuppliable,
  reaching,
  routeTo,
  suppliable,
} from "../../model/structure/made-records.js";
import { elementGroupOf, hasElement } from "../../model/xml/group-elements.js";
import type { Module } from "../module.js";
import { WRITE_PARAMETERS } from "../scope.js";
import { isDue } from "../state/conditions.js";
import { slotOf } from "../state/properties.js";
import {
  crossing,
  entering,
  envelopeClosedBy,
  justBefore,
  placeName,
  startOf,
  switchOnPlace,
  taggedGroups,
} from "../state/structure.js";

// The headers, trailers and automatic records that writing makes, and what it says when it cannot.

function writeMade({ name, fields }: RecordType, position: Position): Statement[] {
  const group = position.parent!;
  const isCarried = headersOf(group).includes(position) && fields.some((field) => inputNeed(field) !== "none");
  // TypeScript takes what every object inherits for the value of a field with that name.
  const inherited = fields.filter((field) => field.name in Object.prototype && inputNeed(field) !== "none");
  const entries = [entry("$type", literal(name)), ...inherited.map((field) => entry(field.name, literal(undefined)))];
  const made: Code = isCarried
    ? js`carriedHeader(out, ${group.key}, ${name})`
    : { kind: "object", entries, tall: false };
  return block`return writeRecord(out, state, ${made});`;
}

type Choice = [statements: Statement[], isSure: boolean];

/** Statements that write the one of these records that is due at a place, and then return. */
function choosing(module: Module, position: Position, records: readonly RecordType[]): Choice {
  const holds = (record: RecordType): Code => isDue(module, record, "write");
  const conditional = records.flatMap((record) =>
    record.when ? guarded([holds(record)], writeMade(record, position)) : [],
  );
  const usual = records.find(({ when }) => !when);
  if (!usual) return [conditional, false];
  // The usual record is no stand-in for one whose condition holds but that only the caller can give.
  const rivals = position.records.filter(
    (record) => record.when && !records.includes(record) && !canBeMade(record, position),
  );
  return [[...conditional, ...guarded(rivals.map(holds).map(not), writeMade(usual, position))], rivals.length === 0];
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
function passing(module: Module, move: Move): Choice {
  const position = move.to!;
  const group = position.parent!;
  const automatic = suppliable(position).filter((record) => record.automatic);
  if (automatic.length > 0) return choosing(module, position, automatic);
  const envelope = envelopeClosedBy(module.format, move);
  if (envelope)
    return [
      guarded([js`${slotOf(module, envelope.seen)} > 0`], choosing(module, position, choosable(position))[0]),
      false,
    ];
  const asked = (headersOf(group).includes(position) ? position.records : []).flatMap((record) => {
    const fields = askingFields(record, group);
    return fields.length === 0
      ? []
      : guarded([js`isCarried(out, ${group.key}, ${data(fields)})`], choosing(module, position, [record])[0]);
  });
  return [asked, false];
}

function supplyBefore(module: Module, words: string, isWanted: (move: Move) => boolean): Statement[] {
  const arms = switchOnPlace(module.format, (moves) => {
    const [first] = routeTo(moves, isWanted, isSuppliable) ?? [];
    const target = moves.find(first ? ({ to }) => to === first : isWanted);
    if (!target) return [];
    const choices = moves
      .slice(0, moves.indexOf(target))
      .filter(({ to, opens }) => to?.optional && opens.every((group) => target.opens.includes(group)))
      .map((move) => passing(module, move));
    if (first) choices.push(choosing(module, first, suppliable(first)));
    const sure = choices.findIndex(([, isSure]) => isSure);
    const statements = choices.slice(0, sure < 0 ? undefined : sure + 1).flatMap(([each]) => each);
    return sure < 0 && statements.length > 0 ? block`${statements}; break;` : statements;
  });
  if (arms.length === 0) return [];
  const next = module.define(`write due before ${words}`, { parameters: WRITE_PARAMETERS, returns: VOID, body: arms });
  return block`writeAllDue(out, state, ${next.name});`;
}

/** The statement that writes the headers, trailers and automatic records that are due before a record, or the end. */
export function supplyStatements(module: Module, record: RecordType | undefined): Statement[] {
  return supplyBefore(module, placeName(module, record), reaching(record));
}

function lackOf({ name, fields }: RecordType): string {
  const needed = fields.filter((field) => inputNeed(field) === "required").map((field) => field.name);
  const shown = `${needed.slice(0, 5).join(", ")}${needed.length > 5 ? ", …" : ""}`;
  return `${name} cannot be made from the spec alone, which has no value for ${shown}`;
}

/** Statements that return why nothing is made for a place. */
function obstacleAt(module: Module, position: Position): Statement[] {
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
    record.when ? block`if (${isDue(module, record, "write")}) return ${lackOf(record)};` : [],
  );
  return usual.length === 1 && !lacking.includes(usual[0]!) ? conditional : block`${conditional}; return ${reason};`;
}

/** The call that tells which record stands in the way of another, or of the end, and why it is not made. */
function obstacleCall(module: Module, record: RecordType | undefined): Code | undefined {
  const arms = switchOnPlace(module.format, (moves) => {
    const wanted = reaching(record);
    const [next] = routeTo(moves, wanted, isSuppliable) ?? [];
    const blocker = next ?? routeTo(moves, wanted, ({ repeats }) => !repeats)?.find((each) => !isSuppliable(each));
    const statements = blocker ? obstacleAt(module, blocker) : [];
    if (statements.length < 2) return statements.length === 0 ? [] : block`${statements}; break;`;
    const shape = {
      parameters: WRITE_PARAMETERS,
      returns: typeOf`string | undefined`,
      body: block`${statements}; return undefined;`,
    };
    return block`return ${module.define(`why no ${blocker!.key}`, shape).call()};`;
  });
  if (arms.length === 0) return undefined;
  const shape = {
    parameters: WRITE_PARAMETERS,
    returns: typeOf`string | undefined`,
    body: block`${arms}; return undefined;`,
  };
  return module.define(`obstacle to ${placeName(module, record)}`, shape).call();
}

/** The statement that moves the structure on by a record that is written, or to the end, or else refuses to. */
export function orderCheck(
  module: Module,
  record: RecordType | undefined,
  further: readonly Statement[] = [],
): Statement[] {
  const code = record ? "RECORD_ORDER" : "MISSING_RECORD";
  return block`
    if (!${entering(module, record)}(state))
      refuseUnmade(out, expectedAfter(state.after), ${code}, ${obstacleCall(module, record)});
    ${further};`;
}

/** Whether a new group is started by writing one record, always of the same type. */
export function hasPlainBoundary(group: Group): boolean {
  const { records } = boundaryOf(group)?.position ?? {};
  return records !== undefined && (records.length === 1 || records.every(({ when }) => !when));
}

/** Statements that close an XML group's element and open the next. */
function reopening(module: Module, group: Group): Statement[] {
  const isAgain = ({ opens }: Move): boolean => opens.includes(group);
  const arms = switchOnPlace(module.format, (moves) => {
    const move = moves.find(isAgain);
    if (!move) return [];
    return block`
      ${crossing(module, move.closes, move.opens.slice(0, move.opens.indexOf(group) + 1))};
      state.after = ${startOf(group)};
      return;`;
  });
  return block`
    ${supplyBefore(module, group.key, isAgain)};
    ${arms};
    return refuseUnmade(out, expectedAfter(state.after), "RECORD_ORDER");`;
}

/** Statements that lead to the first place that can take the records of a position without leaving its element. */
function approaching(module: Module, position: Position): Statement[] {
  const isWanted = ({ to, opens }: Move): boolean =>
    to !== undefined &&
    position.records.every((record) => to.records.includes(record)) &&
    elementGroupOf(to) === elementGroupOf(position) &&
    !opens.some(hasElement);
  const arms = switchOnPlace(module.format, (moves) => {
    const move = moves.find(isWanted);
    if (!move) return [];
    return block`${crossing(module, move.closes, move.opens)}; state.after = ${justBefore(move.to!)}; return;`;
  });
  return block`${supplyBefore(module, position.id, isWanted)}; ${arms}; return refuseUnmade(out, expectedAfter(state.after), "RECORD_ORDER");`;
}

/** The function by which a document in XML leads the structure to one of its parts. */
export function turnTo(module: Module, part: Group | Position): Code {
  const [words, body] =
    part.kind === "group" ? [part.key, reopening(module, part)] : [part.id, approaching(module, part)];
  return module.define(`turn to ${words}`, { parameters: WRITE_PARAMETERS, returns: VOID, body, isCallback: true })
    .name;
}

/** Statements that start a keyed group by the first header, or else trailer, whose condition holds. */
function marking(module: Module, group: Group): Statement[] {
  const boundary = boundaryOf(group);
  const positions = boundary ? [boundary.position] : headersOf(group);
  const isTrailer = boundary?.isHeader === false;
  const statements = isTrailer ? block`if (!isOpen) break;` : [];
  for (const position of positions) {
    const [choice, isSure] = choosing(
      module,
      position,
      position.records.filter((record) => !isTrailer || needsNoInput(record)),
    );
    statements.push(...choice);
    if (isSure) return statements;
  }
  const expected = positions.flatMap(({ names }) => names).join(" or ");
  const hint = `the keys change here, and no record that would set the ${group.key} apart can be made`;
  return positions.length > 0
    ? block`${statements}; return refuseUnmade(out, ${expected}, "RECORD_ORDER", ${hint});`
    : [];
}

/** The function that starts those keyed groups which have no plain boundary, as an argument of `writingGroups`. */
export function groupStarter(module: Module): Code | undefined {
  const { format } = module;
  const arms = keyedGroups(format)
    .filter((group) => !hasPlainBoundary(group))
    .map((group) =>
      arm([group.key], taggedGroups(format).includes(group) ? reopening(module, group) : marking(module, group)),
    )
    .filter(({ body }) => body.length > 0);
  if (arms.length === 0) return undefined;
  const parameters = [...WRITE_PARAMETERS, ...signature`group: string, isOpen: boolean`];
  const begin = module.define("begin group", { parameters, returns: VOID, body: [switchOn(named("group"), arms)] });
  return js`(out, group, isOpen) => ${begin.call()}`;
}
