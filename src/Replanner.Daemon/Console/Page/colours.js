// The colours that the canvases share. Two more hex digits after one give it an opacity.

export const WHITE = "#fff";
export const INK = "#17242e";
export const LABEL = "#3d4d59";
export const SOFT = "#5b6b77";
export const MUTED = "#9aa8b3";
export const DONE = "#0a8f68";
export const DANGER = "#b93815";

/** Given to a mission's vehicles in turn. */
export const VEHICLE_COLOURS = ["#0b6bb0", "#d9730d", "#0a8f68", "#b0479a", "#6a54c8", "#8a6d1b", "#1296a8", "#c2384b"];
