/** `node --import ownkey/register app.js` */
import { runHookScript } from "../node/cache/bytecode";

runHookScript(require);
