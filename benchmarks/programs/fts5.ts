import { join } from "node:path";
import Database from "better-sqlite3";
import { readJsonLines } from "../corpus/json-lines.ts";
import type { Doc } from "../corpus/sources.ts";
import { BOOSTS, INITIALS, type TypedDoc, YEARS } from "../corpus/typed.ts";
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

const IS_TICKED = `initial IN (${INITIALS.map((initial) => `'${initial}'`)})`;
const IS_IN_RANGE = `year BETWEEN ${YEARS.from} AND ${YEARS.to}`;
const commonest = (column: string, condition: string): string =>
  `SELECT * FROM (SELECT ${column}, count(*) AS n FROM found WHERE ${condition} GROUP BY 1 ORDER BY n DESC LIMIT 10)`;

/** One pass over the matches, which keeps those that some facet counts, and scores only the hits. */
const WHERE_AND_FACETS = `
  WITH found AS MATERIALIZED (
    SELECT fields.id, initial, year, stars, ${IS_TICKED} AS ticked, ${IS_IN_RANGE} AS inRange,
      CASE WHEN ${IS_TICKED} AND ${IS_IN_RANGE} THEN bm25(docs) END AS score
    FROM ${MATCHING} AND (${IS_TICKED} OR ${IS_IN_RANGE}))
  SELECT * FROM (SELECT id, score FROM found WHERE ticked AND inRange ORDER BY score LIMIT 10)
  UNION ALL ${commonest("initial", "inRange")}
  UNION ALL ${commonest("year", "ticked")}
  UNION ALL ${commonest("stars", "ticked AND inRange")}`;

/** Beside `min`, SQLite takes a bare column from the row that has the least, which is faster than a window. */
const GROUPED = `
  WITH found AS MATERIALIZED (SELECT fields.id, family, bm25(docs) AS score FROM ${MATCHING}),
    heads AS MATERIALIZED (SELECT id, min(score) AS best, count(*) AS size FROM found GROUP BY family)
  SELECT id, size, (SELECT count(*) FROM heads) FROM heads ORDER BY best LIMIT 10`;

const BOOSTED = `
  SELECT fields.id FROM ${MATCHING}
  ORDER BY bm25(docs) * (1 + ${BOOSTS.weight} * (ln(1 + stars) / ${Math.log(6)}
    + exp((updated - ${BOOSTS.now}) * ${Math.LN2 / BOOSTS.halfLife})))
  LIMIT 10`;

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
    db.exec(`
      CREATE TABLE fields (
        rowid INTEGER PRIMARY KEY, id TEXT, initial TEXT, length INTEGER, year INTEGER,
        family TEXT, stars INTEGER, updated INTEGER)`);
    const insertText = db.prepare(INSERT);
    const insertFields = db.prepare(
      "INSERT INTO fields VALUES (?, @id, @initial, @length, @year, @family, @stars, @updated)",
    );
    for (const { id, title, body, ...fields } of readJsonLines<TypedDoc>(corpusFile)) {
      insertFields.run(insertText.run(id, title, body).lastInsertRowid, { id, ...fields });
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
  return measureTyped(job, {
    "filter and sort": searchBy(SORTED),
    facets: searchBy(FACETS),
    "where and three facets": searchBy(WHERE_AND_FACETS),
    groupBy: searchBy(GROUPED),
    boostBy: searchBy(BOOSTED),
  });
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
