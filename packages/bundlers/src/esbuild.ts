/** `ownkey/esbuild` */
import { entry } from "./plugin/entry";
import { forEsbuild } from "./plugin/for-esbuild";

export = entry(forEsbuild);
