/** What `ownkey verify` has Node load into every process and Worker of the command. It is not public. */
import { gatherEvidence } from "../node/evidence";

gatherEvidence();
