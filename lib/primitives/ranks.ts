/**
 * For each value, how many of the ascending `sorted` ones are below it. Four binary searches go at
 * once and without branches, which is several times as fast as sorting the values.
 */
export function ranksAmong(sorted: Float64Array, values: Float64Array): Int32Array {
  const ranks = new Int32Array(values.length + 3);
  const last = values.length - 1;
  for (let i = 0; i <= last; i += 4) {
    const w = values[i], x = values[Math.min(i + 1, last)];
    const y = values[Math.min(i + 2, last)], z = values[Math.min(i + 3, last)];
    let a = 0, b = 0, c = 0, d = 0;
    for (let left = sorted.length; left > 1;) {
      const half = left >> 1;
      a += half & -Number(sorted[a + half] < w);
      b += half & -Number(sorted[b + half] < x);
      c += half & -Number(sorted[c + half] < y);
      d += half & -Number(sorted[d + half] < z);
      left -= half;
    }
    ranks[i] = a + Number(sorted[a] < w);
    ranks[i + 1] = b + Number(sorted[b] < x);
    ranks[i + 2] = c + Number(sorted[c] < y);
    ranks[i + 3] = d + Number(sorted[d] < z);
  }
  return ranks.subarray(0, values.length);
}
