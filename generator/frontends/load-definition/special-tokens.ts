import { ExpressionFault } from "../../expression/syntax.js";
import { suggestion } from "../../suggest.js";
import type { Kind, Value } from "./values.js";

const SPECIAL = new Map<string, [code: string, kind: Kind]>([
  ["@IDT", ["fileId()", "number"]],
  ["@CDT", ["now()", "datetime"]],
  ["@FDT", ["fileModified()", "datetime"]],
  ["@ALL", ["fileContent()", "text"]],
  ["@URL", ["fileUrl()", "text"]],
  ["@FNM", ["fileName()", "text"]],
  ["@CNT", ["folderCount()", "number"]],
]);

export function specialToken(text: string, at: number): Value {
  const name = text.toUpperCase();
  const [, side, number] = /^@([DU])(0?[1-9]|[1-9]\d)$/.exec(name) ?? [];
  if (side) return { code: `folder(${side === "U" ? "-" : ""}${Number(number)})`, kind: "text", nullable: true };
  const [code, kind] = SPECIAL.get(name) ?? [];
  if (code && kind) return { code, kind, nullable: name !== "@CDT" };
  const known = [...SPECIAL.keys(), "@D01", "@U01"];
  throw new ExpressionFault(at, "UNKNOWN_NAME", `no special token ${text}${suggestion(name, known)}`);
}
