import * as runtime from "../../runtime/index.js";

/** The runtime's types that generated code names. Its values are found by asking it. */
export const RUNTIME_TYPES = new Set(
  "Blocking ByteRange DateMask Descriptor GroupFile Grouping Lengths NumberStyle OpenAt Options Output Parser Placed Progress RangeEnd ReadOptions RecordStream Row Site Source StoredDigits TextRules WriteOptions".split(
    " ",
  ),
);

export const RUNTIME_VALUES = new Set(Object.keys(runtime).filter((name) => !RUNTIME_TYPES.has(name)));

const KEYWORDS =
  "any arguments as async await bigint boolean break case catch class const continue debugger default delete do else enum eval export extends " +
  "false finally for function if implements import in instanceof interface let never new null number object of package private protected " +
  "public return static string super switch this throw true try typeof undefined unknown var void while with yield " +
  "Array BigInt Boolean Date Error Generator Infinity Iterable Map Math NaN Number Object Partial Promise Record RegExp String Symbol";

/** Names that the emitters write as they are. */
const FIXED =
  "at cells codes document expectedAfter field from header iconvEncoding input options out record records row site source state to " +
  "createParser createState createWriter parse parseBatches parseDocument parseRange parseStream readRecord serialize serializeDocument serializeFiles " +
  "serializeStream writeRecord ControlList FormatFunctions FormatParameters ParseOptions SerializeOptions State";

const RESERVED = new Set([...`${KEYWORDS} ${FIXED}`.split(" "), ...RUNTIME_TYPES, ...RUNTIME_VALUES]);

export type Casing = "camel" | "pascal" | "constant";

/** Joins the words of any text into an identifier. */
export function identifier(text: string, casing: Casing): string {
  const letters = text
    .normalize("NFC")
    .replace(
      /[^A-Za-z\d\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u017e\u0391-\u03a1\u03a3-\u03c9\u0410-\u044f\u4e00-\u9fa5]+/g,
      " ",
    );
  const words = letters
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, "$1 $2")
    .trim()
    .split(" ")
    .filter((word) => word !== "");
  if (words.length === 0 || /^\d/.test(words[0]!)) words.unshift("field");
  const clean = (name: string): string => name.replace(/[^\p{L}\d_]/gu, "");
  if (casing === "constant") return clean(words.join("_").toUpperCase());
  return clean(
    words
      .map((word, at) =>
        at === 0 && casing === "camel" ? word.toLowerCase() : word[0]!.toUpperCase() + word.slice(1).toLowerCase(),
      )
      .join(""),
  );
}

/** Hands out identifiers that are taken neither here, nor in the scope around this one, nor in those inside it. */
export class Names {
  private readonly own = new Set<string>();
  private readonly inner = new Set<string>();
  private readonly outer: Names | undefined;

  constructor(outer?: Names) {
    this.outer = outer;
  }

  fresh(words: string, casing: Casing = "camel"): string {
    const plain = identifier(words, casing);
    const base = RESERVED.has(plain) ? identifier(`${words} value`, casing) : plain;
    const joint = casing === "constant" || /\d$/.test(base) ? "_" : "";
    let name = base;
    for (
      let number = 2;
      RESERVED.has(name) || this.own.has(name) || this.inner.has(name) || this.outer?.own.has(name);
      number++
    )
      name = base + joint + number;
    this.own.add(name);
    this.outer?.inner.add(name);
    return name;
  }
}
