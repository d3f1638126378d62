export { terminalText } from "./escape.ts";
export type * from "./public-types.ts";
