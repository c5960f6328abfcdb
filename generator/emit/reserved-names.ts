import * as runtime from "../../runtime/index.js";
import { SEPARATE_PAGES } from "../model/file/code-pages.js";

/** The runtime's types that generated code names. Its values are found by asking it. */
export const RUNTIME_TYPES = new Set(
  "Blocking ByteRange InputOf Lengths Place Rule DataElement FlatFileError RecordList WrittenBytes DateMask SegmentSyntax Descriptor GroupFile Grouping NumberStyle OpenAt Options Output Parser Placed RangeEnd ReadOptions RecordStream Row Site Source StoredDigits TextRules WriteOptions".split(
    " ",
  ),
);

export const RUNTIME_VALUES = new Set(Object.keys(runtime).filter((name) => !RUNTIME_TYPES.has(name)));

/** What a module that reads XML imports from `runtime/xml`. */
export const XML_NAMES = { values: ["XmlCursor", "XmlScanner"], types: ["Inside", "XmlCells"] };

const KEYWORDS =
  "any arguments as async await bigint boolean break case catch class const continue debugger default delete do else enum eval export extends " +
  "false finally for function if implements import in instanceof interface let never new null number object of package private protected " +
  "public return static string super switch this throw true try typeof undefined unknown var void while with yield " +
  "Array BigInt Boolean Date Error Generator Infinity Iterable Map Math NaN Number Object Partial Promise Record RegExp String Symbol";

/** Names that the emitters write as they are. */
const FIXED =
  "at cells codes document expectedAfter field from header iconvEncoding input line options out record records row scanner site source state to " +
  "checkRecord createParser createWriter findCuts parse parseBatches parseDocument parseRange parseStream readRecord serialize serializeDocument serializeFiles " +
  "serializeStream writeRecord groupings one other Read Spare Others statedAt placed writer group part before isOpen ControlList FormatFunctions FormatParameters ParseOptions SerializeOptions State";

export const RESERVED = new Set([
  ...`${KEYWORDS} ${FIXED}`.split(" "),
  ...RUNTIME_TYPES,
  ...RUNTIME_VALUES,
  ...Object.keys(SEPARATE_PAGES),
  ...XML_NAMES.values,
  ...XML_NAMES.types,
]);
