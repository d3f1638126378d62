import type { ErrorCode, LimnError } from "@limn/base";

/** The part of a message that tells a program what to do, and what someone at a shell does instead. */
const REMEDIES: Partial<Record<ErrorCode, readonly [RegExp, string]>> = {
  INDEX_NOT_FOUND: [/give a schema to make one\.$/, 'make one with "limn index".'],
  UNKNOWN_ANALYZER: [/register it each time .*\}\)\./s, "give --analyzers MODULE."],
};

export function messageForShell({ code, message }: LimnError): string {
  const remedy = REMEDIES[code];
  return remedy ? message.replace(...remedy) : message;
}
