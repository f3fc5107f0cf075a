export { excerptAt, findExcerpt } from "./excerpt";
export { withDependencies } from "./expand";
export {
  filesOfPackage,
  folderOfPackage,
  type Installed,
  installedPackages,
  manifestOf,
} from "./installed";
export { PINS_NAME, pinsAsStored, type StoredPin } from "./pins";
export { folderAround, settingsOfSites } from "./sites";
