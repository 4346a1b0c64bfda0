import { type Random, randomGamma, randomNormal } from "../../core/random.ts";
import { dot, sum } from "../../core/statistics.ts";
import { logGamma } from "../distributions.ts";
import { polynomial, type Profile } from "./profile.ts";

/** The shape of the bump that a KDE puts on each row. The last four end at one bandwidth. */
export type Kernel = "gaussian" | "exponential" | "tophat" | "epanechnikov" | "linear" | "cosine";

/** cos(πr/2) as a series in r². */
const COSINE = [1];
for (let i = 1; i < 12; i++) {
  COSINE.push(-COSINE[i - 1] * (Math.PI / 2) ** 2 / (2 * i * (2 * i - 1)));
}

/** The bounded kernels, as polynomials in rᵖᵒʷᵉʳ. */
const BOUNDED = {
  tophat: { power: 2, coefficients: [1] },
  epanechnikov: { power: 2, coefficients: [1, -1] },
  linear: { power: 1, coefficients: [1, -1] },
  cosine: { power: 2, coefficients: COSINE },
};

/** A kernel whose peak is 1. */
export function kernelProfile(kernel: Kernel, bandwidth: number): Profile {
  if (kernel === "gaussian") {
    return { kind: "decay", separation: "squared", scale: 0.5 / bandwidth ** 2 };
  }
  if (kernel === "exponential") {
    return { kind: "decay", separation: "euclidean", scale: 1 / bandwidth };
  }
  const { power, coefficients } = BOUNDED[kernel];
  const limit = bandwidth ** power;
  const separation = power === 2 ? "squared" : "euclidean";
  return { kind: "polynomial", separation, scale: 1 / limit, limit, coefficients };
}

/** The logarithm of the height at which a kernel integrates to 1. */
export function logPeak(kernel: Kernel, bandwidth: number, dimensions: number): number {
  const stretch = dimensions * Math.log(bandwidth);
  if (kernel === "gaussian") return -stretch - dimensions / 2 * Math.log(2 * Math.PI);
  const sphere = Math.LN2 + dimensions / 2 * Math.log(Math.PI) - logGamma(dimensions / 2);
  if (kernel === "exponential") return -stretch - sphere - logGamma(dimensions);
  const { power, coefficients } = BOUNDED[kernel];
  const radial = sum(coefficients.map((value, i) => value / (dimensions + power * i)));
  return -stretch - sphere - Math.log(radial);
}

function drawRadius(
  kernel: Exclude<Kernel, "gaussian">,
  dimensions: number,
  random: Random,
): number {
  if (kernel === "exponential") return randomGamma(random, dimensions);
  const { power, coefficients } = BOUNDED[kernel];
  for (;;) {
    const radius = random() ** (1 / dimensions);
    if (random() < polynomial(coefficients, radius ** power)) return radius;
  }
}

/** Fills `offset` with a draw from the kernel of bandwidth 1. */
export function drawOffset(kernel: Kernel, random: Random, offset: Float64Array): void {
  for (let j = 0; j < offset.length; j++) offset[j] = randomNormal(random);
  if (kernel === "gaussian") return;
  const stretch = drawRadius(kernel, offset.length, random) / Math.sqrt(dot(offset, offset) || 1);
  for (let j = 0; j < offset.length; j++) offset[j] *= stretch;
}
