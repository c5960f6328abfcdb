import { describe } from "vitest";
import type { Backend } from "../databases.js";
import { columnTypes } from "./column-types.js";
import { deferred } from "./deferred.js";
import { exporting } from "./exporting.js";
import { fields } from "./fields.js";
import { keys } from "./keys.js";
import { owners } from "./owners.js";
import { rejects } from "./rejects.js";
import { schemas } from "./schemas.js";
import { severalFiles } from "./several-files.js";
import { tables } from "./tables.js";
import { transactions } from "./transactions.js";
import { writes } from "./writes.js";

/** Every rule of loading. Both databases must pass it alike. */
export function loadingSuite(backend: Backend) {
  const rules = { keys, fields, owners, rejects, transactions, severalFiles, exporting };
  const existing = { tables, schemas, columnTypes, writes, deferred };
  for (const [name, part] of Object.entries({ ...rules, ...existing })) describe(name, () => part(backend));
}
