export {
  asUrl,
  checkoutOf,
  exists,
  findUp,
  foldersUp,
  isInside,
  nativePath,
  portablePath,
  realPathOf,
} from "./paths";
export { causeOf, hasCode, modeForCopyOf, writeAtomically, writeDraft } from "./write";
export { appendLine, withOpen } from "./append";
export { filesUnder } from "./walk";
