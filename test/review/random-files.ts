/** Made-up fixed-width files whose record types are known, because they are built from them. */

export type Random = (below: number) => number;

export function seeded(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (below) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * below);
  };
}

const WORDS = "HARBOR TOOLS NORTH STEEL WORKS LAKE HARDWARE MILL QUARRY SUPPLIES ORCHARD RENT INVOICE LTD".split(" ");

const pick = <Item>(random: Random, items: readonly Item[]) => items[random(items.length)];
const digits = (random: Random, count: number) => Array.from({ length: count }, () => random(10)).join("");
const zeros = (value: number | string, width: number) => String(value).padStart(width, "0");

/** A field, as what gives its text in the record of a number. */
function field(random: Random): (at: number) => string {
  const width = 6 + random(8);
  const words = () => Array.from({ length: 1 + random(3) }, () => pick(random, WORDS)).join(" ");
  const constant = digits(random, width);
  const flags = pick(random, [
    ["C", "D"],
    ["1", "2", "3"],
    ["EUR", "USD"],
    ["01", "05", "22"],
  ]);
  return pick(random, [
    () => digits(random, width),
    () => constant,
    () => zeros(digits(random, 2 + random(4)), width),
    () => zeros(digits(random, 2 + random(4)), width),
    () => (random(10 ** (2 + random(4))) / 100).toFixed(2).padStart(width + 1),
    () => `2026${zeros(1 + random(12), 2)}${zeros(1 + random(28), 2)}`,
    () =>
      words()
        .padEnd(2 * width + 4)
        .slice(0, 2 * width + 4),
    () =>
      words()
        .padEnd(2 * width + 4)
        .slice(0, 2 * width + 4),
    () => (random(2) ? `${words()} ${1 + random(400)}` : `${1 + random(400)} ${words()}`).padEnd(30).slice(0, 30),
    () => (random(3) ? digits(random, width) : " ".repeat(width)),
    () => pick(random, flags),
    (at) => zeros(at + 1, 6),
    () => " ".repeat(width - 4),
  ]);
}

function layout(random: Random, count: number) {
  const fields = Array.from({ length: count }, () => field(random));
  return (at: number) => fields.map((each) => each(at)).join("");
}

const DETAILS = [1, 2, 3, 5, 10, 40, 200];

export function fileOfOneType(seed: number): string[] {
  const random = seeded(seed);
  const record = layout(random, 4 + random(8));
  const rows = Array.from({ length: 1 + pick(random, DETAILS) }, (_, at) => record(at));
  return random(3) ? rows : rows.sort();
}

/** Header, batch header, detail, second detail, batch trailer and trailer. */
const CODES = [
  "0 1 3 4 5 9",
  "1 5 6 7 8 9",
  "H B D A C T",
  "A B C D Y Z",
  "01 05 20 25 70 99",
  "10 20 30 31 88 89",
  "00 01 02 03 08 09",
  "FH BH PD PA BT FT",
  "HDR BAT DTL ADD BTR TRL",
  "100 200 300 310 800 900",
  "001 002 010 011 090 999",
  "K M P R U X",
].map((codes) => codes.split(" "));

export function fileOfSeveralTypes(seed: number): { rows: string[]; codes: string[]; from: number } {
  const random = seeded(seed);
  const names = pick(random, CODES);
  const account = digits(random, 10);
  const before = pick(random, [() => "", () => "", () => "", () => "BK", () => account, (at) => zeros(at + 1, 6)]);
  const layouts = [4, 5, 7, 4, 3, 2].map((count) => layout(random, count + random(3)));
  const [hasBatches, hasSecond, details] = [random(2), random(2), pick(random, DETAILS)];
  const body = () => Array.from({ length: details }, () => (hasSecond && random(2) ? [2, 3] : [2])).flat();
  const batches = hasBatches ? Array.from({ length: 1 + random(3) }, () => [1, ...body(), 4]).flat() : body();
  const types = [0, ...batches, 5];
  const rows = types.map((type, at) => before(at) + names[type] + layouts[type](at));
  const [length, fill] = [Math.max(...rows.map((row) => row.length)), pick(random, [" ", " ", "0", ""])];
  return {
    rows: rows.map((row) => row.padEnd(length, fill)),
    codes: types.map((type) => names[type]),
    from: before(0).length,
  };
}
