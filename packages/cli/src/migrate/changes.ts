/** The files that a migration writes. Each can be put back as it was. */
import { existsSync, readFileSync, rmSync } from "node:fs";
import { problemIn } from "../failure";
import { complain } from "../terminal";
import { writeSource } from "../write";

export class Changes {
  readonly #before = new Map<string, Buffer | undefined>();

  write(file: string, content: Uint8Array | string): void {
    const before = existsSync(file) ? readFileSync(file) : undefined;
    writeSource(file, content);
    if (!this.#before.has(file)) this.#before.set(file, before);
  }

  /** Returns whether every file is as it was. */
  undo(): boolean {
    const failed = [...this.#before].filter(([file, before]) => {
      try {
        if (before === undefined) rmSync(file, { force: true });
        else if (!existsSync(file) || !readFileSync(file).equals(before)) writeSource(file, before);
        return false;
      } catch (error) {
        complain(problemIn(file, error));
        return true;
      }
    });
    return failed.length === 0;
  }
}
