/** `node --import ownkey/register app.js` */
import { loadConfig, warnOfIdleOptions } from "../../../core/src";
import { anchorInherited, projectFolder } from "../node/children";
import { installHook } from "../node/install";
import { wrapWorker } from "../node/workers";

anchorInherited();
installHook(warnOfIdleOptions(loadConfig(projectFolder())), wrapWorker);
