import { cp300 } from "../../../runtime/code-pages/cp300.js";
import { cp870 } from "../../../runtime/code-pages/cp870.js";
import { cp875 } from "../../../runtime/code-pages/cp875.js";
import { cp930 } from "../../../runtime/code-pages/cp930.js";
import { cp939 } from "../../../runtime/code-pages/cp939.js";
import { cp1025 } from "../../../runtime/code-pages/cp1025.js";
import { cp1026 } from "../../../runtime/code-pages/cp1026.js";

/** The pages that are no part of the runtime's core. A module imports each from a file of its name. */
export const SEPARATE_PAGES = { cp300, cp870, cp875, cp930, cp939, cp1025, cp1026 };
