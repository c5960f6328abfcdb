import { block, js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { freeNames } from "../../code/walk.js";
import { childrenOf, type Field, inputNeed, isScalar, isValueNullable } from "../../model/field.js";
import { conversionOf } from "../conversions/index.js";
import { taken } from "../expressions/field-operands.js";
import { closed, SMALL } from "../expressions/operands.js";
import type { Scope } from "../scope.js";
import { emitAssertion, emitTrial, emitVerification } from "../state/checks.js";
import { type Source, sourceOf } from "./sources.js";

// Goes through the elements of a repeat and the fields of a group, for a layout to write each.

/** The source of one element of a repeat or a list. */
function elementSource(scope: Scope, field: Field, item: Code): Source {
  const { fallback, constant, content, name } = field;
  const nullable = field.repeat !== undefined && !field.wrap && isValueNullable(field);
  if (!isScalar(content)) {
    const checked = js`takeGroup(out, ${item}, ${field.path})`;
    return {
      code: scope.bind(`${name} fields`, nullable ? js`isGiven(${item}) ? ${checked} : null` : checked),
      taken: true,
      nullable,
    };
  }
  if (field.special.length > 0 || ("style" in content && content.check))
    return { code: scope.bind(`${name} checked`, taken(scope, field, item, nullable)), taken: true, nullable };
  const code =
    fallback === undefined || nullable ? item : js`${item} ?? ${conversionOf(scope.module, field).literal(fallback)}`;
  return { code, taken: constant !== undefined, nullable };
}

/** The lines of a text that is wrapped. It is wrapped as it will be spelled, as substitutions may change its length. */
function wrappedLines(scope: Scope, field: Field, code: Code): Code {
  const { extent, content, path } = field;
  const { kind, min, max } = field.repeat!;
  const width =
    ("width" in extent ? extent.width : undefined) ?? (content.kind === "text" ? content.maxLength : undefined);
  const whole =
    content.kind === "text"
      ? { ...content, minLength: 0, maxLength: undefined, pattern: undefined, substitutions: [] }
      : content;
  const { layout } = scope.format;
  const spelled = conversionOf(scope.module, { ...field, content: whole }).spell(code, false, undefined);
  // Each line is kept from looking like a formula as it is written.
  const text = layout.kind === "delimited" && layout.escapeFormulas ? js`restoreFormula(${spelled})` : spelled;
  return js`takeArray(out, wrapText(out, ${text}, ${width}, ${path}), ${kind === "trimmed" ? 0 : min}, ${max}, ${path})`;
}

/** Emits a loop over the elements of a repeat. */
export function forEachElement(scope: Scope, field: Field, { code }: Source, write: (element: Source) => void): void {
  const { count } = field.repeat!;
  const items = field.wrap ? scope.bind(`${field.name} lines`, wrappedLines(scope, field, code)) : code;
  if (count)
    scope.run(
      js`expectCount(out, ${items}, ${closed(scope.valueAs(count.expression, SMALL))}, ${field.path}, ${count.source})`,
    );
  const item = scope.fresh(`${field.name} item`);
  const [body] = scope.capture(() => write(elementSource(scope, field, item)));
  scope.emit(
    freeNames(body).has(item.name)
      ? block`for (const ${item} of ${items}) ${body};`
      : block`for (let ${item} = 0; ${item} < ${items}.length; ${item} += 1) ${body};`,
  );
}

/** Works out the fields of a group in turn, and has each written. */
export function forEachChild(
  scope: Scope,
  field: Field,
  holder: Code,
  write: (child: Field, source: Source) => void,
): void {
  for (const child of childrenOf(field))
    scope.module.within(child.name, () => {
      const source = sourceOf(scope, child, holder);
      emitTrial(scope, child);
      if (child.equals && child.stored && inputNeed(child) !== "none")
        emitVerification(scope, child, child.equals, undefined, holder);
      for (const assertion of child.assertions) emitAssertion(scope, child, assertion, undefined);
      if (child.stored) write(child, source);
    });
}
