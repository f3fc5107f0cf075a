/** What `ownkey run` has Node load into every process and worker of the command. It is not public. */
import { watchThisProcess } from "../watch/watch";

watchThisProcess();
