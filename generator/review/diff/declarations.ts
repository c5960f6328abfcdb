import type { Format } from "../../model/format.js";
import { type Change, type Impact, impactOf } from "./change.js";

/** Something besides records that an app gives to a module, or gets from it. */
interface Supplied {
  name: string;
  type: unknown;
  isDemanded: boolean;
  /** Its default or its rule, and what another one breaks. */
  value?: [value: unknown, breaks: Impact];
}

function suppliedOf({ parameters, functions, controlList, spec }: Format): Supplied[] {
  return [
    ...parameters.map(({ name, type, fallback }): Supplied => ({
      name: `the parameter ${name}`,
      type,
      isDemanded: !type.nullable && !fallback,
      value: [fallback, "files"],
    })),
    ...functions.map(({ name, parameters: takes, returns }): Supplied => ({
      name: `the function ${name}`,
      type: [takes.map(({ type }) => type), returns],
      isDemanded: true,
    })),
    ...controlList.map(({ label, expression }): Supplied => ({
      name: `${label} of the control list`,
      type: expression.type,
      isDemanded: false,
      value: [spec.controlList?.[label], "neither"],
    })),
  ];
}

function differ(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) !== JSON.stringify(other);
}

export function compareDeclarations(old: Format, now: Format): Change[] {
  const [olds, nows] = [suppliedOf(old), suppliedOf(now)];
  const removed = olds.filter(({ name }) => !nows.some((other) => other.name === name));
  return [
    ...removed.map(({ name }): Change => ({ message: `${name} is removed`, breaks: "code" })),
    ...nows.flatMap(({ name, type, isDemanded, value }): Change | [] => {
      const earlier = olds.find((other) => other.name === name);
      if (!earlier) return { message: `${name} is added`, breaks: impactOf(false, isDemanded) };
      if (isDemanded !== earlier.isDemanded)
        return {
          message: `${name} ${isDemanded ? "must now be given" : "may now be left out"}`,
          breaks: impactOf(false, isDemanded),
        };
      if (differ(earlier.type, type)) return { message: `${name} has another type`, breaks: "code" };
      return value && differ(earlier.value, value) ? { message: `${name} has another value`, breaks: value[1] } : [];
    }),
  ];
}
