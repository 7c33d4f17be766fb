export { createEvaluator as default } from "../../model/analysis/calibration/problem.js";
