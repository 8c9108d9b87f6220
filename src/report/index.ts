export { type ReportOptions, renderReport } from "./render.js";
