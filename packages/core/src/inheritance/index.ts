import { lazy } from "../lazy";

export type { InheritingLoop } from "./loops";

/** It loads the Babel twin. */
export const loadInheritance = lazy<typeof import("./loops")>("./inheritance/loops");
