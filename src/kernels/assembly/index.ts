export { decompose } from "./eigen";
export { combine, scale, weightedSums } from "./elementwise";
export { analyse, synthesise } from "./fourier";
export { averageBins, gatherBins, gatherDelayed } from "./gather";
export { invert } from "./inverse";
export { blendRows, findMaxima } from "./maps";
export { innerProducts, multiply, multiplyReal } from "./product";
export { scan } from "./scan";
export { steer } from "./steer";
