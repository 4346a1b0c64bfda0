export { byGroup } from "./by_group.ts";
