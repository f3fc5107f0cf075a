/** Turns a file's bytes into text and back, and refuses bytes that would be garbled. */
import { isUtf8 } from "node:buffer";
import { errorAt, positionAfter } from "../../../common/src";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

export interface Decoded {
  /** Without the byte-order mark. */
  text: string;
  encoding: Encoding;
  bom: boolean;
}

const REPLACEMENT = "\uFFFD";
const ADVICE = "Save the file as UTF-8.";

/** Reads UTF-8 and UTF-16. `encode(decode(bytes))` gives the same bytes. */
export function decode(bytes: Uint8Array, filename: string): Decoded {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const encoding = detectEncoding(buffer, filename);
  const text =
    encoding === "utf-8" ? fromUtf8(buffer, filename) : fromUtf16(buffer, encoding, filename);
  return { text: withoutBom(text), encoding, bom: text.startsWith("\uFEFF") };
}

export function encode({ text, encoding, bom }: Decoded): Buffer {
  const whole = bom ? `\uFEFF${text}` : text;
  if (encoding === "utf-8") return Buffer.from(whole);
  const bytes = Buffer.from(whole, "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

export function withoutBom(text: string): string {
  return text.replace(/^\uFEFF/, "");
}

/**
 * Source text starts with a byte-order mark or with ASCII, so the zeros in its first bytes show
 * the encoding.
 */
function detectEncoding(bytes: Buffer, filename: string): Encoding {
  const start = bytes.toString("hex", 0, 4);
  if (/^(fffe0000|0000feff|(?!00)..000000|000000(?!00)..)$/.test(start)) {
    throw errorAt(filename, { line: 1, column: 1 }, `UTF-32 is not supported. ${ADVICE}`);
  }
  if (/^(fffe|(?!00)..00)/.test(start)) return "utf-16le";
  if (/^(feff|00(?!00)..)/.test(start)) return "utf-16be";
  return "utf-8";
}

function fromUtf8(bytes: Buffer, filename: string): string {
  const text = bytes.toString();
  if (isUtf8(bytes)) return text;

  // Up to the first bad byte, the text encodes back to the same bytes.
  const again = Buffer.from(text);
  let offset = bytes.findIndex((byte, index) => byte !== again[index]);
  if (offset === -1) offset = bytes.length;
  while ((again[offset] & 0xc0) === 0x80) offset--;
  throw errorAt(
    filename,
    positionAfter(withoutBom(bytes.toString("utf8", 0, offset))),
    `byte 0x${bytes[offset].toString(16).toUpperCase()} is not valid UTF-8, and would become ` +
      `"${REPLACEMENT}". The file may be in Latin-1 or another code page. ${ADVICE}`,
  );
}

function fromUtf16(bytes: Buffer, encoding: Encoding, filename: string): string {
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  const text = (encoding === "utf-16be" ? units.swap16() : units).toString("utf16le");
  const loneSurrogate = text.search(/\p{Surrogate}/u);
  if (loneSurrogate === -1 && units.length === bytes.length) return text;
  const before = loneSurrogate === -1 ? text : text.slice(0, loneSurrogate);
  throw errorAt(
    filename,
    positionAfter(withoutBom(before)),
    `half a character: the file is not valid UTF-16. ${ADVICE}`,
  );
}
