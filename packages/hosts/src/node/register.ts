/** What `ownkey/register` does. The build bundles it into one script. */
import { loadConfig, warnOfIdleOptions } from "../../../core/src";
import { anchorInherited, projectFolder } from "./children";
import { installHook } from "./install";
import { warnOfHiddenConfig } from "./permissions";
import { wrapWorker } from "./workers";

anchorInherited();
installHook(() => {
  const config = warnOfIdleOptions(loadConfig(projectFolder()));
  warnOfHiddenConfig(config.root);
  return config;
}, wrapWorker);
