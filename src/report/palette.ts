// Figures carry their colours and font as attributes, so that an exported SVG needs no style sheet.
export const INK = "#1b2733";
export const MUTED = "#566473";
export const WIRE = "#66768a";
export const RULE = "#c5cfda";
export const BLUE = "#14669b";
export const ORANGE = "#c2501a";
/** For lines that are compared in one chart. */
export const LINE_COLOURS = [BLUE, "#1d8a5f", "#8a4fb0", "#a37b00", INK, "#3aa6c9"];
/** Marks what stands in several places of a diagram. */
export const SHARED = "#6b3fa0";
export const PLAIN_FILL = "#f3f6f9";
export const FONT =
  '-apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, "Liberation Sans", Arial, sans-serif';

/** From little criticality to much. Dark text can be read on each, and they stay in order when printed in grey. */
export const SHADES = [
  { below: 0.01, fill: "#ffffff", label: "< 1%" },
  { below: 0.05, fill: "#fff3d6", label: "1–5%" },
  { below: 0.2, fill: "#fedca0", label: "5–20%" },
  { below: 0.5, fill: "#fbb977", label: "20–50%" },
  { below: Infinity, fill: "#f29267", label: "≥ 50%" },
] as const;
