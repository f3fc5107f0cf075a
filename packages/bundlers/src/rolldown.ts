/** `ownkey/rolldown` */
import { entry } from "./plugin/entry";
import { forRollup } from "./plugin/for-rollup";

export = entry((options) => forRollup("rolldown", options));
