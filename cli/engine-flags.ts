// V8's flags for Node 20, which has only one optimising compiler, a slow one. Later versions get none.
export const IS_NODE_20: boolean = process.versions.node.startsWith("20.");

/**
 * Left alone, that compiler takes a fifth of a minute's encoding, mostly on code that just calls kernels. So it waits longer
 * and does less. The kernels never recurse, so their loops need not check the stack.
 */
export const ENCODING_FLAGS =
  "--interrupt-budget=400000 --max-inlined-bytecode-size-cumulative=200 --no-turbo-loop-peeling --no-wasm-stack-checks";

/**
 * It would take longer to optimise the HDF5 library than to read a file with it. So that is loaded with a budget that only
 * long loops use up, which is then put back for the kernels.
 */
export const HDF5_FLAGS = { loading: "--wasm-tiering-budget=200000000", usual: "--wasm-tiering-budget=1800000" };
