// The fastest reader of the accounts file that we could write. It knows that the file is ASCII with LF line ends, and
// checks digits, dates and line ends, but tolerates nothing and cannot say where a fault is.

const CENTS = Array.from({ length: 100 }, (_, cents) => `.${String(cents).padStart(2, "0")}`);
const dateKeys = new Int32Array(1 << 14);
const dates = new Array(1 << 14);

function digits(bytes, from, to) {
  let value = 0;
  for (let at = from; at < to; at++) {
    const digit = bytes[at] - 48;
    if (digit >>> 0 > 9) throw new Error("not a digit");
    value = value * 10 + digit;
  }
  return value;
}

function amount(bytes, from, to) {
  const negative = bytes[from] === 45;
  const text = digits(bytes, negative ? from + 1 : from, to - 2) + CENTS[digits(bytes, to - 2, to)];
  return negative ? "-" + text : text;
}

function date(bytes, at) {
  const year = digits(bytes, at, at + 4);
  const month = digits(bytes, at + 4, at + 6);
  const day = digits(bytes, at + 6, at + 8);
  const key = year * 10000 + month * 100 + day;
  const slot = (year * 372 + month * 31 + day) & 16383;
  if (dateKeys[slot] === key) return dates[slot];
  const made = new Date(Date.UTC(year, month - 1, day));
  if (made.getUTCMonth() !== month - 1) throw new Error("not a date");
  dateKeys[slot] = key;
  return (dates[slot] = made.toISOString().slice(0, 10));
}

function text(bytes, chars, from, to) {
  let end = to;
  while (end > from && bytes[end - 1] === 32) end--;
  return chars.slice(from, end);
}

function readRecords(bytes, records, from) {
  const chars = bytes.toString("latin1");
  let at = from;
  for (; at + 101 <= bytes.length; at += 101) {
    if (bytes[at + 100] !== 10) throw new Error("not a line end");
    records.push({
      id: digits(bytes, at, at + 8),
      name: text(bytes, chars, at + 8, at + 32),
      city: text(bytes, chars, at + 32, at + 48),
      opened: date(bytes, at + 48),
      due: date(bytes, at + 56),
      balance: amount(bytes, at + 64, at + 75),
      payment: amount(bytes, at + 75, at + 84),
      days: digits(bytes, at + 84, at + 88),
      status: text(bytes, chars, at + 88, at + 90),
      reference: text(bytes, chars, at + 90, at + 100),
    });
  }
  return bytes.subarray(at);
}

export async function* parseBatches(chunks) {
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const records = [];
    const lacking = rest.length && 101 - rest.length;
    if (lacking) readRecords(Buffer.concat([rest, chunk.subarray(0, lacking)]), records, 0);
    rest = readRecords(chunk, records, lacking);
    yield records;
  }
}
