import type { FieldSpec } from "../schema/field.js";

export interface BooleanType {
  kind: "boolean";
  /** The first of each is written. Reading takes any, in any case. */
  yes: string[];
  no: string[];
}

export function buildBoolean(spec: FieldSpec, width: number | undefined): BooleanType {
  const narrow = width !== undefined && width < "false".length;
  const open = spec.yes === undefined && spec.no === undefined;
  const yes = spec.yes ?? (open ? [narrow ? "Y" : "true", "true", "yes", "y", "t", "1"] : [""]);
  const no = spec.no ?? (open ? [narrow ? "N" : "false", "false", "no", "n", "f", "0"] : [""]);
  const fold = (spelling: string): string => spelling.trim().toLowerCase();
  if (yes.some((spelling) => no.map(fold).includes(fold(spelling))))
    spec.refuse("yes", "CONFLICT", "`yes` and `no` are spelled alike");
  return { kind: "boolean", yes, no };
}
