// Another system (a vector store, a SQL query, a recommender) chose the documents and keeps their text.
// Limn shows where the words of the question stand in each, from its term vectors, with no search.
// Usage: node main.js FOLDER
import { openIndex } from "limn-search";

/** Stands in for the other system's store. */
const articles = new Map([
  ["kb-1", "Accounts are locked after five failed attempts. To reset a password, open Settings and choose Security."],
  ["kb-2", "Invoices go out on the first of the month. Passwords for PDF invoices are sent by post."],
  ["kb-3", "If you cannot sign in, ask your administrator for a one-time code."],
]);

/** Stands in for its ranking, which may well choose a document that shares no word with the question. */
const retrieve = (_question) => ["kb-1", "kb-3", "kb-2"];

// The text is kept elsewhere, so the index holds no second copy.
const index = openIndex(process.argv[2] ?? "articles.limn", {
  schema: { body: { type: "text", analyzer: "english", stored: false } },
});
await index.import([...articles].map(([id, body]) => ({ id, body })));

const question = "resetting passwords?";
// A `match` query has no syntax, so the question mark is no wildcard.
const query = { type: "match", field: "body", text: question };

for (const id of retrieve(question)) {
  const text = { body: articles.get(id) };
  const { body: [snippet] = [] } = index.highlight(id, query, { fields: ["body"], text, fragmentSize: 55 });
  const offsets = index.matches(id, query, { text }).map(({ start, end }) => `${start}-${end}`);
  console.log(snippet ? `${id} (${offsets.join(", ")}): ${snippet.marked}` : `${id}: no word in common`);
}

index.close();
