import type { CheckSpec } from "../../model/check-digits.js";
import { data, quote } from "../code.js";
import type { Module } from "../module.js";
import { type Span, spanCode, type Subject } from "./conversion.js";

// Check digits, of text and of integers.

export function checkConstant(module: Module, { name, rule, padTo }: CheckSpec): string {
  if (typeof rule === "string") return rule;
  const check = `/* @__PURE__ */ modulusCheck(${quote(name)}, ${data(rule)})`;
  return module.constant(`${name} check`, padTo ? `/* @__PURE__ */ zeroPadded(${check}, ${padTo})` : check);
}

type Checked = Subject<{ check: CheckSpec | undefined }>;

/** A value that was read, after its check. */
export function verified({ module, type: { check }, name }: Checked, span: Span, value: string): string {
  if (!check) return value;
  const severity = (check.severity ?? "error") === "error" ? "" : ', "warning"';
  return `verifyCheck(${spanCode(span)}, ${value}, ${checkConstant(module, check)}, ${name}${severity})`;
}

/** A caller's value, with its check verified or added. `room` is the most characters that the field holds. */
export function completed({ module, type: { check }, name }: Checked, value: string, room?: number): string {
  if (!check) return value;
  const rule = checkConstant(module, check);
  const given = `out, ${value}, ${rule}, ${name}`;
  const severity = check.severity === "warning" ? ', "warning"' : "";
  if (check.write === "append") return `appendCheck(${given}, ${room ?? Infinity}${severity})`;
  return check.write === "auto" && room !== undefined
    ? `completeCheck(${given}, ${room} - ${rule}.size${severity})`
    : `demandCheck(${given}${severity})`;
}
