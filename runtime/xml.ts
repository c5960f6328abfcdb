// What modules that read XML import besides the core. No other module loads the tokenizer.
export { XmlCells } from "./xml/cells.js";
export { XmlCursor } from "./xml/cursor.js";
export { type Inside, XmlScanner } from "./xml/scanner.js";
