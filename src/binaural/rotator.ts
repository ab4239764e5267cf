// Turns Ambisonic audio against a moving head, one hop at a time.
import { add, subtract, times } from "../kernels/elementwise.js";
import { multiplyReal } from "../kernels/product.js";
import { LANES, type Matrices, type Reals } from "../kernels/view.js";
import type { Floats, Workspace } from "../kernels/workspace.js";
import { channelCountOf } from "../math/harmonics.js";
import { asComplexColumn } from "../signal/matrix-mixer.js";
import { approach, type Head, writeOrientation } from "./head.js";
import { createRotation, type RotationDesign } from "./rotation.js";

/** The time constant with which the scene follows the head. Shorter lags less; longer hides a tracker's steps. */
const FOLLOW_SECONDS = 0.008;

export interface RotatorShape {
  readonly rotation: RotationDesign;
  readonly sampleRate: number;
  /** A multiple of 8. */
  readonly hop: number;
}

/**
 * Each call reads `head`, and gives `input` [channel][hop] as that head hears it, which the next call overwrites.
 * While the head moves, each hop fades from the last rotation to the next. Allocates nothing.
 */
export function createRotator(shape: RotatorShape, head: Head, input: Floats, workspace: Workspace): () => Floats {
  const { sampleRate, hop } = shape;
  const order = shape.rotation.length - 1;
  const output = workspace.floats(channelCountOf(order) * hop);
  const before = workspace.floats(output.length);
  const blocks = Array.from({ length: order + 1 }, (_, n) => workspace.constants(2 * n + 1, 2 * n + 1));
  const [inputs, outputs, befores] = [input, output, before].map((audio) => {
    const whole = asComplexColumn(audio, hop);
    return blocks.map(({ rows }, n) => whole.rowRange(n * n, rows));
  });
  const [newer, older] = [output, before].map((audio) => audio.asRows(hop));
  const fade = workspace.reals(hop).assign((sample) => (sample + 1) / hop);

  const rotation = createRotation(shape.rotation);
  const orientation = new Float64Array(4);
  const target = new Float64Array(4);
  const share = 1 - Math.exp(-hop / (FOLLOW_SECONDS * sampleRate));
  const renew = (): void => {
    const matrices = rotation(orientation);
    for (let n = 0; n <= order; n++) writeConstants(blocks[n], matrices[n]);
  };
  const rotateInto = (parts: readonly Matrices[]): void => {
    for (let n = 0; n <= order; n++) multiplyReal(parts[n], blocks[n], inputs[n]);
  };
  writeOrientation(orientation, head);
  renew();

  return () => {
    writeOrientation(target, head);
    if (!approach(orientation, target, share)) {
      rotateInto(outputs);
      return output;
    }
    rotateInto(befores);
    renew();
    rotateInto(outputs);
    subtract(newer, newer, older);
    times(newer, newer, fade);
    add(newer, newer, older);
    return output;
  };
}

/** `out` is packed, and holds each value once in every lane. */
function writeConstants({ heap, layout }: Reals, values: Float64Array): void {
  const { floats } = heap;
  for (let at = 0; at < LANES * values.length; at++) floats[layout.offset + at] = values[at >> 2];
}
