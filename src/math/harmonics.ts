import type { Vector } from "./direction.js";

export function channelCountOf(order: number): number {
  return (order + 1) ** 2;
}

/** The order n of an ACN channel. */
export function orderOfChannel(channel: number): number {
  return Math.floor(Math.sqrt(channel));
}

/** The factor that takes an ACN channel from N3D to SN3D. */
export function n3dToSn3d(channel: number): number {
  return 1 / Math.sqrt(2 * orderOfChannel(channel) + 1);
}

/** Writes the harmonics of a unit vector into `out[channel]`. Allocates nothing. */
export type HarmonicsWriter = (out: Float32Array | Float64Array, direction: ArrayLike<number>) => void;

/** Real harmonics: ACN, N3D, no Condon-Shortley phase, so channel 0 is 1. By the normalised Legendre recurrence. */
export function createHarmonicsWriter(order: number): HarmonicsWriter {
  const fromLast = new Float64Array(channelCountOf(order + 1));
  const fromSecondLast = new Float64Array(fromLast.length);
  const sectoral = new Float64Array(order + 1);
  for (let m = 0; m <= order; m++) {
    sectoral[m] = m === 0 ? 1 : sectoral[m - 1] * Math.sqrt(m === 1 ? 3 : (2 * m + 1) / (2 * m));
    for (let n = m + 1; n <= order; n++) {
      const span = n * n - m * m;
      fromLast[n * n + n + m] = Math.sqrt((4 * n * n - 1) / span);
      fromSecondLast[n * n + n + m] = Math.sqrt(((2 * n + 1) * ((n - 1) ** 2 - m * m)) / (Math.abs(2 * n - 3) * span));
    }
  }
  return (out, direction) => {
    const x = direction[0];
    const y = direction[1];
    const z = direction[2];
    // (x + jy)^m carries both the azimuth terms and the Legendre function's power of cos(elevation).
    let cosine = 1;
    let sine = 0;
    for (let m = 0; m <= order; m++) {
      let legendre = sectoral[m];
      let previous = 0;
      for (let n = m; n <= order; n++) {
        out[n * n + n - m] = legendre * sine;
        out[n * n + n + m] = legendre * cosine;
        const above = (n + 1) * (n + 2) + m;
        const next = fromLast[above] * z * legendre - fromSecondLast[above] * previous;
        previous = legendre;
        legendre = next;
      }
      const turned = cosine * x - sine * y;
      sine = sine * x + cosine * y;
      cosine = turned;
    }
  };
}

/** N3D harmonics as [direction][channel]. */
export function harmonicsOf(order: number, directions: readonly Vector[]): Float64Array[] {
  const write = createHarmonicsWriter(order);
  return directions.map((direction) => {
    const row = new Float64Array(channelCountOf(order));
    write(row, direction);
    return row;
  });
}
