/** `ownkey/esbuild` */
import { entry } from "../bundlers/entry";
import { forEsbuild } from "../bundlers/esbuild";

export = entry(forEsbuild);
