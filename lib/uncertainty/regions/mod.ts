export {
  type ConfidenceEllipse,
  confidenceEllipse,
  type EllipseOptions,
} from "./confidence_ellipse.ts";
