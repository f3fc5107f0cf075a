/** `node --import ownkey/register app.js` */
import { loadConfig, warnOfIdleOptions } from "../../../core/src";
import { installHook } from "..";

installHook(warnOfIdleOptions(loadConfig()));
