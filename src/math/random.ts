export interface Random {
  /** Uniform from 0 up to 1. */
  uniform(): number;
  /** Gaussian with mean 0 and variance 1. */
  normal(): number;
}

/** The same numbers on every machine: a Weyl sequence through the MurmurHash3 finaliser. */
export function createRandom(seed: number): Random {
  let state = scramble(seed ^ 0x5bd1e995);
  const uniform = (): number => {
    state = (state + 0x9e3779b9) | 0;
    return (scramble(state) >>> 0) / 2 ** 32;
  };
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}

function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
