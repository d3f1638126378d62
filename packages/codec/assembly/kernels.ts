// AssemblyScript, compiled to WebAssembly by scripts/build-kernels.ts. The interfaces in src/kernels/kernels.ts say
// what each exported function does. Each may write up to 32 bytes past its output.

/** For four values from bit `first` on: the bytes that each one's lane needs. */
function bytePicks(first: i32, width: i32): v128 {
  const firstBytes = i32x4.shr_u(startingBits(first, width), 3);
  return i32x4.add(i32x4.mul(firstBytes, i32x4.splat(0x01010101)), i32x4.splat(0x03020100));
}

/** There is no shift by a different amount in each lane, so lanes are multiplied until all start at bit 7. */
function aligners(first: i32, width: i32): v128 {
  const shifts = v128.and(startingBits(first, width), i32x4.splat(7));
  const powers = i8x16(-128, 64, 32, 16, 8, 4, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0);
  return v128.and(i8x16.swizzle(powers, shifts), i32x4.splat(0xff));
}

function startingBits(first: i32, width: i32): v128 {
  return i32x4.add(i32x4.splat(first), i32x4.mul(i32x4.splat(width), i32x4(0, 1, 2, 3)));
}

function fourValues(from: usize, picks: v128, aligner: v128, mask: v128, biases: v128): v128 {
  const aligned = i32x4.mul(i8x16.swizzle(v128.load(from), picks), aligner);
  return i32x4.add(v128.and(i32x4.shr_u(aligned, 7), mask), biases);
}

/** Eight values take exactly `width` bytes, so the same two shuffles serve every eight. */
export function unpack(packed: usize, width: i32, count: i32, bias: i32, values: usize): void {
  const biases = i32x4.splat(bias);
  const end = values + <usize>count * 4;
  let from = packed;
  if (width === 32) {
    for (let to = values; to < end; to += 16, from += 16) v128.store(to, i32x4.add(v128.load(from), biases));
    return;
  }
  const mask = i32x4.splat((1 << width) - 1);
  const half = width * 4;
  const lowPicks = bytePicks(0, width);
  const lowAligner = aligners(0, width);
  const highPicks = bytePicks(half & 7, width);
  const highAligner = aligners(half & 7, width);
  for (let to = values; to < end; to += 32, from += width) {
    v128.store(to, fourValues(from, lowPicks, lowAligner, mask, biases));
    v128.store(to, fourValues(from + (half >> 3), highPicks, highAligner, mask, biases), 16);
  }
}

/** Two shifted additions sum four lanes, and the last lane carries into the next four. */
export function prefixSum(values: usize, count: i32, base: i32): void {
  const zero = i32x4.splat(0);
  let carry = i32x4.splat(base);
  for (let at = values, end = values + <usize>count * 4; at < end; at += 16) {
    let sums = v128.load(at);
    sums = i32x4.add(sums, i32x4.shuffle(zero, sums, 3, 4, 5, 6));
    sums = i32x4.add(sums, i32x4.shuffle(zero, sums, 2, 3, 4, 5));
    sums = i32x4.add(sums, carry);
    v128.store(at, sums);
    carry = i32x4.shuffle(sums, sums, 3, 3, 3, 3);
  }
}

/** Copies sixteen bytes at a time, so it writes past `length`, and `from` must not be within sixteen before `to`. */
function copyWide(from: usize, to: usize, length: usize): void {
  v128.store(to, v128.load(from));
  for (let done: usize = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
}

/**
 * An LZ4 sequence is a token (two lengths, a half byte each), literals, and a distance back to a match. A length of 15
 * goes on in further bytes, while they are 255. The last sequence ends after its literals.
 */
export function inflate(block: usize, blockLength: usize, plain: usize, size: usize): bool {
  const blockEnd = block + blockLength;
  const plainEnd = plain + size;
  let from = block;
  let to = plain;
  while (from < blockEnd) {
    const token = <usize>load<u8>(from++);
    let length = token >> 4;
    for (let more = length === 15; more && from < blockEnd; from++) {
      length += load<u8>(from);
      more = load<u8>(from) === 255;
    }
    if (from + length > blockEnd || to + length > plainEnd) return false;
    copyWide(from, to, length);
    from += length;
    to += length;
    if (from === blockEnd) return to === plainEnd;

    const distance = <usize>load<u16>(from);
    from += 2;
    length = 4 + (token & 15);
    for (let more = length === 19; more && from < blockEnd; from++) {
      length += load<u8>(from);
      more = load<u8>(from) === 255;
    }
    if (distance === 0 || distance > to - plain || to + length > plainEnd) return false;
    if (distance >= 16) copyWide(to - distance, to, length);
    else for (let at = to; at < to + length; at++) store<u8>(at, load<u8>(at - distance));
    to += length;
  }
  return false;
}
