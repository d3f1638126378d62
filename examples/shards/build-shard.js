// Indexes the JSON Lines on standard input as one shard.
// Usage: node build-shard.js FOLDER < part.jsonl
import { createInterface } from "node:readline";
import { openIndex } from "limn-search";

async function* documents() {
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    if (line.trim()) yield JSON.parse(line);
  }
}

// Shards can be joined only if their fields agree.
const index = openIndex(process.argv[2], { schema: { title: "text", body: "text" } });
// GNU parallel already runs one job for each core.
await index.import(documents(), { threads: 0 });
index.close();
