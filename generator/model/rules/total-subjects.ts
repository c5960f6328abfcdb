import { type Call, ExpressionFault, type Syntax } from "../../expression/syntax.js";
import { present } from "../../present.js";
import { childrenOf } from "../field.js";
import type { Position, RecordType } from "../format.js";
import { recordsNamed } from "../structure/build-structure.js";
import { arePaired, comeSeveralTo, placesKnowing, positionsOf } from "../structure/scopes.js";
import type { Setting } from "./field-names.js";

// Which records a total goes over, if it names several types. It takes the latest of each of the others, so it must be
// the type at which those are known.

export function namesWithin(syntax: Syntax): string[][] {
  return syntax.kind === "name" ? [syntax.path] : "operands" in syntax ? syntax.operands.flatMap(namesWithin) : [];
}

/** Whether a term adds nothing where there is no record of a type. */
function vanishesWithout(head: string, term: Syntax): boolean {
  if (term.kind === "name") return term.path[0] === head;
  if (!("operands" in term)) return term.kind === "number" && Number(term.text) === 0;
  const vanishes = (operand: Syntax): boolean => vanishesWithout(head, operand);
  const name = term.kind === "operator" ? term.operator : term.kind === "call" ? term.name : "";
  if (name === "if") return term.operands.slice(1).every(vanishes);
  if (name === "*") return term.operands.some(vanishes);
  if (/^(\/|%|round|abs|number|minorUnits|sum)$/.test(name)) return term.operands.slice(0, 1).some(vanishes);
  return /^(\+|-|coalesce)$/.test(name) && term.operands.every(vanishes);
}

/** Whether a field of a type is itself one of the things that are added. */
function isAdded(head: string, term: Syntax): boolean {
  if (term.kind === "name") return term.path[0] === head;
  return term.kind === "operator" && /^[-+]$/.test(term.operator) && term.operands.some((each) => isAdded(head, each));
}

/** The type or kind that a total goes over. `first` is the one that it names first. */
export function typeTotalled(first: string, call: Call, isRunning: boolean, setting: Setting): string {
  const { format, record: asking } = setting;
  const subject = call.operands[0]!;
  const recordsOf = (head: string): RecordType[] => recordsNamed(head, format.records);
  const ownFields = recordsOf(first).flatMap(({ fields }) => fields);
  const isOwn = ([head, next]: string[]): boolean =>
    head === "record" ||
    ownFields.some(
      (field) => field.name === head && (next === undefined || childrenOf(field).some(({ name }) => name === next)),
    );
  const isOther = (head: string): boolean =>
    recordsOf(head).length > 0 && !recordsOf(head).some((record) => recordsOf(first).includes(record));
  const othersIn = (paths: string[][]): string[] => [
    ...new Set(paths.flatMap((path) => (path.length > 1 && !isOwn(path) && isOther(path[0]!) ? path[0]! : []))),
  ];
  const paths = present(subject, call.where).flatMap(namesWithin);
  const [others, inTerm] = [othersIn(paths), othersIn(namesWithin(subject))];
  if (others.length === 0 || recordsOf(first).length === 0) return first;

  const warn = (message: string): void => setting.diagnostics.warning(setting.place, "CONFLICT", message);
  const refuse = (message: string): never => {
    throw new ExpressionFault(subject.at, "CONFLICT", message);
  };
  const asks = (head: string): boolean => asking !== undefined && recordsOf(head).includes(asking);
  // A name without a record type before it would change its meaning.
  const mayMove = call.name !== "lines" && !paths.some((path) => path[0] !== first && isOwn(path));

  if (!format.structure) {
    const turnOf = (head: string): number => format.records.indexOf(recordsOf(head)[0]!);
    const later = others.filter((head) => turnOf(head) > turnOf(first) && (isRunning || !asks(head)));
    const [last] = later.sort((one, other) => turnOf(other) - turnOf(one));
    if (last === undefined) return first;
    const chosen = mayMove && inTerm.includes(last) && !isAdded(first, subject) ? last : first;
    const taken = chosen === first ? last : first;
    warn(
      `this ${call.name} goes over "${chosen}", and takes the latest "${taken}"; a \`structure\` says which comes first`,
    );
    return chosen;
  }

  const knowing = (head: string, other: string): Position[] => placesKnowing(format, recordsOf(head), recordsOf(other));
  const hasSeveral = (head: string, other: string): boolean =>
    comeSeveralTo(format, recordsOf(other), knowing(head, other));
  const isOneOfSeveral = (head: string, other: string): boolean =>
    comeSeveralTo(format, recordsOf(head), positionsOf(format, recordsOf(other)));
  const isPair = (head: string, other: string): boolean => arePaired(format, recordsOf(head), recordsOf(other));

  const suits = (head: string): boolean => {
    const rest = [first, ...others].filter((other) => other !== head);
    if (rest.some((other) => knowing(head, other).length === 0 || hasSeveral(head, other))) return false;
    // Going over the other of a pair, a running total would lag one behind.
    if (isPair(first, head)) return !(isRunning && asks(first));
    if (!inTerm.includes(head)) return false;
    return vanishesWithout(head, subject) || (isOneOfSeveral(head, first) && !isAdded(first, subject));
  };
  const chosen = mayMove ? others.find(suits) : undefined;

  const unknown = others.find((other) => knowing(first, other).length === 0);
  if (unknown === undefined) {
    for (const other of inTerm) {
      if (hasSeveral(first, other) && !isAdded(other, subject)) {
        const message = `this ${call.name} goes over "${first}", and takes only the latest of several "${other}"`;
        if (isOneOfSeveral(first, other)) warn(`${message}; to mean that, give "${first}" a field with that \`value\``);
        else if (chosen === other) return other;
        else refuse(`${message}; total "${other}" by itself`);
      }
      const isMeant = vanishesWithout(first, subject) || (call.where && namesWithin(call.where).flat().includes(first));
      if (!isMeant && !isPair(first, other) && !isOneOfSeveral(first, other))
        warn(
          `this ${call.name} goes over "${first}", and so leaves out a "${other}" that has none; total each by itself`,
        );
    }
    return first;
  }

  // A total that depends on the record which states it has a fault of its own.
  if (chosen !== undefined || asks(unknown)) return chosen ?? first;
  return refuse(
    `${call.name} goes over one type or kind of record, and at a "${first}" its "${unknown}" has not come yet; total "${unknown}" by itself`,
  );
}
