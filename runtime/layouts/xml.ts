import type { Output } from "../output.js";

interface Element {
  name: string;
  attributes: string;
  text: string | undefined;
  children: Element[];
  isKept?: boolean;
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const OPEN_TAG = "<";
const element = (name: string): Element => ({ name, attributes: "", text: undefined, children: [] });

/** Text as XML. What the encoding lacks becomes a character reference; what XML itself forbids is refused. */
function escape(out: Output, text: string, field: string): string {
  if (/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|[\x7f-\x9f]/u.test(text))
    out.fail("INVALID_TEXT", field, text, "text without control characters");
  return text.replace(/[&<>"]|[^ -~]/gu, (character) => {
    const asItIs = character > "~" && out.encoding.encode(character) !== undefined;
    return asItIs ? character : (ENTITIES[character] ?? `&#${character.codePointAt(0)};`);
  });
}

/** Builds the elements of one record at a time. Fields next to each other share the elements that their paths share. */
export class XmlWriter {
  private readonly indent: string;
  private readonly lineEnd: string;

  constructor(indent: number, lineEnd: string) {
    this.indent = lineEnd ? " ".repeat(indent) : "";
    this.lineEnd = lineEnd;
  }

  /** Holds the elements of a record. With `endsTag` it takes the attributes of the tag that `reopen` has left open. */
  start(endsTag = false): Element {
    return element(endsTag ? OPEN_TAG : "");
  }

  /** Takes back the end of the start tag that was just written. A record that is only checked follows none. */
  reopen(out: Output): void {
    if (!out.trial) out.retract(out.size - 1 - this.lineEnd.length);
  }

  private descend(parent: Element, path: readonly string[]): Element {
    return path.reduce((outer, name) => {
      if (outer.children.at(-1)?.name !== name) outer.children.push(element(name));
      return outer.children.at(-1)!;
    }, parent);
  }

  /** A new element at the end of a path. */
  add(parent: Element, path: readonly string[]): Element {
    const name = path.at(-1);
    if (name === undefined) return parent;
    const { children } = this.descend(parent, path.slice(0, -1));
    children.push(element(name));
    return children.at(-1)!;
  }

  text(out: Output, parent: Element, path: readonly string[], text: string, field: string): void {
    if (text === "") return;
    const last = this.descend(parent, path);
    (last.text === undefined && last.children.length === 0 ? last : this.add(parent, path)).text = escape(
      out,
      text,
      field,
    );
  }

  attribute(out: Output, parent: Element, path: readonly string[], name: string, text: string, field: string): void {
    const owner = this.descend(parent, path);
    if (owner.name === "" || owner.attributes.includes(` ${name}="`))
      out.fail("INVALID_TEXT", field, name, "an attribute that an element has once");
    owner.attributes += ` ${name}="${escape(out, text, field)}"`;
  }

  /** An element with nothing in it is left out. */
  private render({ name, attributes, text, children, isKept }: Element, depth: number): string {
    const margin = this.indent.repeat(depth);
    const inner = children.map((child) => this.render(child, depth + 1)).join("");
    if (inner === "" && text === undefined)
      return attributes || isKept ? `${margin}<${name}${attributes}/>${this.lineEnd}` : "";
    return `${margin}<${name}${attributes}>${text ?? ""}${inner && this.lineEnd + inner + margin}</${name}>${this.lineEnd}`;
  }

  /** `isNeeded` says that reading would miss the record. */
  close(out: Output, record: Element, depth: number, isNeeded = false): void {
    const text = record.children.map((child) => this.render(child, depth)).join("");
    if (text === "" && record.attributes === "" && isNeeded) {
      const hint = "without one it leaves no element, and is not read back; give the record an `element`";
      out.warnOnce({ code: "MISSING_VALUE", expected: "a value in some field", hint });
    }
    out.open(0);
    out.append(record.name === OPEN_TAG ? `${record.attributes}>${this.lineEnd}${text}` : text, "");
    out.close();
  }

  /** The element of a record. It is written even if it is empty, as the record would be lost. */
  item(parent: Element, path: readonly string[]): Element {
    return Object.assign(this.add(parent, path), { isKept: true });
  }

  /** Opens the elements around a group of records. The attributes go on the outermost. */
  openTags(
    out: Output,
    path: readonly string[],
    depth: number,
    attributes: readonly (readonly [string, string])[] = [],
  ): void {
    const listed = attributes.map(([name, value]) => ` ${name}="${escape(out, value, name)}"`).join("");
    path.forEach((name, at) =>
      out.append(`${this.indent.repeat(depth + at)}<${name}${at ? "" : listed}>${this.lineEnd}`, ""),
    );
  }

  closeTags(out: Output, path: readonly string[], depth: number): void {
    for (let at = path.length - 1; at >= 0; at--)
      out.append(`${this.indent.repeat(depth + at)}</${path[at]}>${this.lineEnd}`, "");
  }
}
