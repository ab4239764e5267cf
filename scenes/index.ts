// The public API of `parambi/scenes`.
export { namedScenes } from "./named-scenes.js";
export type { Scene } from "./scene.js";
export { simulate } from "./simulate.js";
