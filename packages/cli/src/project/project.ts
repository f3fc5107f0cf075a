/** Maps the files of a report onto the project that the command runs in. It must edit no other. */
import { existsSync } from "node:fs";
import { dirname, posix, resolve } from "node:path";
import {
  checkoutOf,
  type Config,
  type Entry,
  findUp,
  isInside,
  realPathOf,
} from "../../../core/src";

export class Project {
  /** The git checkout or worktree around the current folder, if there is one. */
  readonly #checkout = checkoutOf(process.cwd());
  readonly #top: string;

  constructor(config: Config) {
    const manifest = findUp("package.json", process.cwd());
    const marked = [config.file && config.root, manifest && dirname(manifest)];
    const around = marked.filter((each): each is string => !!each && isInside(each, process.cwd()));
    this.#top = this.#checkout ?? around.sort((a, b) => a.length - b.length)[0] ?? process.cwd();
  }

  /** The file that a finding is about. One from another checkout, such as CI's, applies to this one. */
  fileOf({ file, root }: Entry): string {
    const theirs = existsSync(root) ? checkoutOf(root) : undefined;
    if (existsSync(root) && isInside(this.#top, root) && theirs === this.#checkout) return file;

    // Two checkouts on this machine are laid over one another. Else the run's folder is this one.
    const [from, to] = theirs && this.#checkout ? [theirs, this.#checkout] : [root, process.cwd()];
    const [start, end] = [from, file].map((path) => `/${path.replaceAll("\\", "/")}`);
    const here = resolve(to, posix.relative(start, end));
    return existsSync(here) || !this.holds(file) ? here : file;
  }

  /** Whether the file is the project's own: not behind a link, nor in a nested worktree or clone. */
  holds(file: string): boolean {
    const real = realPathOf(file);
    return isInside(this.#top, real) && checkoutOf(dirname(real)) === this.#checkout;
  }
}
