type Fields = Readonly<Record<string, unknown>>;

/** Stands for a value that does not matter. */
const ANY = Symbol();

/**
 * The keys of a plain record, and the values of some. Telling that another has the same takes one `for … in`, which is
 * many times as fast as looking up names that are only known as data.
 */
export class Likeness {
  private readonly keys: readonly string[];
  private readonly values: readonly unknown[];

  constructor(record: Fields, matters: (key: string) => boolean) {
    this.keys = Object.keys(record);
    this.values = this.keys.map((key) => (matters(key) ? record[key] : ANY));
  }

  /** Whether all that a record has shows in a `for … in`, and none of what matters can change within. */
  static suits(record: Fields, matters: (key: string) => boolean): boolean {
    const keys = Object.getOwnPropertyNames(record);
    const isFlat = keys.every((key) => !matters(key) || typeof record[key] !== "object" || record[key] === null);
    return Object.getPrototypeOf(record) === Object.prototype && keys.length === Object.keys(record).length && isFlat;
  }

  fits(record: Fields): boolean {
    const { keys, values } = this;
    let at = 0;
    for (const key in record) {
      if (at === keys.length || key !== keys[at]) return false;
      const value = values[at++];
      if (value !== ANY && record[key] !== value) return false;
    }
    return at === keys.length && Object.getPrototypeOf(record) === Object.prototype;
  }
}
