export type * from "../tree/query.ts";
