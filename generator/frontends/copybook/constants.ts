// The arithmetic of level 78.

/**
 * The value of whole numbers, operators and brackets, or undefined if they have none. Compilers work level 78 out from
 * left to right. `CONSTANT AS` has the usual precedence, which `hasPrecedence` asks for.
 */
export function evaluated(parts: readonly (bigint | string)[], hasPrecedence: boolean): bigint | undefined {
  let at = 0;
  const operand = (): bigint | undefined => {
    const part = parts[at++];
    if (part !== "(") return typeof part === "bigint" ? part : undefined;
    const value = sum();
    return parts[at++] === ")" ? value : undefined;
  };
  const chain = (operators: readonly unknown[], next: () => bigint | undefined): bigint | undefined => {
    let value = next();
    while (value !== undefined && operators.includes(parts[at])) {
      const [operator, right] = [parts[at++], next()];
      if (right === undefined || (operator === "/" && right === 0n)) return undefined;
      value =
        operator === "+"
          ? value + right
          : operator === "-"
            ? value - right
            : operator === "*"
              ? value * right
              : value / right;
      if (String(value).length > 40) return undefined;
    }
    return value;
  };
  const sum = (): bigint | undefined =>
    hasPrecedence ? chain(["+", "-"], () => chain(["*", "/"], operand)) : chain(["+", "-", "*", "/"], operand);
  const value = parts.length > 1000 ? undefined : sum();
  return at === parts.length ? value : undefined;
}
