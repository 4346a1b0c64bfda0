/** Turns logarithms into shares that sum to 1, in place, and returns the logarithm of their sum. */
export function softmax(logs: Float64Array, start: number = 0, end: number = logs.length): number {
  let largest = -Infinity;
  for (let i = start; i < end; i++) if (logs[i] > largest) largest = logs[i];
  let total = 0;
  for (let i = start; i < end; i++) {
    total += logs[i] = logs[i] === largest ? 1 : Math.exp(logs[i] - largest);
  }
  for (let i = start; i < end; i++) logs[i] /= total;
  return largest + Math.log(total);
}
