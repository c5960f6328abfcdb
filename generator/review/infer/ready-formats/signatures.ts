/** How the start of a file shows its format. Only a format whose signature fits is loaded and tried. */
export interface Signature {
  name: string;
  /** All must be found. They pass over values, so that a file with faults is still known. */
  marks: RegExp[];
  /** The format of which this one is a special case. */
  narrows?: string;
  /** Whether its records are plain lines, of which a draft can be made. Otherwise the draft extends the format. */
  isDraftable?: true;
}

const XML = /^\s*</;
const SWIFT = /(^[ \t]*|@@|4:):2[05]P? ?:/m;
/** An interchange may follow other text. Sets without one are read with the usual separators. */
const X12 = /(?<!\w)ISA([^\w\s])[\d ]{2}\1.{0,12}\1|^\s*(GS\*[A-Z]{2}|ST\*\d{3})\*/s;

function iso20022(name: string, message: string, ...more: RegExp[]): Signature {
  return { name, marks: [XML, new RegExp(`<([\\w.-]+:)?${message}[\\s/>]`), ...more] };
}

export const SIGNATURES: readonly Signature[] = [
  {
    name: "aba",
    marks: [/^0.{17}[\d ]\d[A-Z]{3}|^[12]\d{3}-\d{3}.{10}\d{12}/m, /[127]\d{3}-\d{3}/],
    isDraftable: true,
  },
  { name: "bai2", marks: [/^\s*01,[^,]*,[^,]*,\d{6}/m, /\b(02|99),/], isDraftable: true },
  { name: "bgmax", marks: [/^01BGMAX/m], isDraftable: true },
  iso20022("camt052", "BkToCstmrAcctRpt"),
  iso20022("camt053", "BkToCstmrStmt"),
  iso20022("camt054", "BkToCstmrDbtCdtNtfctn"),
  { name: "debtors", marks: [/^D.{60}\d{18}[\d{}A-R]$/m], isDraftable: true },
  { name: "edifact", marks: [/(?<!\w)UNA.{6}\s*UNB|(?<!\w)UNB[^\w\s](UNO|IAT|KEC)[A-Z]|^\s*UN[BH]\+/s] },
  { name: "ghcn-daily", marks: [/^[A-Z]{2}\w{9}\d{6}[A-Z][A-Z\d*]{3}([- \d]{4}\d.{3}){28}/], isDraftable: true },
  { name: "mt940", marks: [SWIFT, /:6[02][FM]? ?:/] },
  { name: "mt942", marks: [SWIFT, /^(?![^]*:6[02][FM]? ?:)[^]*:(34F|13D?|61|90[CD]) ?:/] },
  { name: "nacha", marks: [/^1\d\d.{20}\d{6}.{5}094|^52\d\d.{46}[A-Z]{3}.{16}\d{6}.{4}\d{15}/m], isDraftable: true },
  iso20022("pain002", "CstmrPmtStsRpt"),
  // Each of these two reads the other's files. Only the namespace tells them apart.
  iso20022("sepa-pain001-09", "CstmrCdtTrfInitn", /^(?![^]*:xsd:pain\.001\.00\d\.03["'])/),
  iso20022("sepa-pain001-03", "CstmrCdtTrfInitn", /^(?![^]*:xsd:pain\.001\.001\.09["'])/),
  iso20022("sepa-pain008-08", "CstmrDrctDbtInitn"),
  // Lines of EDI may be wrapped anywhere.
  { name: "x12-835", marks: [X12, /(?<![A-Z\d])S\s*T\s*\W\s*8\s*3\s*5\s*\W/], narrows: "x12" },
  { name: "x12", marks: [X12] },
];
