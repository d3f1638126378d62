export const TEXT = { type: "text", analyzer: "standard" } as const;
export const SCHEMA = { title: TEXT, body: TEXT } as const;
const ENGLISH = { type: "text", analyzer: "english" } as const;
export const ENGLISH_SCHEMA = { title: ENGLISH, body: ENGLISH } as const;
export const TYPED_SCHEMA = {
  ...SCHEMA,
  initial: "keyword",
  length: "number",
  year: "number",
  family: "keyword",
  stars: "number",
  updated: "date",
} as const;
export const TOP_TEN = { fields: ["body"], select: [] } as const;
