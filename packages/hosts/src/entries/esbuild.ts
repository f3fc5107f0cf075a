/** `ownkey/esbuild` */
import { entry, forEsbuild } from "..";

export = entry(forEsbuild);
