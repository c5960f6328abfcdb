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

const SMALL_WORDS = new Set("a an and be by for in is it its of on or that the this to value with".split(" "));

/** A name must not end in one of these, which promise more. */
const LEADING_ON = / (after|at|before|each|more|most|no|one|only|right|starts|than|two|five)$/;

/** Ever longer starts of a sentence, up to its first comma or example, as words for a name. */
export function significantWords(sentence: string): string[] {
  const [clause] = sentence.split(/[,;:]| (?:such )?as /);
  const words = (clause!.match(/[\p{L}\d]+/gu) ?? []).filter((word) => !SMALL_WORDS.has(word));
  if (words.length < 2 || !/^\p{L}/u.test(words[0]!)) return [];
  const starts = [3, 4, 5, 6].map((count) => words.slice(0, count).join(" "));
  return starts.filter((start) => start.length < 32 && !LEADING_ON.test(start));
}

/** Hands out identifiers that are taken neither here, nor in the scope around this one, nor in those inside it. */
export class Names {
  private readonly own = new Set<string>();
  private readonly inner = new Set<string>();
  private readonly outer: Names | undefined;
  private readonly reserved: ReadonlySet<string>;

  /** Takes the scope around this one, or else the words that nothing may be called. */
  constructor(around: Names | ReadonlySet<string>) {
    this.outer = around instanceof Names ? around : undefined;
    this.reserved = around instanceof Names ? around.reserved : around;
  }

  private isFree(name: string): boolean {
    return !this.reserved.has(name) && !this.own.has(name) && !this.inner.has(name) && !this.outer?.own.has(name);
  }

  /** A name from the first of these words that gives a free one. Only if none does, it is numbered. */
  fresh(words: string | readonly string[], casing: Casing = "camel"): string {
    const choices = [words].flat().map((each) => {
      const plain = identifier(each, casing);
      return this.reserved.has(plain) ? identifier(`${each} value`, casing) : plain;
    });
    const base = choices.find((each) => this.isFree(each)) ?? choices[0]!;
    const joint = casing === "constant" || /\d$/.test(base) ? "_" : "";
    let name = base;
    for (let number = 2; !this.isFree(name); number++) name = base + joint + number;
    this.take(name);
    return name;
  }

  take(name: string): void {
    this.own.add(name);
    this.outer?.inner.add(name);
  }
}
