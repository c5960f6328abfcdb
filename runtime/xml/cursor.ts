import type { ReadOptions } from "../options.js";
import { RecordCursor, withRejections } from "../rules/document.js";
import { GROUP_ELEMENTS, type GroupElement } from "./group-elements.js";

/** Builds a document by the elements that stood around the records, as a group needs no header to be one. */
export class XmlCursor<Value extends { $type: string }> extends RecordCursor<Value> {
  private readonly elements: readonly GroupElement[];
  /** The element whose parts are being taken; undefined outside all groups. */
  private current: GroupElement | undefined;

  constructor(
    options: ReadOptions<Value>,
    parse: (onRecord: ReadOptions<Value>["onRecord"], onError: ReadOptions<Value>["onError"]) => Value[],
  ) {
    const elements: GroupElement[] = [];
    const onRecord: ReadOptions<Value>["onRecord"] = (record, source) => {
      elements.push(GROUP_ELEMENTS.get(source)!());
      options.onRecord?.(record, source);
    };
    super(...withRejections({ onRecord, onError: options.onError }, (hooks) => parse(hooks.onRecord, hooks.onError)));
    this.elements = elements;
  }

  /** The element of the next record that stands directly in the current one, or else the current one itself. */
  private coming(): GroupElement | undefined {
    for (let element = this.elements[this.index]; element; element = element.parent) {
      const { parent } = element;
      if (element === this.current || (this.current ? parent === this.current : !parent?.parent)) return element;
    }
    return undefined;
  }

  /** `groups` are the keys of those in which the record may stand, with "" for the current element. */
  override at(types: readonly Value["$type"][], groups?: readonly string[]): boolean {
    const isNext = super.at(types);
    if (!groups) return isNext;
    const element = this.coming();
    return element !== undefined && groups.includes(element === this.current ? "" : element.key) && isNext;
  }

  /** Takes a group that has an element. */
  inside<Part>(key: string, take: () => Part): Part {
    const outer = this.current;
    const coming = this.coming();
    // A group without records has no element of its own, and none of the next records belongs to it.
    this.current =
      coming?.key === key ? coming : { key, depth: 0, parent: undefined, hasRecord: false, mayBeEmpty: true };
    const part = take();
    this.current = outer;
    return part;
  }
}
