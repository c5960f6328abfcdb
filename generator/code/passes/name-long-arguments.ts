import { isAssignment, isHarmless } from "../effects.js";
import { constant, named } from "../nodes.js";
import { widthOf } from "../print.js";
import type { Code, Node, Statement } from "../tree.js";
import { freeNames, holds, isSame } from "../walk.js";

// Decides which arguments get a name, as a person would: one that makes its call too long for a line, and no other.

type Call = Code & { kind: "call" };
type Fresh = (words: readonly string[]) => string;

const LINE = 120;

/** The call that is all that a statement does, with a way to put another in its place. */
function callIn(statement: Statement): [Call, (call: Call) => Statement] | undefined {
  if (statement.kind !== "run" && statement.kind !== "return" && statement.kind !== "declare") return undefined;
  return statement.value?.kind === "call" ? [statement.value, (value) => ({ ...statement, value })] : undefined;
}

/** Whether no call can change what code gives. Only a constructor's own statements set its properties. */
function isSteady(code: Code): boolean {
  if (code.kind === "binary") return isSteady(code.left) && isSteady(code.right) && !isAssignment(code);
  if (code.kind === "member") return code.object.kind === "name" && /^(this|record|[A-Z_]+)$/.test(code.object.name);
  return code.kind === "name" || code.kind === "literal";
}

/** Whether it makes no difference if a value is worked out before a call, or as its argument number `at`. */
function mayMove(value: Code, { callee, operands, form }: Call, at: number): boolean {
  const earlier = [callee, ...operands.slice(0, at)];
  if (form === "optional" || holds([value], isAssignment)) return false;
  return earlier.every(isHarmless(value) ? isHarmless : isSteady);
}

/** A statement with the constant before it put in the place of its only use. */
function joined(before: Statement, statement: Statement, later: readonly Node[]): Statement | undefined {
  const [call, withCall] = callIn(statement) ?? [];
  if (!call || before.kind !== "declare" || before.mutable || before.form !== "name" || !before.value) return undefined;
  const name = before.names[0]!;
  const at = call.operands.findIndex((operand) => isSame(operand, named(name)));
  if (at < 0 || freeNames([call.callee, ...call.operands.toSpliced(at, 1), ...later]).has(name)) return undefined;
  return mayMove(before.value, call, at)
    ? withCall!({ ...call, operands: call.operands.with(at, before.value) })
    : undefined;
}

/** Objects, arrays and functions take their types from the call, and so stay in it. */
function isNameable(code: Code): boolean {
  return /^(call|binary|conditional)$/.test(code.kind) || (code.kind === "member" && !isSteady(code));
}

function wordsFor(statement: Statement, { operands }: Call): string[] {
  const field = operands.find((each) => each.kind === "literal" && /^[a-z]\w+$/.test(String(each.value)));
  const subject = field?.kind === "literal" ? String(field.value) : undefined;
  if (statement.kind === "declare") return [`given ${statement.names[0]}`];
  return [...(subject ? [subject, `computed ${subject}`] : ["value", "checked"]), "computed", "result"];
}

/** A call that is too long for its line, as a constant for its longest argument and a call that fits. */
function split(statement: Statement, room: number, fresh: Fresh): Statement[] {
  const [call, withCall] = callIn(statement) ?? [];
  const excess = call ? widthOf(statement) - room : 0;
  if (!call || excess <= 0) return [statement];
  const widths = call.operands.map((each) => (isNameable(each) ? widthOf(each) : 0));
  const at = widths.indexOf(Math.max(...widths));
  const words = wordsFor(statement, call).filter(({ length }) => widths[at]! - length >= excess);
  if (words.length === 0 || !mayMove(call.operands[at]!, call, at)) return [statement];
  const name = named(fresh(words));
  return [constant(name, call.operands[at]!), withCall!({ ...call, operands: call.operands.with(at, name) })];
}

/** `fresh` names a new constant. `room` is what the indentation leaves of a line. */
export function nameLongArguments(body: readonly Statement[], fresh: Fresh, room = LINE - 2): Statement[] {
  const inner = (statements: readonly Statement[], depth = 1): Statement[] =>
    nameLongArguments(statements, fresh, room - 2 * depth);
  const done: Statement[] = [];
  body.forEach((statement, at) => {
    if (statement.kind === "if")
      done.push({ ...statement, then: inner(statement.then), otherwise: inner(statement.otherwise) });
    else if (statement.kind === "loop" || statement.kind === "each")
      done.push({ ...statement, body: inner(statement.body) });
    else {
      const shorter = done.length > 0 ? joined(done.at(-1)!, statement, body.slice(at + 1)) : undefined;
      if (shorter && widthOf(shorter) <= room) done.splice(-1, 1, shorter);
      else if (shorter && widthOf(statement) > room) done.splice(-1, 1, ...split(shorter, room, fresh));
      else done.push(...split(statement, room, fresh));
    }
  });
  return done;
}
