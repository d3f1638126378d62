import { join } from "node:path";
import Database from "better-sqlite3";
import { readJsonLines } from "../corpus/json-lines.ts";
import type { Doc } from "../corpus/sources.ts";
import { type TypedDoc, YEARS } from "../corpus/typed.ts";
import { DATABASE_FILE, matchExpression, TOP_ROWS, TOP_TEN } from "./fts5-sql.ts";
import { measureCommits, measureQueries, measureTyped, type Search } from "./passes.ts";
import type { BuildJob, BuildReply, Job, PassesReply, QueryJob, Reply } from "./protocol.ts";
import { peakBytes, secondsSince, serve } from "./serve.ts";

const INSERT = "INSERT INTO docs (id, title, body) VALUES (?, ?, ?)";

/** FTS5 gives one snippet a row: this one is about as long as three of the other engines'. */
const PAGE = `
  SELECT docs.id, snippet(docs, 2, '<mark>', '</mark>', '…', 48)
  FROM (${TOP_ROWS}) AS top CROSS JOIN docs ON docs.rowid = top.rowid WHERE docs MATCH @match`;

const MATCHING = "docs CROSS JOIN fields ON fields.rowid = docs.rowid WHERE docs MATCH @match";

const SORTED = `
  SELECT fields.id FROM ${MATCHING} AND year BETWEEN ${YEARS.from} AND ${YEARS.to} ORDER BY length DESC LIMIT 10`;

const FACETS = `
  WITH found AS MATERIALIZED (SELECT initial, year FROM ${MATCHING})
  SELECT * FROM (SELECT initial, count(*) AS n FROM found GROUP BY initial ORDER BY n DESC LIMIT 10)
  UNION ALL
  SELECT * FROM (SELECT year, count(*) AS n FROM found GROUP BY year ORDER BY n DESC LIMIT 10)`;

/** One transaction with no journal and a large buffer of terms, merged into one segment and synced at the end. */
function load(folder: string, fill: (db: Database.Database) => void): BuildReply {
  const start = performance.now();
  const db = new Database(join(folder, DATABASE_FILE));
  db.unsafeMode(true);
  db.exec(`
    PRAGMA journal_mode = OFF;
    PRAGMA synchronous = FULL;
    BEGIN;
    CREATE VIRTUAL TABLE docs USING fts5(id UNINDEXED, title, body, tokenize = 'unicode61 remove_diacritics 0');
    INSERT INTO docs (docs, rank) VALUES ('hashsize', ${128 << 20});`);
  fill(db);
  db.exec("INSERT INTO docs (docs) VALUES ('optimize'); COMMIT");
  db.close();
  return { seconds: secondsSince(start), peakBytes: peakBytes() };
}

function build({ folder, corpusFile }: BuildJob): BuildReply {
  return load(folder, (db) => {
    const insert = db.prepare(INSERT);
    for (const { id, title, body } of readJsonLines<Doc>(corpusFile)) insert.run(id, title, body);
  });
}

function buildTyped({ folder, corpusFile }: BuildJob): BuildReply {
  return load(folder, (db) => {
    db.exec("CREATE TABLE fields (rowid INTEGER PRIMARY KEY, id TEXT, initial TEXT, length INTEGER, year INTEGER)");
    const insertText = db.prepare(INSERT);
    const insertFields = db.prepare("INSERT INTO fields VALUES (?, ?, ?, ?, ?)");
    for (const { id, title, body, initial, length, year } of readJsonLines<TypedDoc>(corpusFile)) {
      insertFields.run(insertText.run(id, title, body).lastInsertRowid, id, initial, length, year);
    }
  });
}

/** Opens the database mapped into memory, and returns what turns SQL into a search. */
function searcher(folder: string): (sql: string) => Search {
  const db = new Database(join(folder, DATABASE_FILE), { readonly: true });
  db.exec(`PRAGMA mmap_size = ${2 ** 31}; PRAGMA temp_store = MEMORY; PRAGMA locking_mode = EXCLUSIVE`);
  return (sql: string): Search => {
    const statement = db.prepare(sql).raw();
    return (query) => statement.all({ match: matchExpression(query) }).length;
  };
}

function query(job: QueryJob): PassesReply {
  const searchBy = searcher(job.folder);
  return measureQueries(job, searchBy(TOP_TEN), searchBy(PAGE));
}

function queryTyped(job: QueryJob): PassesReply {
  const searchBy = searcher(job.folder);
  return measureTyped(job, searchBy(SORTED), searchBy(FACETS));
}

async function commit({ folder, docs }: Job<"commit">): Promise<Reply<"commit">> {
  const db = new Database(join(folder, DATABASE_FILE));
  db.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
  const insert = db.prepare(INSERT);
  const micros = await measureCommits(docs, ({ id, title, body }) => insert.run(id, title, body));
  db.close();
  return { micros };
}

void serve({ build, buildTyped, query, queryTyped, commit });
