import { doubleByte } from "../encodings/double-byte.js";
import type { Encoding } from "../encodings/encoding.js";
import { JAPANESE } from "../encodings/japanese.js";

/** The double-byte half of pages 930 and 939 alone, without shifts, as an item with PIC G holds it. */
export const cp300: Encoding = /* @__PURE__ */ doubleByte("cp300", JAPANESE);
