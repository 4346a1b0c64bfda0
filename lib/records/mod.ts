export type { FlatRecord } from "./estimate_records.ts";
export { toRecords } from "./to_records.ts";
