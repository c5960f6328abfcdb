// The transliteration to the characters that every SEPA and SWIFT bank takes:
// a-z A-Z 0-9 / - ? : ( ) . , ' + and the blank.

/** Small letters that are not a basic one with accents. Greek goes letter by letter, and Cyrillic as in Bulgarian. */
// prettier-ignore
const LETTERS: Record<string, string> = {
  æ: "ae", ð: "d", đ: "d", ħ: "h", ı: "i", ĳ: "ij", ŀ: "l", ł: "l", ŋ: "n", ø: "o", œ: "oe", ß: "ss", þ: "th", ŧ: "t",
  α: "a", β: "v", γ: "g", δ: "d", ε: "e", ζ: "z", η: "i", θ: "th", ι: "i", κ: "k", λ: "l", μ: "m", ν: "n", ξ: "x",
  ο: "o", π: "p", ρ: "r", σ: "s", ς: "s", τ: "t", υ: "y", φ: "f", χ: "ch", ψ: "ps", ω: "o",
  а: "a", б: "b", в: "v", г: "g", д: "d", е: "e", ж: "zh", з: "z", и: "i", й: "y", к: "k", л: "l", м: "m", н: "n",
  о: "o", п: "p", р: "r", с: "s", т: "t", у: "u", ф: "f", х: "h", ц: "ts", ч: "ch", ш: "sh", щ: "sht", ъ: "a", ь: "y",
  ю: "yu", я: "ya", ы: "y", э: "e", є: "ye", і: "i", ђ: "dj", ј: "j", љ: "lj", њ: "nj", ћ: "c", џ: "dz", ѕ: "dz",
};

/** The signs that each text stands for. Those with a meaning that no basic one has, as % and @, are not replaced. */
const SIGNS: Record<string, string> = {
  " ": "\t\n\r\u00a0\u2009\u202f",
  "'": '"`´‘’‚“”„«»',
  "(": "[{",
  ")": "]}",
  "+": "&",
  ",": ";",
  "-": "_‐‑‒–—−",
  ".": "!·",
  "...": "…",
  "/": "\\|",
  a: "ª",
  o: "º",
  EUR: "€",
  "": "\u00ad\u200b\ufeff",
};

const range = (first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at));

/** Latin-1, Latin Extended-A, Romanian, Greek and Cyrillic. */
const ALPHABETS = [...range(0xc0, 0x17e), ...range(0x218, 0x21b), ...range(0x386, 0x3ce), ...range(0x400, 0x45f), "ẞ"];

/** The accents of those letters, for text in which they stand apart. */
const ACCENTS = new Set(ALPHABETS.flatMap((letter) => [...letter.normalize("NFD")].slice(1)));

function spelled(letter: string): [string, string][] {
  const small = letter.toLowerCase();
  const bare = small.normalize("NFD")[0]!;
  const text = LETTERS[small] ?? LETTERS[bare] ?? (/[a-z]/.test(bare) ? bare : undefined);
  return text === undefined ? [] : [[letter, letter === small ? text : text.toUpperCase()]];
}

export const BASIC_LATIN: Record<string, string> = Object.fromEntries([
  ...Object.entries(SIGNS).flatMap(([text, signs]) => [...signs].map((sign) => [sign, text])),
  ...ALPHABETS.flatMap(spelled),
  ...[...ACCENTS].map((accent) => [accent, ""]),
]);
