import type { Choices } from "../choices.js";
import { spelled } from "../fractions.js";

// Elementary items of a copybook, with the bytes that a compiler gives their values under each setting.

/** The keys of `copybook`, with the file's encoding. */
export interface Machine {
  isEbcdic: boolean;
  compiler: "ibm" | "gnucobol";
  floats?: "ibm" | "ieee";
  national?: "utf-16be" | "utf-16le";
  pointerSize?: 4 | 8;
  binaryRange?: "picture" | "bytes";
  decimalPoint?: "period" | "comma";
}

export interface Item {
  clauses: string;
  /** A value that `dares` may be refused. */
  instance(choose: Choices, dares: boolean): { value: unknown; bytes: number[] };
}

const EBCDIC_RUNS = {
  "{ABCDEFGHI": 0xc0,
  "}JKLMNOPQR": 0xd0,
  "0123456789": 0xf0,
  " ": 0x40,
  ".": 0x4b,
  "+": 0x4e,
  "-": 0x60,
  ",": 0x6b,
};

export function encoded({ isEbcdic }: Machine, text: string) {
  return [...text].map((character) => {
    if (!isEbcdic) return character.charCodeAt(0);
    const [run, first] = Object.entries(EBCDIC_RUNS).find(([each]) => each.includes(character));
    return first + run.indexOf(character);
  });
}

const fromHex = (digits: string) => [...Buffer.from(digits, "hex")];

/** A number of minor units as a record has it. `isBig` says that its bytes can hold more than 15 digits. */
function valueOf(units: bigint, scale: number, isBig: boolean) {
  if (scale === 0) return isBig ? units : Number(units);
  return spelled([units, 10n ** BigInt(scale)], scale);
}

function randomPicture(choose: Choices) {
  const digits = choose.pick([1, 2, 3, 4, 5, 9, 10, 18]);
  const scale = choose.oneIn(2) ? 0 : choose.between(0, Math.min(digits - 1, 3));
  const isSigned = !choose.oneIn(3);
  const units = (choose: Choices, most = digits) =>
    BigInt(choose.text("0123456789", 1, most)) * (isSigned && choose.oneIn(2) ? -1n : 1n);
  return {
    digits,
    scale,
    isSigned,
    units,
    text: `PIC ${isSigned ? "S" : ""}9(${digits - scale})${scale ? `V9(${scale})` : ""}`,
  };
}

const digitsOf = (units: bigint, count: number) => String(units < 0n ? -units : units).padStart(count, "0");

function display(choose: Choices, machine: Machine): Item {
  const { digits, scale, isSigned, units, text } = randomPicture(choose);
  const isSeparate = isSigned && choose.oneIn(3);
  const punches =
    machine.compiler === "gnucobol" && !machine.isEbcdic ? ["0123456789", "pqrstuvwxy"] : ["{ABCDEFGHI", "}JKLMNOPQR"];
  return {
    clauses: isSeparate ? `${text} SIGN LEADING SEPARATE` : text,
    instance(choose) {
      const number = units(choose);
      const all = digitsOf(number, digits);
      const punched = all.slice(0, -1) + punches[Number(number < 0n)][all.at(-1)];
      const inFile = isSeparate ? (number < 0n ? "-" : "+") + all : isSigned ? punched : all;
      return { value: valueOf(number, scale, digits > 15), bytes: encoded(machine, inFile) };
    },
  };
}

function packed(choose: Choices): Item {
  const { digits, scale, isSigned, units, text } = randomPicture(choose);
  return {
    clauses: `${text} COMP-3`,
    instance(choose) {
      const number = units(choose);
      const sign = !isSigned ? "F" : number < 0n ? "D" : "C";
      return { value: valueOf(number, scale, digits > 15), bytes: fromHex(digitsOf(number, digits | 1) + sign) };
    },
  };
}

function binary(choose: Choices, { compiler, binaryRange }: Machine): Item {
  const { digits, scale, isSigned, units, text } = randomPicture(choose);
  const isNative = choose.oneIn(2);
  const size = digits < 3 && compiler === "gnucobol" ? 1 : digits < 5 ? 2 : digits < 10 ? 4 : 8;
  const most = 2n ** BigInt(8 * size - Number(isSigned)) - 1n;
  return {
    clauses: `${text} ${isNative ? "COMP-5" : "COMP"}`,
    instance(choose, dares) {
      const isFull = (dares || isNative || binaryRange === "bytes") && choose.oneIn(4);
      const number = isFull ? most + BigInt(dares && choose.oneIn(2)) : units(choose);
      const bytes = fromHex(
        BigInt.asUintN(8 * size, number)
          .toString(16)
          .padStart(2 * size, "0"),
      );
      return {
        value: valueOf(number, scale, size === 8),
        bytes: isNative && compiler === "gnucobol" ? bytes.reverse() : bytes,
      };
    },
  };
}

/** A sign, a power of 16 in excess 64, and a fraction. */
function hexadecimalFloat(value: number, size: number) {
  let [fraction, exponent] = [Math.abs(value), 64];
  for (; fraction >= 1; exponent++) fraction /= 16;
  const digits = (fraction * 2 ** 24).toString(16).padEnd(2 * size - 2, "0");
  return [exponent + (value < 0 ? 128 : 0), ...fromHex(digits)];
}

function float(choose: Choices, { compiler, floats, isEbcdic }: Machine): Item {
  const size = choose.pick([4, 8]);
  const form = floats ?? (isEbcdic && compiler === "ibm" ? "ibm" : "ieee");
  return {
    clauses: size === 4 ? "COMP-1" : "COMP-2",
    instance(choose) {
      const value = (choose.between(1, 9999) / 8) * choose.pick([1, -1]);
      const ieee = Buffer.alloc(size);
      ieee[size === 4 ? "writeFloatBE" : "writeDoubleBE"](value);
      const bytes = form === "ibm" ? hexadecimalFloat(value, size) : [...ieee];
      return { value, bytes: compiler === "gnucobol" ? bytes.reverse() : bytes };
    },
  };
}

function text(choose: Choices, machine: Machine): Item {
  const [width, isJustified] = [choose.between(1, 5), choose.oneIn(4)];
  return {
    clauses: `PIC X(${width})${isJustified ? " JUSTIFIED" : ""}`,
    instance(choose) {
      const value = choose.text("ABJ7", 0, width);
      return { value, bytes: encoded(machine, isJustified ? value.padStart(width) : value.padEnd(width)) };
    },
  };
}

function national(_: Choices, machine: Machine): Item {
  return {
    clauses: "PIC N(3)",
    instance(choose) {
      const value = choose.text("aЖ日", 0, 3);
      const bytes = Buffer.from(value.padEnd(3), "utf16le");
      return { value, bytes: [...(machine.national === "utf-16le" ? bytes : bytes.swap16())] };
    },
  };
}

function pointer(_: Choices, { pointerSize, compiler }: Machine): Item {
  const size = pointerSize ?? (compiler === "gnucobol" ? 8 : 4);
  return {
    clauses: "POINTER",
    instance(choose) {
      const value = choose.text("0024AF", 2 * size, 2 * size);
      return { value, bytes: fromHex(value) };
    },
  };
}

function edited(_: Choices, machine: Machine): Item {
  const [point, comma] = machine.decimalPoint === "comma" ? ",." : ".,";
  return {
    clauses: `PIC Z${comma}ZZ9${point}99-`,
    instance(choose) {
      const number = BigInt(choose.text("0123456789", 1, 6)) * choose.pick([1n, -1n]);
      const value = valueOf(number, 2, false);
      const size = String(value)
        .replace("-", "")
        .replace(".", point)
        .replace(/^\d(?=\d{3}\D)/, `$&${comma}`);
      return { value, bytes: encoded(machine, size.padStart(8) + (number < 0n ? "-" : " ")) };
    },
  };
}

export function randomItem(choose: Choices, machine: Machine): Item {
  return choose.pick([display, packed, binary, binary, float, text, national, pointer, edited])(choose, machine);
}
