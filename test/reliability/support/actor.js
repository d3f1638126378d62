// A process that holds one index and does what its parent asks, so that tests can mix real processes.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const { openIndex } = await import(pathToFileURL(`${process.env.LIMN_DIST}/limn.js`).href);
process.removeAllListeners("warning");
let index;
let scan;

function commit(puts, deletes = []) {
  for (const id of puts) index.put({ id, body: `oak ${id} ${"and so on ".repeat(id.length % 2 ? 1 : 2000)}` });
  for (const id of deletes) index.delete(id);
  index.commit();
}

const actions = {
  open(folder, options) {
    index = openIndex(folder, options);
  },
  close() {
    const closing = index;
    index = scan = undefined;
    closing?.close();
  },
  commit,
  /** Commits until it is killed, and reports each commit that has returned. */
  async churn(prefix) {
    for (let number = 0; ; number++) {
      commit([`${prefix}-${number}`]);
      await new Promise((resolve) => process.send({ acknowledged: `${prefix}-${number}` }, resolve));
    }
  },
  /** The libraries are loaded by then, since their folder may be closed to that user. */
  becomeNobody: () => process.setuid(65534),
  optimize: () => index.optimize(),
  /** Through the postings and the stored documents. */
  ids: () => index.search("oak", { limit: 100_000 }).hits.map(({ doc }) => doc.id),
  count: () => index.count("oak"),
  startScan() {
    scan?.return();
    scan = index.documents();
  },
  finishScan: () => Array.from(scan, ({ id }) => id),
  // Either of these costs the process its POSIX locks.
  copy: (from, to) => cpSync(from, to, { recursive: true }),
  readFiles: (folder) => readdirSync(folder).map((name) => readFileSync(join(folder, name)).length),
};

process.on("message", async ([name, ...args]) => {
  try {
    process.send({ value: await actions[name](...args) });
  } catch (error) {
    process.send({ error: { code: error.code, message: error.message } });
  }
});
