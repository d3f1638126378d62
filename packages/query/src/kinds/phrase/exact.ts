import { type PositionList, withRoom } from "@limn/index";

const starts = { positions: new Int32Array(0) as Int32Array, count: 0 };

/**
 * Where an exact phrase starts in one document. `offsets` has each slot's place in the phrase. The first slot's
 * positions are narrowed by each of the others, which are not read once none is left, so the rarest should come first.
 * The result is reused by the next call.
 */
export function phraseStarts(
  slots: readonly { positions(): PositionList }[],
  offsets: readonly number[],
): PositionList {
  const lead = slots[0].positions();
  const candidates = withRoom(starts.positions, lead.count);
  let remaining = 0;
  for (let index = 0, previous = -1; index < lead.count; index++) {
    if (lead.positions[index] !== previous) candidates[remaining++] = lead.positions[index] - offsets[0];
    previous = lead.positions[index];
  }
  for (let slot = 1; slot < slots.length && remaining > 0; slot++) {
    const { positions, count } = slots[slot].positions();
    const offset = offsets[slot];
    let kept = 0;
    for (let index = 0, at = 0; index < remaining; index++) {
      const wanted = candidates[index] + offset;
      while (at < count && positions[at] < wanted) at++;
      if (at === count) break;
      if (positions[at] === wanted) candidates[kept++] = candidates[index];
    }
    remaining = kept;
  }
  starts.positions = candidates;
  starts.count = remaining;
  return starts;
}
