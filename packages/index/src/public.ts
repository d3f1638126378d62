export type * from "./reports.ts";
export type * from "./schema/definition.ts";
export { type Directory, fileSystemDirectory, type InputFile, type OutputFile } from "./store/directory.ts";
