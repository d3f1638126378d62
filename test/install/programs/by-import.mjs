import tour from "./tour.cjs";

await tour((name) => import(name), "by-import.limn");
