// What generated loaders import. Loaders of earlier releases keep working, so nothing here is ever removed or changed.
export * from "./load/cells.js";
export * from "./load/exporting.js";
export * from "./load/load-error.js";
export * from "./load/loading.js";
export * from "./load/options.js";
export * from "./load/plan.js";
