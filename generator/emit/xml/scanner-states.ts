import { arm, chooseBy, data, literal, named, switchOn } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { allFields, type Field } from "../../model/field.js";
import type { Format, XmlElement, XmlLayout } from "../../model/format.js";
import { cellCount, localName } from "../../model/xml/element-tree.js";
import { hasElement } from "../../model/xml/group-elements.js";
import type { Module } from "../module.js";

// The state machine that finds records and values in XML: a function for the inside of each element that has children.

/** Whether the white space around a value is no part of it. Only free text keeps it. */
function isToken({ content, constant }: Field): boolean {
  if (content.kind !== "text" || "form" in content) return true;
  const listed = constant === undefined ? content.values?.map(([text]) => text) : [constant];
  return listed
    ? listed.every((text) => text === text.trim())
    : /both|collapse/.test(content.trim) && content.trimChars === " ";
}

/** The code that tells the scanner what an element is, and gives the state inside it. */
function entering(module: Module, element: XmlElement, outer: readonly string[]): Code {
  const { children, value, item, part, record, group } = element;
  const inside = children.size > 0 || !value ? stateOf(module, element, outer) : undefined;
  let code = inside!;
  if (value) {
    const { level, cells, rank, fields, isContested } = value;
    const cell = cells.length > 1 ? module.constant(`${fields[0]!.name} cells`, data(cells)) : literal(cells[0]);
    code = js`scanner.${fields.every(isToken) ? "token" : "text"}(${level}, ${cell}, ${inside || rank ? rank : undefined}, ${inside})`;
    if (isContested) code = js`scanner.contested(${fields[0]!.path}, ${"style" in fields[0]!.content}, ${code})`;
  }
  if (item) code = js`scanner.item(${item.level}, ${item.cell}, ${item.count}, ${code})`;
  if (part) return js`scanner.part(${part.record.name}, ${cellCount(part.record)}, ${part.order}, ${code})`;
  if (record) return js`scanner.record(${record.name}, ${cellCount(record)}, ${code})`;
  return group ? js`scanner.group(${group.key}, ${group.mayBeEmpty}, ${code})` : code;
}

/** `outer` are the names of the elements around it, the nearest first. */
function stateOf(module: Module, element: XmlElement, outer: readonly string[]): Code {
  const path = element.name ? [element.name, ...outer] : outer;
  const cases = [...element.children].map(([name, child]) =>
    arm([name], block`return ${entering(module, child, path)};`),
  );
  const choice = cases.length > 3 ? [switchOn(named("name"), cases)] : chooseBy(named("name"), cases);
  return module.define(
    path.map((_, at) => `in ${path.slice(0, at + 1).join(" of ")}`),
    {
      parameters: signature`scanner: XmlScanner, name: string`,
      returns: typeOf`Inside | undefined`,
      body: block`${choice}; return undefined;`,
      isCallback: true,
    },
  ).name;
}

/** The namespaces that the spec declares. Undefined if it has a prefix without one, or a field that binds one. */
function namespacesOf({ records, structure }: Format, { root }: XmlLayout): string[] | undefined {
  const attributes = root.flatMap((tag) => tag.attributes);
  const bindings = attributes.filter(([name]) => /^xmlns(:|$)/.test(name));
  const fields = records.flatMap((record) => allFields(record.fields));
  const paths = [...records, ...fields, ...(structure?.groups ?? [])].flatMap(({ element }) => element);
  const names = [...paths, ...root.map(({ name }) => name), ...attributes.map(([name]) => name)];
  const prefixes = ["xml", "xmlns", ...bindings.map(([name]) => localName(name))];
  const isUnbound = (name: string): boolean => name.includes(":") && !prefixes.includes(/[^@:]+/.exec(name)![0]);
  if (names.some(isUnbound) || paths.some((name) => /^@xmlns(:|$)/.test(name))) return undefined;
  return bindings.map(([, namespace]) => namespace);
}

/** The names that the elements of records and groups begin with, if there are groups for them to stray between. */
function ownedElements({ records, structure }: Format): string[] {
  const groups = structure?.groups.filter(hasElement) ?? [];
  const owners = groups.length > 0 ? [...groups, ...records.filter(({ spec }) => !spec.writeOnly)] : [];
  return [...new Set(owners.flatMap(({ element }) => element.slice(0, 1).map(localName)))];
}

/** The statements of `createParser` that make the scanner. */
export function scannerStatements(module: Module, layout: XmlLayout): Statement[] {
  const { format } = module;
  const root = [...layout.root.map(({ name }) => name), ...(format.structure?.root.element ?? [])].map(localName);
  const inside = stateOf(module, layout.tree!, root.toReversed());
  const namespaces = namespacesOf(format, layout);
  const owned = ownedElements(format);
  const further =
    owned.length > 0 ? [namespaces ? data(namespaces) : js`undefined`, data(owned)] : namespaces && data(namespaces);
  return block`
    const scanner = new XmlScanner(${data(root)}, ${inside}, ${further});
    const { cells } = scanner;`;
}
