/** `ownkey/rolldown` */
import { entry, forRollup } from "..";

export = entry(forRollup);
