import { describe } from "vitest";
import type { Backend } from "../databases.js";
import { exporting } from "./exporting.js";
import { fields } from "./fields.js";
import { keys } from "./keys.js";
import { owners } from "./owners.js";
import { rejects } from "./rejects.js";
import { tables } from "./tables.js";
import { transactions } from "./transactions.js";

/** Every rule of loading. Both databases must pass it alike. */
export function loadingSuite(backend: Backend) {
  for (const [name, part] of Object.entries({ keys, fields, tables, owners, rejects, transactions, exporting }))
    describe(name, () => part(backend));
}
