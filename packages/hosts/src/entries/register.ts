/** `node --import ownkey/register app.js` */
import { loadConfig, warnOfIdleOptions } from "../../../core/src";
import { installHook } from "../node/install";

installHook(warnOfIdleOptions(loadConfig()));
