export type * from "./reports.ts";
export { type DateSpan, parseDate } from "./schema/dates.ts";
export type * from "./schema/definition.ts";
