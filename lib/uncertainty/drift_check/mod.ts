export type { DriftCheck } from "./check_drift.ts";
