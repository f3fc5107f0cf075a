/** `ownkey/rolldown` */
import { entry } from "../bundlers/entry";
import { forRollup } from "../bundlers/rollup";

export = entry(forRollup);
