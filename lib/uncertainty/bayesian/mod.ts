export { type BayesianCC, bayesianCC, type TestAccuracy } from "./bayesian_cc.ts";
export { bayesianEmq } from "./bayesian_emq.ts";
export { bayesianKdey } from "./bayesian_kdey.ts";
export type { BayesianDetails, BayesianOptions, BayesianQuantifier } from "./posterior.ts";
