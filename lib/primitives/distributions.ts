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

/** What Stirling's formula leaves out of ln Γ(x), for x of at least 15. */
function stirlingRemainder(x: number): number {
  const inverse = 1 / (x * x);
  const tail = 1 / 1260 - inverse * (1 / 1680 - inverse / 1188);
  return (1 / 12 - inverse * (1 / 360 - inverse * tail)) / x;
}

/** The logarithm of the gamma function, for x above 0. */
export function logGamma(x: number): number {
  let product = 1;
  for (; x < 15; x++) product *= x;
  const stirling = (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2;
  return stirling + stirlingRemainder(x) - Math.log(product);
}

/** ln B(a, b). For a large argument, two nearly equal values of ln Γ are cancelled by hand. */
function logBeta(a: number, b: number): number {
  const [small, large] = a < b ? [a, b] : [b, a];
  if (large < 15) return logGamma(a) + logGamma(b) - logGamma(a + b);
  return logGamma(small) + small * (1 - Math.log(a + b)) -
    (large - 0.5) * Math.log1p(small / large) +
    stirlingRemainder(large) - stirlingRemainder(a + b);
}

const TINY = 1e-300;

/** b₀ + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method. */
function continuedFraction(a: (i: number) => number, b: (i: number) => number): number {
  let value = b(0) || TINY;
  for (let i = 1, upper = value, lower = 0, factor = 0; Math.abs(factor - 1) > 1e-15; i++) {
    const [numerator, denominator] = [a(i), b(i)];
    lower = 1 / (denominator + numerator * lower || TINY);
    upper = denominator + numerator / upper || TINY;
    value *= factor = upper * lower;
  }
  return value;
}

/** The chances that a Beta(a, b) draw falls below and above the point of the given log-odds. */
function betaTails(logOdds: number, a: number, b: number): [number, number] {
  const [logX, logRest] = [-Math.log1p(Math.exp(-logOdds)), -Math.log1p(Math.exp(logOdds))];
  // The continued fraction converges quickly on the near side of the mean.
  const flipped = logOdds > Math.log((a + 1) / (b + 1));
  const [x, p, q] = flipped ? [Math.exp(logRest), b, a] : [Math.exp(logX), a, b];
  const fraction = continuedFraction((i) => {
    const m = i >> 1;
    return x * (i % 2 ? -(p + m) * (p + q + m) : m * (q - m)) / ((p + i - 1) * (p + i));
  }, () => 1);
  const near = Math.exp(a * logX + b * logRest - logBeta(a, b)) / (p * fraction);
  return flipped ? [1 - near, near] : [near, 1 - near];
}

/** The chances that a gamma draw of unit scale falls below and above x. */
function gammaTails(x: number, shape: number): [number, number] {
  if (x === Infinity) return [1, 0];
  const front = Math.exp(shape * Math.log(x) - x - logGamma(shape));
  if (x > shape + 1) {
    const above = front / continuedFraction((i) => i * (shape - i), (i) => x + 2 * i + 1 - shape);
    return [1 - above, above];
  }
  let series = 0;
  for (let i = 1, term = 1 / shape; term > 1e-17 * series; term *= x / (shape + i++)) {
    series += term;
  }
  return [front * series, 1 - front * series];
}

/** The logarithms of the positive doubles lie within this of 0. */
const LOG_RANGE = 700;

/**
 * Where a distribution on a logarithmic scale reaches `chance`, from its two tails and its log
 * density. Newton's method runs on the smaller tail's logarithm, kept in a bracket by bisection.
 */
function invert(
  chance: number,
  start: number,
  tails: (at: number) => [number, number],
  logDensity: (at: number) => number,
): number {
  const [side, wanted, sign] = chance < 0.5 ? [0, chance, 1] : [1, 1 - chance, -1];
  let [at, low, high] = [start, -LOG_RANGE, LOG_RANGE];
  while (high - low > 1e-12) {
    const logTail = Math.log(tails(at)[side]);
    const excess = sign * (logTail - Math.log(wanted));
    const step = excess * Math.exp(logTail - logDensity(at));
    if (Math.abs(step) < 1e-9) return at - step;
    if (excess > 0) high = at;
    else low = at;
    at = at - step > low && at - step < high ? at - step : (low + high) / 2;
  }
  return at;
}

function betaLogOdds(chance: number, a: number, b: number): number {
  const normalizer = logBeta(a, b);
  return invert(
    chance,
    Math.log(a / b),
    (at) => betaTails(at, a, b),
    (at) => -a * Math.log1p(Math.exp(-at)) - b * Math.log1p(Math.exp(at)) - normalizer,
  );
}

/** The value that a Beta(a, b) draw falls below with the given chance, above 0 and below 1. */
export function betaQuantile(chance: number, a: number, b: number): number {
  return 1 / (1 + Math.exp(-betaLogOdds(chance, a, b)));
}

/**
 * The value that a draw of Student's t falls below with the given chance, above 0 and below 1.
 * The degrees of freedom are above 0, and may be fractional or infinite.
 */
export function studentQuantile(chance: number, degrees: number): number {
  if (chance === 0.5) return 0;
  if (degrees > 1e6) {
    // The first term of the Cornish-Fisher expansion.
    const z = normalQuantile(chance);
    return z + (z ** 3 + z) / (4 * degrees);
  }
  // degrees / t² is the odds of a Beta(degrees / 2, 1/2) draw.
  const logOdds = betaLogOdds(2 * Math.min(chance, 1 - chance), degrees / 2, 0.5);
  return Math.sign(chance - 0.5) * Math.sqrt(degrees) * Math.exp(-logOdds / 2);
}

/** The chance that a sum of `degrees` squared standard normal draws exceeds `statistic`. */
export function chiSquaredTail(statistic: number, degrees: number): number {
  if (statistic <= 0) return 1;
  return degrees > 0 ? gammaTails(statistic / 2, degrees / 2)[1] : 0;
}

/**
 * The value that a chi-squared draw falls below with the given chance, above 0 and below 1. The
 * degrees of freedom are above 0, and may be fractional.
 */
export function chiSquaredQuantile(chance: number, degrees: number): number {
  const shape = degrees / 2;
  const logHalf = invert(
    chance,
    Math.log(shape),
    (at) => gammaTails(Math.exp(at), shape),
    (at) => shape * at - Math.exp(at) - logGamma(shape),
  );
  return 2 * Math.exp(logHalf);
}
