// The public API of `parambi/scenes`.
export * as metrics from "./metrics/index.js";
export { namedScenes } from "./named-scenes.js";
export type { Scene } from "./scene.js";
export { simulate } from "./simulate.js";
