// The user's own values, as JSON. Keys are JSON too, so that every string is a valid one.
import { crc32 } from "node:zlib";
import { describeValue, LimnError, messageOf } from "@limn/base";
import { checkedBlob, withChecksum } from "./checksum.ts";
import type { Connection } from "./connection.ts";

/** Changes that await a commit, as JSON by key. Undefined removes. */
export type MetadataChanges = Map<string, string | undefined>;

export function metadataJson(value: unknown): string | undefined {
  let problem = describeValue(value);
  try {
    const json = JSON.stringify(value);
    if (json !== undefined || value === undefined) return json;
  } catch (cause) {
    problem = messageOf(cause);
  }
  throw new LimnError("INVALID_ARGUMENT", `Metadata must be a JSON value, and this is not: ${problem}.`);
}

export function writeMetadata(connection: Connection, changes: MetadataChanges): void {
  for (const [name, json] of changes) {
    const key = JSON.stringify(name);
    if (json === undefined) connection.run("DELETE FROM metadata WHERE key = ?", key);
    else connection.run("REPLACE INTO metadata VALUES (?, ?)", key, withChecksum(Buffer.from(json), crc32(key)));
  }
}

function decode(key: string, data: unknown): unknown {
  return JSON.parse(checkedBlob(data, crc32(key), `the metadata ${key}`).toString());
}

export function readMetadata(connection: Connection, name: string): unknown {
  const key = JSON.stringify(name);
  const data = connection.value("SELECT data FROM metadata WHERE key = ?", key);
  return data === undefined ? undefined : decode(key, data);
}

/** For each entry, a function that reads it or throws. */
export function listMetadata(connection: Connection): (() => [name: string, value: unknown])[] {
  return connection.rows<[unknown, unknown]>("SELECT key, data FROM metadata").map(([key, data]) => () => {
    const value = decode(String(key), data);
    return [JSON.parse(String(key)), value];
  });
}
