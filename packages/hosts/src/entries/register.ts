/** `node --import ownkey/register app.js` */
import { loadConfig, warnOfIdleOptions } from "../../../core/src";
import { anchorInherited, projectFolder } from "../node/children";
import { installHook } from "../node/install";
import { warnOfHiddenConfig } from "../node/permissions";
import { wrapWorker } from "../node/workers";

anchorInherited();
const config = warnOfIdleOptions(loadConfig(projectFolder()));
warnOfHiddenConfig(config.root);
installHook(config, wrapWorker);
