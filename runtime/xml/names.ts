import { QUALIFIED_NAME } from "./characters.js";

/** The name of an element or an attribute. Each spelling is checked and split once. */
export interface Name {
  readonly codes: Uint8Array;
  readonly text: string;
  readonly prefix: string;
  readonly local: string;
  /** The local name as a path of a spec has it for an attribute. */
  readonly asAttribute: string;
  /** Whether it is `xmlns`, alone or as a prefix. */
  readonly declares: boolean;
  /** The namespace of an element of this name, as long as `Namespaces.version` is `version`. */
  namespace: string | undefined;
  version: number;
  readonly next: Name | undefined;
}

const BUCKETS = 1024;
/** Bounds on what is remembered, so that a file of ever new names takes neither memory nor time. */
const MOST_IN_BUCKET = 4;
const LONGEST_KEPT = 200;

/** A property key is the engine's one copy of its text, which a `switch` compares by identity. */
function interned(text: string): string {
  return Object.keys({ [text]: true })[0]!;
}

export class Names {
  private readonly buckets = new Array<Name | undefined>(BUCKETS).fill(undefined);

  find(codes: Uint8Array, from: number, to: number, hash: number): Name | undefined {
    for (let name = this.buckets[hash & (BUCKETS - 1)]; name; name = name.next) {
      const known = name.codes;
      if (known.length !== to - from) continue;
      let at = 0;
      while (at < known.length && known[at] === codes[from + at]) at++;
      if (at === known.length) return name;
    }
    return undefined;
  }

  /** Undefined if the text is no name. */
  add(codes: Uint8Array, text: string, hash: number): Name | undefined {
    const [, prefix = "", local] = QUALIFIED_NAME.exec(text) ?? [];
    if (local === undefined) return undefined;
    const bucket = hash & (BUCKETS - 1);
    let count = 0;
    for (let other = this.buckets[bucket]; other; other = other.next) count++;
    const name = {
      codes,
      text: interned(text),
      prefix: interned(prefix),
      local: interned(local),
      asAttribute: interned(`@${local}`),
      declares: (prefix || local) === "xmlns",
      namespace: undefined,
      version: -1,
      next: count < MOST_IN_BUCKET ? this.buckets[bucket] : undefined,
    };
    if (codes.length <= LONGEST_KEPT) this.buckets[bucket] = name;
    return name;
  }
}

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";

/** The namespaces that the open elements have bound to prefixes. */
export class Namespaces {
  /** The depth of the innermost element that binds one. */
  depth = 0;
  private version = 0;
  private readonly bound = new Map<string, string>([
    ["", ""],
    ["xml", XML_NAMESPACE],
  ]);
  private readonly shadowed: { prefix: string; namespace: string | undefined; depth: number }[] = [];

  bind(prefix: string, namespace: string, depth: number): void {
    this.shadowed.push({ prefix, namespace: this.bound.get(prefix), depth: this.depth });
    this.bound.set(prefix, interned(namespace));
    this.depth = depth;
    this.version++;
  }

  /** Undoes what the element at a depth has bound. */
  leave(depth: number): void {
    while (this.depth === depth) {
      const { prefix, namespace, depth: outer } = this.shadowed.pop()!;
      if (namespace === undefined) this.bound.delete(prefix);
      else this.bound.set(prefix, namespace);
      this.depth = outer;
      this.version++;
    }
  }

  /** Empty for none, and undefined for a prefix that nothing has bound. */
  of(name: Name): string | undefined {
    if (name.version !== this.version) {
      name.namespace = this.bound.get(name.prefix);
      name.version = this.version;
    }
    return name.namespace;
  }
}
