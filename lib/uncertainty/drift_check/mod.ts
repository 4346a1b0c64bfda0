export { checkDrift, type DriftCheck } from "./check_drift.ts";
