/** `ownkey/rollup` */
import { entry, forRollup } from "..";

export = entry(forRollup);
