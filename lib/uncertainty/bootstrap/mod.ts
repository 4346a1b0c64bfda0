export { bootstrap, type BootstrapOptions, type Bounds } from "./bootstrap.ts";
