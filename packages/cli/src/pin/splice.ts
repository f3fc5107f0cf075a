/** Edits a file and keeps each of its other bytes. Edits come in ascending order. */
import { encode, type Source } from "../../../core/src";

export interface Insertion {
  /** In the decoded text. */
  offset: number;
  text: string;
  /** How many characters it replaces. */
  length?: number;
}

const endOf = (insertion: Insertion | undefined): number =>
  insertion ? insertion.offset + (insertion.length ?? 0) : 0;

export function spliceText(text: string, insertions: readonly Insertion[]): string {
  const pieces = insertions.map((insertion, i) => {
    if (insertion.offset < endOf(insertions[i - 1])) throw new Error("two edits overlap.");
    return text.slice(endOf(insertions[i - 1]), insertion.offset) + insertion.text;
  });
  return pieces.join("") + text.slice(endOf(insertions.at(-1)));
}

export function spliceBytes(source: Source, insertions: readonly Insertion[]): Buffer {
  const { bytes, text } = source;
  if (!source.lossy) return encode({ ...source, text: spliceText(text, insertions) });

  // The text cannot be encoded again, but its nth ASCII character is the file's nth ASCII byte.
  const pieces: Buffer[] = [];
  let [inText, inBytes, copied] = [0, source.bom ? 3 : 0, 0];
  function advance(offset: number): number {
    for (; inText < offset; inText++) {
      while (bytes[inBytes] > 0x7f) inBytes++;
      if (text.charCodeAt(inText) <= 0x7f) inBytes++;
    }
    return inBytes;
  }
  for (const insertion of insertions) {
    if (insertion.text.includes("\uFFFD")) throw source.lossy;
    pieces.push(bytes.subarray(copied, advance(insertion.offset)), Buffer.from(insertion.text));
    copied = advance(endOf(insertion));
  }
  return Buffer.concat([...pieces, bytes.subarray(copied)]);
}
