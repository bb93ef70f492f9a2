export { soleParameter } from "./interpreter/assignments.js";
export { isNoOp } from "./interpreter/branches.js";
export { stageIndex } from "./interpreter/entries.js";
export { operandsOf } from "./interpreter/expansion.js";
