// Keys of one field, as the manual gives them. They are mixed with no thought for whether they go together.

/** Keys, and which given values the manual lets them change. */
export type Entry = [keys: Record<string, unknown>, changes?: (value) => boolean];

const always = () => true;
const has = (pattern: RegExp) => (value) => pattern.test(String(value));
const each = (key: string, values: unknown[], changes?: Entry[1]): Entry[] =>
  values.map((value) => [{ [key]: value }, changes]);

const ANY_TYPE: Entry[] = [
  [{ optional: true }],
  [{ optional: true }],
  [{ required: true }],
  ...each("nullIf", ["NA", "0", ["-", "99"]]),
  ...each("nullFill", ["0", "9", " \0", "*"]),
  ...each("invalid", ["null", "warn"]),
  ...each("align", ["left", "right"]),
  ...each("pad", ["0", " ", "*"]),
  ...each("minLength", [2, 5]),
  ...each("maxLength", [3, 8]),
  ...each("lenient", [true, false]),
  ...each("encoding", ["cp037", "latin1"]),
  [{ tag: "T" }],
  [{ when: "y == 'y'" }],
  [{ when: "y == 'y'", absent: "omit" }],
  [{ enclose: false }],
  [{ repeat: 2 }],
  [{ repeat: { max: 3 } }],
  [{ repeat: { max: 3, min: 1 } }],
  [{ repeat: "rest" }],
  ...each("separator", ["/", " ", ","]),
  [{ assert: "value != null" }],
];

const CHECKS: Entry[] = [
  [{ check: { rule: "luhn", write: "verify" } }],
  [{ check: { rule: "luhn", write: "append" } }, always],
  [{ check: { rule: "mod11", map: { 10: "X" }, write: "verify" } }],
  [{ check: { rule: "luhn", write: "verify", severity: "warning" } }],
];

const TEXT: Entry[] = [
  ...each("trim", ["left", "right", "both", "collapse"], has(/^[ *]|[ *]$| {2}|\s/)),
  [{ trim: "none" }, always],
  [{ trimChars: " *" }, has(/^[ *]|[ *]$/)],
  ...each("case", ["upper", "lower", "capitalize"], has(/\p{L}/u)),
  [{ removeBlanks: true }, has(/\s/)],
  [{ removeLeadingZeros: true }, has(/^ *0/)],
  ...each("lineBreak", ["|", "\n"], has(/\r/)),
  ...each("pattern", ["[A-Z]+", "\\d+", ".{2}"]),
  [{ truncate: true }, always],
  [{ characters: { allowed: "[A-Z0-9]" } }],
  [{ substitute: { Æ: "[" } }],
  ...each("values", [["A", "AB", "0"], { A: "ab", "0": "A", "": "NA" }]),
  ...each("default", ["A", "", "0", "ab"]),
  [{ constant: "AB" }],
  [{ special: { X: "AB", "--": "" } }],
  [{ prefixes: { A: "ab", "1": "NA" } }, has(/^\s*[Aa1]/)],
  [{ prefixes: { A: "ab", "": "0" } }, always],
  [{ wrap: true, repeat: 2 }, has(/\s/)],
  [{ read: "lower(value)", write: "upper(value)" }, has(/\p{Lu}|ß/u)],
  [{ read: "substring(value, 2, 99)", write: "concat('K', value)" }],
  [{ scan: "N%s" }],
  ...CHECKS,
];

const NUMBER: Entry[] = [
  ...each("sign", ["trailing", "leading-overpunch", "trailing-overpunch", "parentheses", "none"]),
  ...each("plus", ["+", " ", ""]),
  [{ sign: "trailing", minus: "CR" }],
  [{ sign: "trailing", plus: "C", minus: "D" }],
  [{ sign: "trailing-overpunch", overpunch: "ascii" }],
  ...each("thousands", [",", ".", " "]),
  ...each("currency", ["$", "kr."]),
  [{ currency: "EUR", currencyAfter: true }],
  [{ dropSign: true }, has(/^-/)],
  ...each("as", ["number", "string"]),
  ...each("digits", [3, 5]),
  [{ zeroFill: "4" }],
  [{ lengthUnit: "characters", minLength: 3, maxLength: 6 }],
  ...each("round", ["half-up", "floor"], always),
  [{ overflow: "low-digits" }, always],
  ...each("storage", ["packed", "bcd", "binary"]),
  [{ storage: "binary", byteOrder: "little", width: 4 }],
  [{ storage: "ieee-float", width: 8 }],
  [{ storage: "ibm-float", width: 8 }],
  ...each("default", [0, 12, -1, 123456]),
  [{ constant: 12 }],
  [{ values: [0, 1, -5, 12] }],
  ...each("special", [{ X: 1 }, { "99": 0 }]),
  [{ prefixes: { A: 1, "1": 12 } }, has(/1/)],
  [{ read: "-value", write: "-value" }],
  [{ read: "value + 1", write: "value - 1" }],
  ...each("multiplyBy", [10, 0.01, -1]),
  [{ nullUnless: "value > 0" }, has(/^-|^[0.]+$/)],
  [{ scan: "N%f" }],
];

const INTEGER: Entry[] = [...NUMBER, ...CHECKS, [{ as: "bigint" }], ...each("picture", ["ZZ9", "-ZZZZ", "+9999"])];

const DECIMAL: Entry[] = [
  ...NUMBER,
  ...each("scale", [0, 3, -1]),
  ...each("point", [".", ",", "implied"]),
  ...each("minScale", [0, 1]),
  [{ barePoint: true }],
  [{ otherPoint: ",", lenient: false }],
  [{ writePoint: true }],
  [{ as: "units" }],
  [{ scaleFrom: "2" }],
  [{ multiplyBy: 100, multiplyFirst: true }],
  ...each("picture", ["$$,$$9.99CR", "***9.99-", "ZZZ.ZZ"]),
];

const calendar = (masks: unknown[], value: string): Entry[] => [
  ...each("format", masks),
  ...each("format", masks),
  [{ truncate: true }, always],
  [{ centuryStart: 2000 }],
  [{ default: value }],
  [{ constant: value }],
  [{ special: { "9999": value } }],
  ...each("storage", ["packed", "bcd", "binary"]),
  [{ scan: "N%s" }],
];

const DATE_MASKS = ["YYMMDD", "YYYYMMDD", "D/M/YYYY", "DMYY", "YYDDD", "D MMM YY", "MMDD", "YYYYMM", "ddd DD.MM.YY"];

export const KEYS: Record<string, Entry[]> = {
  text: TEXT,
  digits: [
    ...CHECKS,
    ...each("storage", ["packed", "bcd"]),
    ...each("default", ["0", "18"]),
    [{ digits: 3 }],
    [{ pattern: "1.*" }],
    [{ constant: "18" }],
    [{ special: { X: "18" } }],
  ],
  bytes: [[{ default: "4142" }], [{ constant: "4142" }]],
  integer: INTEGER,
  decimal: DECIMAL,
  boolean: [
    ...each("yes", ["X", "1", ["J", "Y"]]),
    ...each("no", ["0", "NA", "-"]),
    ...each("default", [true, false]),
    [{ constant: true }],
    [{ special: { "?": false } }],
  ],
  date: [
    ...calendar([...DATE_MASKS, ["DD/MM/YY", "MM/DD/YYYY"], "YYYY?MM?DD"], "2026-03-04"),
    [{ read: "addDays(value, 1)", write: "addDays(value, -1)" }],
  ],
  time: calendar(["HHmm", "HHmmss", "H:m", "hmm A", "HHmmssSS", "Hmm"], "09:05:00"),
  datetime: calendar(["YYMMDDHHmm", "YYYYMMDDHHmmss", "D.M.YY h:mm A", "YYDDDHH"], "2026-03-04T09:00:00"),
};

for (const entries of Object.values(KEYS)) entries.push(...ANY_TYPE);

/** Where the field stands: keys of the format, of the field, and of its neighbours. */
export const PLACES: [format: Record<string, unknown>, field: Record<string, unknown>, isFixed?: boolean][] = [
  ...[2, 3, 4, 6, 6, 8, 8, 10, 14].map((width): (typeof PLACES)[0] => [{}, { width }, true]),
  [{}, {}, true],
  [{}, { width: "rest" }, true],
  [{}, { until: ";" }, true],
  [{}, { until: " ", width: 8 }, true],
  [{}, { until: ";", padTo: 6 }, true],
  [{}, { match: "[^z]*" }, true],
  [{ encoding: "cp037", framing: "fixed" }, { width: 6 }, true],
  [{ encoding: "cp037", framing: "rdw" }, { width: 4 }, true],
  [{ encoding: "utf-16" }, { width: 8 }, true],
  [{ widthUnit: "bytes" }, { width: 6 }, true],
  [{ lineEnd: "lf", encoding: "latin1" }, { width: 4 }, true],
  [{ lineEnd: "none" }, { width: 6 }, true],
  [{ recordEnd: "~" }, { width: 8 }, true],
  [{ delimiter: "," }, {}],
  [{ delimiter: ";" }, {}],
  [{ delimiter: ";" }, { width: 6 }],
  [{ delimiter: ",", quote: false }, {}],
  [{ header: true }, {}],
  [{ delimiter: ";", trailingCells: "omit" }, {}],
  [{ delimiter: ";", escapeFormulas: true, enclose: "text" }, {}],
  [{ delimiter: "+", recordEnd: "'", release: "?", componentSeparator: ":" }, {}],
  [{ layout: "tagged" }, {}],
  [{ layout: "xml", xml: { root: "R" } }, {}],
];

/** Keys of the format that suit most places. */
export const SURROUNDINGS = [
  { lastLineEnd: false },
  { lineEnd: "crlf" },
  { comment: "#" },
  { tail: "ignore" },
  { substitutions: { Æ: "[" } },
  { writeEncoding: "latin1" },
  { skipTop: 1, skipBottom: 1 },
  { emptyLines: "keep" },
];
