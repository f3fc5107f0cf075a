import { dirname } from "node:path";
import { checkoutOf } from "../../../core/src";

/** The folder from which GitHub reads paths. Outside a checkout, it is that of a file in the results. */
export function repositoryFor(file: string | undefined): string {
  return checkoutOf(process.cwd()) ?? (file && checkoutOf(dirname(file))) ?? process.cwd();
}
