import { lazy } from "../lazy";

export type { Mender } from "./mender";
export type { Edit } from "./patches";
export type { Circumstances } from "./script";
export type { Plan, Verdict } from "./plan";

/** It loads the Babel twin. */
export const loadMender = lazy<typeof import("./mender")>("./mend/mender");
