/** The standard normal density. */
function normalDensity(z: number): number {
  return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
}

/** The chance that a standard normal draw exceeds z, with about 13 digits however small it is. */
export function normalTail(z: number): number {
  if (z < 0) return 1 - normalTail(-z);
  if (z > 2) {
    // Laplace's continued fraction.
    let denominator = z;
    for (let i = 100; i > 0; i--) denominator = z + i / denominator;
    return normalDensity(z) / denominator;
  }
  let series = 0;
  for (let i = 1, term = z; term > 1e-17 * series; i++, term *= z * z / (2 * i - 1)) series += term;
  return 0.5 - normalDensity(z) * series;
}

/** The value that a standard normal draw falls below with the given chance, above 0 and below 1. */
export function normalQuantile(chance: number): number {
  if (chance < 0.5) return -upperQuantile(chance);
  return upperQuantile(1 - chance);
}

/** Newton's method on the tail's logarithm, which is concave, so the steps cannot go astray. */
function upperQuantile(tail: number): number {
  let z = Math.sqrt(-2 * Math.log(2 * tail));
  for (let step = Infinity; Math.abs(step) > 1e-7; z += step) {
    const beyond = normalTail(z);
    step = Math.log(beyond / tail) * beyond / normalDensity(z);
  }
  return z;
}

/** The chance that a sum of `degrees` squared standard normal draws exceeds `statistic`. */
export function chiSquaredTail(statistic: number, degrees: number): number {
  if (statistic <= 0) return 1;
  const half = statistic / 2;
  const odd = degrees % 2 === 1;
  // Each two degrees add one term; they are kept as logarithms, as the first ones can underflow.
  let tail = odd ? 2 * normalTail(Math.sqrt(statistic)) : 0;
  let logTerm = odd ? Math.log(2 * Math.sqrt(half / Math.PI)) - half : -half;
  for (let power = odd ? 0.5 : 0; power < degrees / 2; power++) {
    tail += Math.exp(logTerm);
    logTerm += Math.log(half / (power + 1));
  }
  return Math.min(tail, 1);
}
