export type { FieldVector, Occurrences, VectorEntry } from "./field-vector.ts";
