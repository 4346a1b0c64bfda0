import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { createRandom } from "../../lib/core/random.ts";
import { simdKernels } from "../../lib/primitives/simd/instance.ts";
import { plainMap, simdMap } from "../../lib/primitives/solvers/linear_map.ts";
import { assertAllClose } from "../assert.ts";
import { holds } from "../holds.ts";

const shapes = fc.tuple(
  fc.integer({ min: 1, max: 300 }),
  fc.integer({ min: 1, max: 19 }),
  fc.nat(),
);

Deno.test("both linear maps give ml-matrix's products: whole, in batches, and taking turns", () => {
  holds(shapes, 30, ([rows, width, seed]) => {
    const random = createRandom(seed);
    const draw = (count: number) => Float64Array.from({ length: count }, () => random() - 0.3);
    const [first, second] = [draw(rows * width), draw(rows * width)];
    const maps = [
      [first, plainMap(first, width)],
      [first, simdMap(simdKernels()!, first, width)],
      [second, simdMap(simdKernels()!, second, width, 7 * width)],
    ] as const;
    for (const [values, map] of [...maps, ...maps]) {
      const matrix = Matrix.from1DArray(rows, width, values);
      const [vector, weights] = [draw(width), draw(rows)];
      const weighted = matrix.clone().mulColumnVector(Array.from(weights));
      const product = matrix.mmul(Matrix.columnVector(vector)).to1DArray();
      assertAllClose(map.gram(weights), matrix.transpose().mmul(weighted).to1DArray(), 1e-12);
      assertAllClose(map.multiply(vector, new Float64Array(rows)), product, 1e-12);
      assertAllClose(map.sumRows(weights), weighted.sum("column"), 1e-12);
    }
  });
});
