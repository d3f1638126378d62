export type { CheckReport, IndexStats, Problem, RepairReport } from "./reports.ts";
export type {
  FieldDefinition,
  FieldType,
  SchemaDefinition,
  TermVectorOptions,
  TextFieldOptions,
  ValueFieldOptions,
} from "./schema/definition.ts";
export { type Directory, fileSystemDirectory, type InputFile, type OutputFile } from "./store/directory.ts";
