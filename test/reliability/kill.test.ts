// A real writer, killed at random moments or stopped by the system. `LIMN_KILLS=1000` is the long run.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { checkIndex } from "@limn/limn";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/folders.ts";
import { addForeignFiles, expectForeignFiles, withIndex } from "../support/health.ts";
import { Random, rounds, SEED } from "../support/random.ts";
import { startScript } from "./support/children.ts";
import { expectOneOf, expectRecovery } from "./support/recovery.ts";
import { commits, contentsOf, Ledger, note, SCHEMA, type Step } from "./support/script.ts";

const KILLS = Number(process.env.LIMN_KILLS ?? rounds(30));
/** Then a new index is begun, so that some kills fall on its creation. */
const KILLS_PER_INDEX = 10;

const stepsDone = (stdout: string) => Number(stdout.trim().split("\n").at(-1)) + 1;

function randomScript(random: Random, firstMark: number): Step[] {
  const id = () => `n${random.int(0, 300)}`;
  const extra = () => (random.chance(0.002) ? 1_100_000 : random.chance(0.02) ? 20_000 : 0);
  const change = (): Step =>
    random.chance(0.2) ? { do: "delete", id: id() } : { do: "put", note: note(random, id(), extra()) };
  const ending = (): Step => {
    if (random.chance(0.75)) return { do: "commit" };
    if (random.chance(0.75)) return { do: random.pick(["rollback", "optimize", "reopen", "idle"] as const) };
    return { do: "import", notes: random.list(50, 300, () => note(random, id())), threads: random.pick([0, 0, 2]) };
  };
  return random
    .list(60, 60, (batch): Step[] => [...random.list(1, 6, change), { do: "mark", mark: firstMark + batch }, ending()])
    .flat();
}

test(`every commit that returned survives ${KILLS} kills, and no other is there in part`, {
  timeout: KILLS * 10_000,
}, async () => {
  const random = new Random(SEED);
  const scratch = scratchFolder();
  const interrupted: Record<string, number> = {};
  let ledger = new Ledger();
  for (let kills = 0, run = 0; kills < KILLS; run++) {
    const folder = join(scratch, `index-${Math.floor(kills / KILLS_PER_INDEX)}`);
    const isNew = kills % KILLS_PER_INDEX === 0;
    const steps = randomScript(random, run * 100);
    const options = { schema: SCHEMA, memoryBudget: random.pick([20_000, 1e8]) };
    const { child, printed, ended } = startScript(join(scratch, "script.json"), folder, options, steps);
    // Its first line comes before it opens the index, and its second after.
    await printed(random.chance(0.2) ? 1 : 2);
    await sleep(random.int(0, isNew ? 60 : 400));
    child.kill("SIGKILL");
    const { stdout, stderr, code } = await ended;
    expect(stderr).toBe("");

    const done = stepsDone(stdout);
    const before = ledger.apply(...steps.slice(0, done));
    const after = done < steps.length && commits(steps[done]) ? before.copy().apply(steps[done]) : before;
    const allowed = [before.contents, after.contents];
    if (isNew) {
      withIndex(folder, options, () => {});
      addForeignFiles(folder);
    }
    const found = withIndex(folder, { readonly: true }, contentsOf);
    expectOneOf(found, allowed);
    // Half the time it is left to the next child to clear up, which may be killed as it does.
    if (random.chance(0.5)) await expectRecovery(folder, [found]);
    else expect((await checkIndex(folder)).problems).toEqual([]);
    expectForeignFiles(folder);
    ledger = (found.mark === before.mark ? before : after).apply({ do: "rollback" });

    // A child that finished its script was not killed, and does not count.
    if (code !== null) continue;
    const during = done === 0 ? "open" : (steps[done]?.do ?? "exit");
    interrupted[during] = (interrupted[during] ?? 0) + 1;
    if (++kills % KILLS_PER_INDEX === 0) ledger = new Ledger();
  }
  if (process.env.LIMN_KILLS) console.log("Killed during:", interrupted);
  expect(Object.keys(interrupted).length).toBeGreaterThan(1);
});

test.skipIf(process.platform === "win32").each([100, 400, 1500])(
  "a writer whose files may not pass %i blocks fails with IO_ERROR, and its last commit stands",
  async (blocks) => {
    const random = new Random(SEED + blocks);
    const scratch = scratchFolder();
    const folder = join(scratch, "index");
    withIndex(folder, { schema: SCHEMA }, () => {});
    const steps = random
      .list(100, 100, (mark): Step[] => [
        { do: "put", note: note(random, `n${mark}`, 20_000) },
        { do: "mark", mark },
        { do: "commit" },
      ])
      .flat();
    const limited = ["sh", "-c", `ulimit -f ${blocks} && exec "$@"`, "sh"];
    const { stdout, stderr } = await startScript(join(scratch, "script.json"), folder, {}, steps, limited).ended;
    expect(stderr).toContain("code: 'IO_ERROR'");
    await expectRecovery(folder, [new Ledger().apply(...steps.slice(0, stepsDone(stdout))).contents]);
  },
);
