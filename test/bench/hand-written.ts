// The fastest reader of the accounts file that we could write. It knows that the file is ASCII with LF line ends, and
// checks digits, dates and line ends, but tolerates nothing and cannot say where a fault is.

const spellings = new Int32Array(2 << 14);
const dates = new Array(1 << 14).fill("");

function four(view, at) {
  const word = view.getInt32(at, true) ^ 0x30303030;
  if (((word + 0x76767676) | word) & 0x80808080) throw new Error("not a digit");
  const pairs = (Math.imul(word, 10) + (word >> 8)) & 0xff00ff;
  return (pairs & 255) * 100 + (pairs >> 16);
}

/** Of 9 to 12 columns. */
function amount(bytes, view, chars, from, to) {
  const negative = bytes[from] === 45;
  let at = negative ? from + 1 : from;
  const a = view.getInt32(at) ^ 0x30303030;
  const b = view.getInt32(to - 8) ^ 0x30303030;
  const c = view.getInt32(to - 4) ^ 0x30303030;
  if ((a | b | c | (a + 0x76767676) | (b + 0x76767676) | (c + 0x76767676)) & 0x80808080) throw new Error("not a digit");
  while (at < to - 3 && bytes[at] === 48) at++;
  const text = String.fromCharCode;
  const tens = bytes[to - 2];
  const ones = bytes[to - 1];
  let size;
  if (to - at === 6) size = text(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3], 46, tens, ones);
  else if (to - at === 8)
    size = text(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3], bytes[at + 4], bytes[at + 5], 46, tens, ones);
  else size = chars.slice(at, to - 2) + text(46, tens, ones);
  return negative ? "-" + size : size;
}

function newDate(view, at, slot) {
  const [year, monthDay] = [four(view, at), four(view, at + 4)];
  const made = new Date(Date.UTC(year, Math.floor(monthDay / 100) - 1, monthDay % 100));
  if ((made.getUTCMonth() + 1) * 100 + made.getUTCDate() !== monthDay) throw new Error("not a date");
  spellings.set([view.getInt32(at), view.getInt32(at + 4)], 2 * slot);
  return (dates[slot] = made.toISOString().slice(0, 10));
}

function date(view, at) {
  const year = view.getInt32(at);
  const rest = view.getInt32(at + 4);
  const months = ((year >> 8) & 15) * 120 + (year & 15) * 12 + ((rest >> 24) & 15) * 10 + ((rest >> 16) & 15);
  const slot = (months * 31 + ((rest >> 8) & 15) * 10 + (rest & 15)) & 16383;
  return spellings[2 * slot] === year && spellings[2 * slot + 1] === rest ? dates[slot] : newDate(view, at, slot);
}

function text(view, chars, from, to) {
  for (let end = to; end > from; end -= 4) {
    const word = view.getInt32(end - 4, true) ^ 0x20202020;
    if (word !== 0) return chars.slice(from, end - (Math.clz32(word) >> 3));
  }
  return "";
}

// V8 can come to put all objects of a literal into its old generation, which would slow this loop several times.
function Account(bytes, view, chars, at) {
  this.id = four(view, at) * 10000 + four(view, at + 4);
  this.name = text(view, chars, at + 8, at + 32);
  this.city = text(view, chars, at + 32, at + 48);
  this.opened = date(view, at + 48);
  this.due = date(view, at + 56);
  this.balance = amount(bytes, view, chars, at + 64, at + 75);
  this.payment = amount(bytes, view, chars, at + 75, at + 84);
  this.days = four(view, at + 84);
  this.status = text(view, chars, at + 88, at + 90);
  this.reference = text(view, chars, at + 90, at + 100);
}
Account.prototype = Object.prototype;

function readRecords(bytes, records, from) {
  const chars = bytes.toString("latin1");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = from;
  for (; at + 101 <= bytes.length; at += 101) {
    if (bytes[at + 100] !== 10) throw new Error("not a line end");
    records[records.length] = new Account(bytes, view, chars, at);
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
