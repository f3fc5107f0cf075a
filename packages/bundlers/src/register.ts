/** `node --import ownkey/register app.js` */
import { loadConfig } from "./config";
import { installHook } from "./hook/install";

installHook(loadConfig());
