export { type Dataset, loadBreastCancer, loadDigits, loadWine } from "./datasets.ts";
