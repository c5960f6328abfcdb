import type { Choices } from "../choices.js";
import { randomSpec } from "../random-specs.js";
import { specOf, type Subject } from "./subject.js";

const isEmpty = (value) => value === "" || value === null;

/** Records as they read back: an element with nothing in it is not written, so a repeat loses its empty items. */
export function asWritten(value) {
  if (Array.isArray(value)) return value.filter((item) => !isEmpty(item)).map(asWritten);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, asWritten(each)]));
}

export function randomXml(choose: Choices): Subject {
  const { keys, records } = randomSpec(choose);
  if (keys.layout !== "xml") return randomXml(choose);
  const sample = (choose) => {
    const given = records(choose);
    return { given, read: asWritten(given) };
  };
  return { ...specOf(keys), features: ["xml"], sample };
}
