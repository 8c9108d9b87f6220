export { type DiagramOptions, drawDiagram } from "./diagram/svg.js";
export { type ReportOptions, renderReport } from "./render.js";
