export { decompose } from "./eigen";
export { combine, scale, weightedSums } from "./elementwise";
export { analyse, synthesise } from "./fourier";
export { gatherBins, gatherDelayed } from "./gather";
export { invert } from "./inverse";
export { innerProducts, multiply, multiplyReal } from "./product";
export { blendRows, scan } from "./scan";
export { steer } from "./steer";
