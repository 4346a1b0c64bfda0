export { QuantifyError } from "./lib/core/errors.ts";
export { prevalenceOf } from "./lib/core/labels.ts";
