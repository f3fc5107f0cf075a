/** Reads a source file. */
import { readFileSync } from "node:fs";
import { decode, type Decoded, withoutBom } from "./decode";

export interface Source extends Decoded {
  bytes: Buffer;
  /**
   * Why `text` must not be written out: the file has bytes of some code page. The text is then
   * what Node would run, which is good enough to find and count sites.
   */
  lossy?: Error;
}

export function readSource(file: string): Source {
  return sourceFrom(readFileSync(file), file);
}

export function sourceFrom(bytes: Buffer, file: string): Source {
  try {
    return { ...decode(bytes, file), bytes };
  } catch (error) {
    // Broken UTF-16 or UTF-32, of which a reading as UTF-8 would make nonsense.
    if (bytes.subarray(0, 4).includes(0)) throw error;
    const whole = bytes.toString();
    const text = withoutBom(whole);
    return { text, encoding: "utf-8", bom: text !== whole, bytes, lossy: error as Error };
  }
}
