/** Shorthands for the parts of `inspect`'s result. */
import { inspect, type Inspection, type InspectRequest } from "./inspect";

export const sitesOf = (text: string, request: InspectRequest): Inspection["sites"] =>
  inspect(text, request).sites;

export const commentsOf = (text: string, request: InspectRequest): Inspection["overrides"] =>
  inspect(text, request).overrides;
