import { argmax, argmin } from "../../core/statistics.ts";
import { factorCholesky, solveCholesky } from "./cholesky.ts";

/** Added to the diagonal, relatively: it picks one answer where a singular matrix leaves many. */
const RIDGE = 1e-10;

interface Problem {
  readonly matrix: Float64Array;
  readonly linear: ArrayLike<number>;
  readonly scratch: Float64Array;
}

/** The minimum among points that sum to 1 and are 0 outside `free`; entries may be negative. */
function minimumOnFace({ matrix, linear, scratch }: Problem, free: number[]): number[] {
  const size = linear.length;
  // One entry is 1 less the others. The flattest is chosen, as its terms are subtracted from all.
  const pivot = free[argmin(free.map((k) => matrix[k * size + k]))];
  const others = free.filter((k) => k !== pivot);
  const corner = matrix[pivot * size + pivot];
  const solution = others.map((k, i) => {
    const edge = matrix[k * size + pivot] - corner;
    for (let j = 0; j <= i; j++) {
      const l = others[j];
      scratch[i * others.length + j] = matrix[k * size + l] - matrix[l * size + pivot] - edge;
    }
    return linear[k] - linear[pivot] - edge;
  });
  factorCholesky(scratch, others.length);
  solveCholesky(scratch, solution);
  const point = new Array<number>(size).fill(0);
  point[pivot] = 1;
  others.forEach((k, i) => {
    point[k] = solution[i];
    point[pivot] -= solution[i];
  });
  return point;
}

/** The entry at 0 whose growth would lower the objective fastest; -1 if there is none. */
function mostPromising({ matrix, linear }: Problem, point: number[], free: number[]): number {
  const size = point.length;
  const pull = point.map((_, k) => {
    let total = linear[k];
    for (const l of free) total -= matrix[k * size + l] * point[l];
    return total;
  });
  const level = pull[argmax(point)];
  const best = argmax(pull.map((value, k) => point[k] > 0 ? -Infinity : value));
  const gain = pull[best] - level;
  return point[best] === 0 && gain > 1e-13 * (Math.abs(level) + Math.abs(linear[best])) ? best : -1;
}

/** Walks from `point` to the minimum of its face, dropping each entry that reaches 0 on the way. */
function descend(problem: Problem, point: number[], free: number[]): number[] {
  for (;;) {
    const target = minimumOnFace(problem, free);
    const blocked = free.filter((k) => target[k] < 0);
    if (blocked.length === 0) return target;
    const room = blocked.map((k) => point[k] / (point[k] - target[k]));
    const first = argmin(room);
    point = point.map((value, k) => Math.max(0, value + room[first] * (target[k] - value)));
    point[blocked[first]] = 0;
    free = free.filter((k) => k !== blocked[first]);
  }
}

/**
 * The point of the simplex that minimises ½·xᵀQx − cᵀx, by an active-set method. `gram` is Q, flat,
 * symmetric and positive semi-definite; `given` is c. The ridge pulls towards `near`, or else 0.
 */
export function minimizeQuadratic(
  gram: Float64Array,
  given: ArrayLike<number>,
  near?: readonly number[],
): number[] {
  const size = given.length;
  const linear = near?.map((share, k) => given[k] + RIDGE * gram[k * size + k] * share) ?? given;
  const matrix = gram.slice();
  for (let k = 0; k < size; k++) matrix[k * size + k] *= 1 + RIDGE;
  const problem = { matrix, linear, scratch: new Float64Array(size * size) };
  const support = (point: number[]) => [...point.keys()].filter((k) => point[k] > 0);

  // Dropping all negative entries at once gives nearly the right face in a few solves.
  let point = minimumOnFace(problem, [...Array(size).keys()]);
  while (point.some((value) => value < 0)) point = minimumOnFace(problem, support(point));

  for (let round = 0; round < 10 * size; round++) {
    const free = support(point);
    const entering = mostPromising(problem, point, free);
    if (entering < 0) break;
    point = descend(problem, point, [...free, entering]);
    if (point[entering] === 0) break; // Its promise was round-off.
  }
  return point;
}

/** Whether some change of the shares that keeps their sum leaves xᵀQx flat. */
export function isSingular(gram: Float64Array, size: number): boolean {
  const last = size - 1;
  const reduced = new Float64Array(last * last);
  const at = (k: number, l: number) => gram[k * size + l];
  for (let k = 0; k < last; k++) {
    for (let l = 0; l <= k; l++) {
      reduced[k * last + l] = at(k, l) - at(k, last) - at(l, last) + at(last, last);
    }
  }
  factorCholesky(reduced, last);
  for (let k = 0; k < last; k++) {
    if (!(reduced[k * last + k] ** 2 > RIDGE * (at(k, k) + at(last, last)))) return true;
  }
  return false;
}
