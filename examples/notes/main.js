// Usage: node main.js FOLDER
import { Notes } from "./notes.js";

const notes = new Notes(process.argv[2] ?? "notes.limn");

function type(typed) {
  console.log(`> ${typed}`);
  const found = notes.find(typed);
  for (const { title, parts } of found) {
    console.log(`  ${title}: ${parts.map(({ text, match }) => (match ? `[${text}]` : text)).join("")}`);
  }
  if (found.length === 0) console.log("  (nothing)");
}

notes.add("bread", "Rye loaf", "Feed the starter, then bake for an hour.");
notes.add("bike", "Bicycle", "The back brake needs new pads.");
notes.add("trip", "Lisbon", "Try the bakery by the tram stop.");

type("bac");
type("baker");
type("tram bak");

notes.edit("bike", { body: "Brakes are done. Oil the chain." });
type("pads");
type("brake cha");

notes.remove("trip");
type("bak");

notes.close();
