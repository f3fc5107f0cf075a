/** Inserts ASCII into a file and keeps each of its bytes. Insertions come in ascending order. */
import { encode, type Source } from "../../../core/src";

export interface Insertion {
  /** In the decoded text. */
  offset: number;
  text: string;
}

export function spliceText(text: string, insertions: readonly Insertion[]): string {
  const pieces = insertions.map(
    (insertion, i) => text.slice(insertions[i - 1]?.offset ?? 0, insertion.offset) + insertion.text,
  );
  return pieces.join("") + text.slice(insertions.at(-1)?.offset ?? 0);
}

export function spliceBytes(source: Source, insertions: readonly Insertion[]): Buffer {
  const { bytes, text } = source;
  if (!source.lossy) return encode({ ...source, text: spliceText(text, insertions) });

  // The text cannot be encoded again, but its nth ASCII character is the file's nth ASCII byte.
  const pieces: Buffer[] = [];
  let [inText, inBytes, copied] = [0, source.bom ? 3 : 0, 0];
  for (const insertion of insertions) {
    for (; inText < insertion.offset; inText++) {
      while (bytes[inBytes] > 0x7f) inBytes++;
      if (text.charCodeAt(inText) <= 0x7f) inBytes++;
    }
    pieces.push(bytes.subarray(copied, inBytes), Buffer.from(insertion.text));
    copied = inBytes;
  }
  return Buffer.concat([...pieces, bytes.subarray(copied)]);
}
