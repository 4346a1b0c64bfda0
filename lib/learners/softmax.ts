/** Turns logits into probabilities, in place, and returns the logarithm of their normaliser. */
export function softmax(logits: Float64Array): number {
  let largest = -Infinity;
  for (let k = 0; k < logits.length; k++) if (logits[k] > largest) largest = logits[k];
  let total = 0;
  for (let k = 0; k < logits.length; k++) total += logits[k] = Math.exp(logits[k] - largest);
  for (let k = 0; k < logits.length; k++) logits[k] /= total;
  return largest + Math.log(total);
}
