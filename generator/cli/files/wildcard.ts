/** Tests a file's name against a pattern in which `*` is any text and `?` one character. Case does not count. */
export function wildcard(pattern: string): (name: string) => boolean {
  const source = pattern
    .replace(/[\\^$.+()[\]{}|/]/g, "\\$&")
    .replaceAll("?", ".")
    .replace(/\*+/g, ".*");
  const expression = new RegExp(`^${source}$`, "isu");
  return (name) => expression.test(name);
}
