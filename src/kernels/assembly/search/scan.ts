import { logarithm } from "../elementary";
import { imaginary, plusProduct, productSum, real, View } from "../view";

const LEAST_GAP = memory.data<f32>([1e-7]);

/** How many leading rows of a group hold anything. */
function usedRows(basis: View, first: i32): i32 {
  for (let rows = basis.rows; rows > 0; rows--) {
    for (let column = 0; column < basis.columns; column++) {
      const at = first + (rows - 1) * basis.rowStride + column * basis.columnStride;
      if (v128.any_true(f32x4.ne(productSum(real(at), real(at), imaginary(at), imaginary(at)), f32x4.splat(0)))) {
        return rows;
      }
    }
  }
  return 0;
}

function allOnes(weights: View, first: i32): bool {
  let differs = f32x4.splat(0);
  for (let row = 0; row < weights.rows; row++) {
    differs = v128.or(differs, f32x4.ne(real(first + row * weights.rowStride), f32x4.splat(1)));
  }
  return !v128.any_true(differs);
}

function weightedEnergy(vector: i32, step: i32, weights: View, first: i32): v128 {
  let energy = f32x4.splat(1e-30);
  for (let row = 0; row < weights.rows; row++) {
    const at = vector + row * step;
    const square = productSum(real(at), real(at), imaginary(at), imaginary(at));
    energy = plusProduct(energy, square, real(first + row * weights.rowStride));
  }
  return energy;
}

function scatter(at: i32, stride: i32, power: v128, ceiling: v128, logarithmic: bool): void {
  const value = logarithmic
    ? f32x4.neg(logarithm(f32x4.pmax(v128.load32_splat(LEAST_GAP), f32x4.sub(ceiling, power))))
    : power;
  v128.store32_lane(at, value, 0);
  v128.store32_lane(at + stride, value, 1);
  v128.store32_lane(at + 2 * stride, value, 2);
  v128.store32_lane(at + 3 * stride, value, 3);
}

/**
 * out[bin][direction] = p = ‖basis steering[direction]‖², or −ln(ceiling − p) where the ceiling is above 0.
 * `steering` has one row per direction; `stride` is the bytes from bin to bin in `out`.
 * Unless `weights` is null, or all 1, p is divided by the direction's weighted energy.
 */
export function scan(
  out: i32,
  stride: i32,
  basis: View,
  steering: View,
  directions: i32,
  ceiling: f32,
  weights: View,
): void {
  const top = f32x4.splat(ceiling);
  const sign = f32x4.splat(basis.sign * steering.sign);
  const basisStep = basis.columnStride;
  const steeringStep = steering.columnStride;
  for (let group = 0; group < basis.groups; group++) {
    const first = basis.data + group * basis.groupStride;
    const rows = usedRows(basis, first);
    const weighted = weights.data + group * weights.groupStride;
    const even = changetype<i32>(weights) === 0 || allOnes(weights, weighted);
    for (let direction = 0; direction < directions; direction += 2) {
      const one = steering.data + group * steering.groupStride + direction * steering.rowStride;
      const second = direction + 1 < directions ? steering.rowStride : 0;
      let power0 = f32x4.splat(0);
      let power1 = power0;
      for (let row = 0; row < rows; row++) {
        let left = first + row * basis.rowStride;
        let right = one;
        let rr0 = f32x4.splat(0);
        let ii0 = rr0;
        let ri0 = rr0;
        let ir0 = rr0;
        let rr1 = rr0;
        let ii1 = rr0;
        let ri1 = rr0;
        let ir1 = rr0;
        for (let k = basis.columns; k > 0; k--) {
          const re = real(left);
          const im = imaginary(left);
          let part = real(right);
          rr0 = plusProduct(rr0, part, re);
          ir0 = plusProduct(ir0, part, im);
          part = imaginary(right);
          ri0 = plusProduct(ri0, part, re);
          ii0 = plusProduct(ii0, part, im);
          part = real(right + second);
          rr1 = plusProduct(rr1, part, re);
          ir1 = plusProduct(ir1, part, im);
          part = imaginary(right + second);
          ri1 = plusProduct(ri1, part, re);
          ii1 = plusProduct(ii1, part, im);
          left += basisStep;
          right += steeringStep;
        }
        rr0 = f32x4.sub(rr0, f32x4.mul(ii0, sign));
        ri0 = plusProduct(ri0, ir0, sign);
        rr1 = f32x4.sub(rr1, f32x4.mul(ii1, sign));
        ri1 = plusProduct(ri1, ir1, sign);
        power0 = f32x4.add(power0, productSum(rr0, rr0, ri0, ri0));
        power1 = f32x4.add(power1, productSum(rr1, rr1, ri1, ri1));
      }
      if (!even) {
        power0 = f32x4.div(power0, weightedEnergy(one, steeringStep, weights, weighted));
        power1 = f32x4.div(power1, weightedEnergy(one + second, steeringStep, weights, weighted));
      }
      const at = out + 4 * group * stride + 4 * direction;
      scatter(at, stride, power0, top, ceiling > 0);
      if (direction + 1 < directions) scatter(at + 4, stride, power1, top, ceiling > 0);
    }
  }
}
