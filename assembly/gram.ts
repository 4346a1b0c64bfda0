// AssemblyScript: the SIMD half of lib/primitives/solvers/gram.ts.

/**
 * Adds AᵀWA to the lower half of `gram`, eight entries of a row at a time. So its rows are `stride`
 * long, a multiple of 8, and up to seven numbers past the end of A are read and not used.
 */
export function addGram(
  rows: usize,
  width: usize,
  stride: usize,
  matrix: usize,
  weights: usize,
  gram: usize,
): void {
  const rowBytes = 8 * width;
  const weightsEnd = weights + 8 * rows;
  for (let k: usize = 0; k < width; k++) {
    for (let l: usize = 0; l <= k; l += 8) {
      const to = gram + 8 * (k * stride + l);
      let a = v128.load(to), b = v128.load(to, 16), c = v128.load(to, 32), d = v128.load(to, 48);
      let own = matrix + 8 * k, others = matrix + 8 * l;
      for (let at = weights; at < weightsEnd; at += 8, own += rowBytes, others += rowBytes) {
        const factor = f64x2.splat(load<f64>(at) * load<f64>(own));
        a = f64x2.add(a, f64x2.mul(factor, v128.load(others)));
        b = f64x2.add(b, f64x2.mul(factor, v128.load(others, 16)));
        c = f64x2.add(c, f64x2.mul(factor, v128.load(others, 32)));
        d = f64x2.add(d, f64x2.mul(factor, v128.load(others, 48)));
      }
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
      v128.store(to, d, 48);
    }
  }
}
