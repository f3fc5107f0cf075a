/** Edits as data, over text in memory. */
import MagicString from "magic-string";
import { encode, type Source, sourceFrom } from "../../../core/src";

/** Replaces a range of the decoded text. An empty range inserts. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** A file as it was read, and as it is to be. */
export interface Change {
  filename: string;
  /** Nothing if the file is new. */
  before: Source | undefined;
  after: Source;
}

/** Insertions at one offset keep their order, and come before a replacement that starts there. */
const inOrder = (edits: readonly Edit[]): Edit[] =>
  edits.toSorted((a, b) => a.start - b.start || a.end - b.end);

export function editText(text: string, edits: readonly Edit[]): string {
  const result = new MagicString(text);
  let done = 0;
  for (const edit of inOrder(edits)) {
    if (edit.start < done) throw new Error("two edits overlap.");
    result.remove(edit.start, edit.end).appendLeft(edit.end, edit.text);
    done = edit.end;
  }
  return result.toString();
}

/** Each byte that is not edited stays, in any encoding. */
export function applyEdits(source: Source, edits: readonly Edit[]): Source {
  const text = editText(source.text, edits);
  if (!source.lossy) return { ...source, text, bytes: encode({ ...source, text }) };

  const bytes = editBytes(source, inOrder(edits));
  if (sourceFrom(bytes, "").text !== text) throw source.lossy;
  return { ...source, text, bytes };
}

/** Text in a code page cannot be encoded again, but its nth ASCII character is the nth ASCII byte. */
function editBytes({ bytes, text, bom, lossy }: Source, edits: readonly Edit[]): Buffer {
  let [inText, inBytes] = [0, bom ? 3 : 0];
  function advance(offset: number): number {
    for (; inText < offset; inText++) {
      while (bytes[inBytes] > 0x7f) inBytes++;
      if (text.charCodeAt(inText) <= 0x7f) inBytes++;
    }
    return inBytes;
  }
  const asBytes = edits.map((edit) => {
    if (edit.text.includes("\uFFFD")) throw lossy;
    const inserted = Buffer.from(edit.text).toString("latin1");
    return { start: advance(edit.start), end: advance(edit.end), text: inserted };
  });
  return Buffer.from(editText(bytes.toString("latin1"), asBytes), "latin1");
}
