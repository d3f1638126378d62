/** Uses every subpath, and everything that is loaded late or in a thread. `load` is `import` or `require`. */
module.exports = async function tour(load, folder) {
  const { openIndex, LimnError } = await load("limn-search");
  const { createAnalyzer } = await load("limn-search/analysis");
  const codec = await load("limn-search/codec");
  const { Highlighter, QueryScorer } = await load("limn-search/highlight");
  const { parseQuery } = await load("limn-search/query");
  const storage = await load("limn-search/index");
  const { fileSchema, syncFolder } = await load("limn-search/files");
  const worker = await load("limn-search/worker");

  let threads = 0;
  process.on("worker", () => threads++);
  function* documents() {
    for (let n = 0; n < 30_000; n++) yield { id: `n${n}`, body: `Note ${n} is about nothing at all. `.repeat(6) };
    yield { id: "fox", body: "Foxes & hens" };
  }

  const index = openIndex(folder, { schema: { body: { type: "text", analyzer: "english" } } });
  await index.import(documents(), { threads: 2 });
  const report = {
    importUsedThreads: threads > 0,
    count: index.count("nothing"),
    marked: index.search("fox", { highlight: true }).hits[0].highlights.body[0].marked,
  };
  index.close();

  const background = await worker.openIndex(folder);
  await background.put({ id: "dog", body: "A dog" });
  await background.commit();
  report.fromWorker = (await background.search("dogs")).hits[0].doc;
  report.workerError = await background.highlight("none", "dog").catch((e) => e instanceof LimnError && e.code);
  await background.close();

  const analyzer = createAnalyzer({ charFilters: ["html"], tokenizer: "standard", filters: ["lowercase"] });
  const scorer = new QueryScorer(parseQuery("fox", { fields: ["body"], analyzer }));
  report.fragment = new Highlighter({ scorer }).getBestFragment(analyzer, "A Fox");
  report.french = createAnalyzer("french").tokenStream("maisons").next().term;

  codec.writeTermVectorFiles(`${folder}-vectors`, [[{ field: 0, terms: [{ term: "fox", freq: 2 }] }]]);
  const reader = codec.openTermVectorFiles(`${folder}-vectors`);
  report.vectors = codec.vectorsToJson(reader.document(0));
  reader.close();

  const directory = storage.fileSystemDirectory(folder);
  const reopened = openIndex(folder, { readonly: true, directory });
  report.reopened = reopened.count("dog OR fox");
  reopened.close();

  const { mkdirSync, writeFileSync } = require("node:fs");
  mkdirSync(`${folder}-notes`);
  writeFileSync(`${folder}-notes/tax-return.md`, "---\ntitle: Taxes\n---\nSend **the** form.");
  writeFileSync(`${folder}-notes/letter.eml`, "Subject: Walrus\r\n\r\nIt has come.\r\n");
  const notes = openIndex(`${folder}-notes.limn`, { schema: fileSchema, language: "en" });
  await syncFolder(notes, `${folder}-notes`);
  report.found = ["tax retrun", "walr"].map((text) => notes.find(text).hits[0].doc.title);
  notes.close();
  console.log(JSON.stringify(report));
};
