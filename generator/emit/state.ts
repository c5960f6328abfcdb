import type { Expression } from "../expression/tree.js";
import type { Direction, Format, Group, Slot } from "../model/format.js";
import { heldIn, isLate } from "../model/held-values.js";
import { rootOf } from "../model/scopes.js";
import { rulesFor } from "../model/steps.js";
import { isReadable } from "../model/value-steps.js";
import { access, entry, member, namesUsed, objectOf, quote } from "./code.js";
import { emitAs, emitExpression } from "./expressions.js";
import type { Callee, Module, Property } from "./module.js";
import { closed, inward, operandType, outward, outwardType } from "./operands.js";
import { unionType } from "./record-types.js";
import { Scope } from "./scope.js";
import { damageProperty, parameterProperty, seenProperty, slotProperty, waitingProperty } from "./state-names.js";

// What a parser or a serializer remembers between records, and what the caller supplies to it.

function constantCode(module: Module, expression: Expression, type: Slot["type"]): string {
  return emitAs(new Scope(module, "write"), expression, type).code;
}

export function initialValue(module: Module, { initial, kind, type }: Slot): string {
  if (initial) return constantCode(module, initial, type);
  return type.nullable ? "null" : kind === "unique" ? "true" : type.small ? "0" : type.varies ? '"0"' : "0n";
}

/** The groups at whose end something is verified or written. */
export function awaitedGroups({ records }: Format): Group[] {
  const rules = records.flatMap((record) => [...rulesFor(record, "read"), ...rulesFor(record, "write")]);
  return [...new Set(rules.flatMap(({ waitsFor }) => waitsFor ?? []))];
}

/** Copies what these expressions need of the state, for a rule that runs after the state has moved on. */
export function holdState(scope: Scope, expressions: Expression[], only?: Slot["kind"]): void {
  for (const held of expressions.flatMap(heldIn)) {
    const { slot } = held.operands[0] as Expression & { op: "slot" };
    if (scope.external.has(held.subject) || slot.kind !== (only ?? slot.kind)) continue;
    const current = `state.${slotProperty(scope.module, slot)}`;
    const isComing = scope.direction === "write" && isLate(held);
    scope.external.set(held.subject, isComing ? current : scope.bind(`held ${slot.name}`, current));
  }
}

/** The body of a function, without the copies that were held for rules which it turned out not to need. */
export function withoutIdleCopies({ lines, external }: Scope): string[] {
  const idle = [...external.values()].filter((name) => lines.filter((line) => namesUsed(line).has(name)).length === 1);
  return lines.filter((line) => !idle.some((name) => line.startsWith(`const ${name} = `)));
}

export function scopingGroups({ slots }: Format): Group[] {
  return [...new Set(slots.flatMap(({ scope }) => scope ?? []))];
}

/** Declares the options of one direction, with what this format adds to them. */
export function declareOptions(module: Module, direction: Direction): void {
  const { parameters, functions, controlList } = module.format;
  const properties: Property[] = [];
  const add = (name: string, type: string, docs: string): number =>
    properties.push({ name, type: `${type} | undefined`, optional: true, docs });
  if (parameters.length > 0)
    add(
      "parameters",
      direction === "read" ? "Partial<FormatParameters>" : "FormatParameters",
      "Values that the spec asks the caller for.",
    );
  if (functions.length > 0) add("functions", "FormatFunctions", "Functions that the spec asks the caller for.");
  if (controlList.length > 0)
    add("onControlList", "((list: ControlList) => void)", "Gets the control list after the last record.");
  const [name, base] =
    direction === "read"
      ? ["ParseOptions", `ReadOptions<${unionType(module, "read")}>`]
      : ["SerializeOptions", "WriteOptions"];
  module.declare({ kind: "interface", name, exported: true, extends: base, properties });
}

function declareSupplied(module: Module): void {
  const { parameters, functions, controlList } = module.format;
  const declare = (name: string, properties: Property[]): unknown =>
    properties.length > 0 && module.declare({ kind: "interface", name, exported: true, properties });
  declare(
    "FormatParameters",
    parameters.map(({ name, type, fallback, description }) => {
      const optional = type.nullable || fallback !== undefined;
      return {
        name: member(name),
        type: outwardType(type) + (optional ? " | undefined" : ""),
        optional,
        docs: description,
      };
    }),
  );
  declare(
    "FormatFunctions",
    functions.map(({ name, parameters: takes, returns, description }) => {
      const { names } = new Scope(module, "read");
      const result = outwardType({ ...returns, nullable: true });
      return {
        name: member(name),
        type: `(${takes.map((each) => `${names.fresh(each.name)}: ${outwardType(each.type)}`).join(", ")}) => ${result} | Promise<${result}>`,
        docs: description,
      };
    }),
  );
  declare(
    "ControlList",
    controlList.map(({ label, expression }) => ({
      name: member(label),
      type: outwardType({
        ...expression.type,
        nullable: expression.type.nullable || !isReadable(module.format, expression),
      }),
    })),
  );
}

/** Declares `State` and `createState`. */
export function declareState(module: Module): Callee {
  const { format } = module;
  const members: (Property & { value: string })[] = [];
  const add = (name: string, type: string, value: string, docs?: string): number =>
    members.push({ name, type, value, docs });
  declareSupplied(module);
  for (const slot of format.slots) add(slotProperty(module, slot), operandType(slot.type), initialValue(module, slot));
  for (const slot of format.slots) if (slot.kind === "unique") add(seenProperty(module, slot), "Seen", "new Seen()");
  for (const group of format.structure ? scopingGroups(format) : [])
    add(damageProperty(module, group), "number", "0", `Records lost before ${group.key} began.`);
  for (const group of awaitedGroups(format))
    add(
      waitingProperty(module, group),
      "(() => void)[]",
      "[]",
      `What needs the totals of ${group.key}, and so its end.`,
    );
  if (format.blocking) add("blocked", "number", "0", "Records so far, with filler.");
  for (const { name, type, fallback } of format.parameters) {
    const value = access("options.parameters", name, "?.");
    const checked = `isGiven(${value}) ? takeParameters(options, (out) => ${inward(value, type, quote(name))}) : ${fallback ? constantCode(module, fallback, type) : "null"}`;
    add(parameterProperty(module, name), operandType({ ...type, nullable: !fallback }), checked);
  }
  if (format.functions.length > 0) add("functions", "FormatFunctions | undefined", "options.functions");
  if (format.functions.length > 0) add("calls", "Calls", "new Calls()");
  if (format.layout.kind === "xml") add("out", "Output | undefined", "undefined", "Where groups write their tags.");
  add("options", "Options", "options");

  module.declare({
    kind: "interface",
    name: "State",
    docs: "What is remembered from record to record.",
    extends: format.structure && "Progress",
    properties: members,
  });
  const progress = format.structure ? ['after: ""', "stray: undefined", "damage: 0"] : [];
  const supplied = [
    format.parameters.length > 0 && "parameters?: Partial<FormatParameters> | undefined",
    format.functions.length > 0 && "functions?: FormatFunctions | undefined",
  ].filter(Boolean);
  const options = supplied.length > 0 ? `Options & { ${supplied.join("; ")} }` : "Options";
  return module.defineAs("createState", {
    parameters: { options },
    returns: "State",
    body: [`return ${objectOf([...progress, ...members.map(({ name, value }) => entry(name, value))])};`],
  });
}

/** What both directions do after the last record, once the structure is complete. */
export function closingStatements(module: Module, site: string): string[] {
  const { format } = module;
  const root = rootOf(format);
  const settled = awaitedGroups(format).includes(root) ? [`settle(state.${waitingProperty(module, root)});`] : [];
  if (format.controlList.length === 0) return settled;
  const scope = new Scope(module, "read", "site");
  const isKnown = (expression: Expression): boolean => site === "out" || isReadable(format, expression);
  const entries = format.controlList.map(({ label, expression }) =>
    entry(
      label,
      isKnown(expression) ? closed(outward(scope, emitExpression(scope, expression), expression.type)) : "null",
    ),
  );
  const list = module.define("control list of", {
    parameters: { site: "Site", state: "State" },
    returns: "ControlList",
    body: [`return ${objectOf(entries)};`],
  });
  return [...settled, `options.onControlList?.(${list.call({ site })});`];
}
