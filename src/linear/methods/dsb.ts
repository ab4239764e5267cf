import { tabulateResponse } from "../../array/response/response-table.js";
import { createSteering } from "../../array/response/steering.js";
import { addScaled, scale } from "../../kernels/elementwise.js";
import { multiplyReal, rowEnergies } from "../../kernels/product.js";
import { Workspace } from "../../kernels/workspace.js";
import { channelCountOf, harmonicsOf } from "../../math/harmonics.js";
import { checkHalfSpace, designSideOf, directionsFor, type Sided } from "../design-directions.js";
import type { LinearEncoder } from "../linear-encoder.js";
import { regularisationOf } from "../solvers/regularisation.js";
import { tapCountOf, windowedFiltersOf } from "../windowed-filters.js";

const BEAM_COUNT = 160;

export type DsbSettings = Sided;

/**
 * Delay-and-sum beams, each encoded as a source at its direction (Qiao et al., section V-B): E = mean(y aᴴ / aᴴa).
 * For omnidirectional microphones in free air aᴴ / aᴴa is the plain delays over their number, and W has unit gain in
 * the bass. On other arrays it also weights each microphone by how well it hears the direction.
 */
export function dsb(settings: DsbSettings = {}): LinearEncoder {
  checkHalfSpace(settings);
  // Bounds the beam toward a direction in which every microphone is deaf.
  const regularisation = regularisationOf({});

  return {
    name: "dsb",
    design(target) {
      const { array, sampleRate, order } = target;
      const workspace = new Workspace();
      const taps = tapCountOf(target);
      const steering = createSteering(tabulateResponse(array, sampleRate / taps, taps / 2 + 1), workspace);
      const side = designSideOf(array, settings);
      const directions = directionsFor(array, settings, side.halfSpace === undefined ? BEAM_COUNT : 2 * BEAM_COUNT);

      const { bins, microphoneCount } = steering;
      const encoder = workspace.matrices(bins, channelCountOf(order), microphoneCount);
      const encoded = workspace.matricesLike(encoder);
      const beam = workspace.matrices(bins, microphoneCount);
      const gain = workspace.reals(bins);
      const panning = workspace.constants(encoder.rows, 1);
      for (const [index, harmonics] of harmonicsOf(order, directions).entries()) {
        steering.write(beam, 0, directions[index]);
        rowEnergies(gain, beam.transposed);
        gain.assign((bin) => 1 / (gain.get(bin) + regularisation));
        scale(beam, beam, gain);
        panning.assign((_bin, channel) => harmonics[channel]);
        multiplyReal(encoded, panning, beam.transposed);
        addScaled(encoder, encoded.adjoint.transposed, 1 / directions.length);
      }
      return windowedFiltersOf(encoder, sampleRate, workspace);
    },
  };
}
