export { endOfSite } from "./places";
