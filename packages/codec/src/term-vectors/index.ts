export { type OpenTermVectors, openTermVectorFiles, writeTermVectorFiles } from "./files.ts";
export type { FieldVector, Occurrences, VectorDocument, VectorEntry } from "./format.ts";
export { type TermVectorFiles, VECTOR_OFFSETS, VECTOR_PAYLOADS, VECTOR_POSITIONS } from "./format.ts";
export { type FieldInput, type FieldJson, type TermInput, type TermJson, vectorsToJson } from "./plain-document.ts";
export { TermVectorsReader } from "./reader.ts";
export { TermVectorsWriter } from "./writer.ts";
