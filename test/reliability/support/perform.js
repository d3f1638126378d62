// Plain JavaScript, since child processes run it too.
import { setTimeout as sleep } from "node:timers/promises";

/** Carries out one step of a script on `holder.index`, which `holder.open` opens where there is none. */
export async function perform(holder, step) {
  holder.index ??= holder.open();
  const { index } = holder;
  if (step.do === "put") index.put(step.note);
  else if (step.do === "delete") index.delete(step.id);
  else if (step.do === "mark") index.setMetadata("mark", step.mark);
  else if (step.do === "import") await index.import(step.notes, { threads: step.threads });
  else if (step.do === "idle") await sleep(3);
  else if (step.do !== "reopen") await index[step.do]();
  else {
    holder.index = undefined;
    index.close();
  }
}
