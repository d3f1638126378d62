// AssemblyScript, compiled to WebAssembly by scripts/build-kernels.ts. Each function has a twin in
// src/kernels/plain.ts, which says what it does. Both may write up to 7 values past `count`.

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

function fourValues(from: usize, picks: v128, aligner: v128, mask: v128): v128 {
  const aligned = i32x4.mul(i8x16.swizzle(v128.load(from), picks), aligner);
  return i32x4.add(v128.and(i32x4.shr_u(aligned, 7), mask), i32x4.splat(1));
}

/** Eight values take exactly `width` bytes, so the same two shuffles serve every eight. */
export function unpack(packed: usize, width: i32, count: i32, values: usize): void {
  const end = values + <usize>count * 4;
  let from = packed;
  if (width === 32) {
    for (let to = values; to < end; to += 16, from += 16) v128.store(to, i32x4.add(v128.load(from), i32x4.splat(1)));
    return;
  }
  const mask = i32x4.splat((1 << width) - 1);
  const half = width * 4;
  const lowPicks = bytePicks(0, width);
  const lowAligner = aligners(0, width);
  const highPicks = bytePicks(half & 7, width);
  const highAligner = aligners(half & 7, width);
  for (let to = values; to < end; to += 32, from += width) {
    v128.store(to, fourValues(from, lowPicks, lowAligner, mask));
    v128.store(to, fourValues(from + (half >> 3), highPicks, highAligner, mask), 16);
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
