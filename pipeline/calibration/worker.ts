export { createEvaluator as default } from "../../model/calibration/problem.js";
