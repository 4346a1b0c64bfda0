// AssemblyScript: the SIMD half of lib/primitives/kde/lattice_distances.ts. Coordinates are 16-bit
// integers, two to a lane. In integers |x|² + |y|² − 2·x·y is exact, even where a part wraps around.

/** The bytes in a block's row: 32 points. */
const ROW: usize = 128;

function addRoot(total: v128, squares: v128, weights: v128): v128 {
  return f32x4.add(total, f32x4.mul(f32x4.sqrt(f32x4.convert_i32x4_s(squares)), weights));
}

/**
 * Adds to each block's total the weighted distances between its points and the queries. A block has
 * a row for each of `pairs` of coordinates, one of squared norms and one of weights. A query has
 * the same, one number each, with its coordinates times −2.
 */
export function addLatticeDistances(
  pairs: usize,
  blockCount: usize,
  blocks: usize,
  queryCount: usize,
  queries: usize,
  totals: usize,
): void {
  const queriesEnd = queries + 4 * (pairs + 2) * queryCount;
  for (let block: usize = 0; block < blockCount; block++) {
    const points = blocks + block * (pairs + 2) * ROW, norms = points + pairs * ROW;
    let total = f64x2.splat(0);
    for (let at = queries; at < queriesEnd; at += 8) {
      const own = v128.load32_splat(at + 4 * pairs);
      let a = i32x4.add(own, v128.load(norms, 0));
      let b = i32x4.add(own, v128.load(norms, 16));
      let c = i32x4.add(own, v128.load(norms, 32));
      let d = i32x4.add(own, v128.load(norms, 48));
      let e = i32x4.add(own, v128.load(norms, 64));
      let f = i32x4.add(own, v128.load(norms, 80));
      let g = i32x4.add(own, v128.load(norms, 96));
      let h = i32x4.add(own, v128.load(norms, 112));
      for (let row = points; row < norms; row += ROW, at += 4) {
        const x = v128.load32_splat(at);
        a = i32x4.add(a, i32x4.dot_i16x8_s(x, v128.load(row, 0)));
        b = i32x4.add(b, i32x4.dot_i16x8_s(x, v128.load(row, 16)));
        c = i32x4.add(c, i32x4.dot_i16x8_s(x, v128.load(row, 32)));
        d = i32x4.add(d, i32x4.dot_i16x8_s(x, v128.load(row, 48)));
        e = i32x4.add(e, i32x4.dot_i16x8_s(x, v128.load(row, 64)));
        f = i32x4.add(f, i32x4.dot_i16x8_s(x, v128.load(row, 80)));
        g = i32x4.add(g, i32x4.dot_i16x8_s(x, v128.load(row, 96)));
        h = i32x4.add(h, i32x4.dot_i16x8_s(x, v128.load(row, 112)));
      }
      let sum = f32x4.mul(f32x4.sqrt(f32x4.convert_i32x4_s(a)), v128.load(norms, ROW));
      sum = addRoot(sum, b, v128.load(norms, ROW + 16));
      sum = addRoot(sum, c, v128.load(norms, ROW + 32));
      sum = addRoot(sum, d, v128.load(norms, ROW + 48));
      sum = addRoot(sum, e, v128.load(norms, ROW + 64));
      sum = addRoot(sum, f, v128.load(norms, ROW + 80));
      sum = addRoot(sum, g, v128.load(norms, ROW + 96));
      sum = addRoot(sum, h, v128.load(norms, ROW + 112));
      sum = f32x4.mul(sum, v128.load32_splat(at, 4));
      sum = f32x4.add(sum, v128.shuffle<u64>(sum, sum, 1, 0));
      total = f64x2.add(total, f64x2.promote_low_f32x4(sum));
    }
    const to = totals + 8 * block;
    store<f64>(to, load<f64>(to) + f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1));
  }
}
