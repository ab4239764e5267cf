import { energyAt } from "./elements/sums";
import { imaginary, plusProduct, real, storeComplex, View } from "./view";

/**
 * Adds `count` signals, which stay in the registers, to the channels of every group. It is a constant from 1 to 4, so
 * each call becomes a loop of its own.
 */
function addSignals(count: i32, out: View, signals: View, tables: i32, wave: i32, paired: bool): void {
  const channels = out.rows;
  const step = out.rowStride;
  const stride = signals.rowStride;
  const gainStep = 4 * channels;
  const half = (signals.rows >> 1) * stride;
  let first = signals.data + wave * stride;
  let target = out.data;
  for (let table = tables, end = tables + 4 * signals.groups; table < end; table += 4) {
    const gains = load<i32>(table) + wave * gainStep;
    for (let parity = 0; parity <= i32(paired); parity++) {
      // Signals past the count are read as the first, and not used.
      const one = first + parity * half;
      const two = count > 1 ? one + stride : one;
      const three = count > 2 ? one + 2 * stride : one;
      const four = count > 3 ? one + 3 * stride : one;
      const re0 = real(one);
      const im0 = imaginary(one);
      const re1 = real(two);
      const im1 = imaginary(two);
      const re2 = real(three);
      const im2 = imaginary(three);
      const re3 = real(four);
      const im3 = imaginary(four);
      const any = v128.or(v128.or(v128.or(re0, im0), v128.or(re1, im1)), v128.or(v128.or(re2, im2), v128.or(re3, im3)));
      if (!v128.any_true(any)) continue;
      for (let order = parity; order * order < channels; order += 2) {
        let at = target + order * order * step;
        let gain = gains + 4 * order * order;
        const last = gain + 4 * (paired ? 2 * order + 1 : channels);
        do {
          let weight = v128.load32_splat(gain);
          let re = plusProduct(real(at), weight, re0);
          let im = plusProduct(imaginary(at), weight, im0);
          if (count > 1) {
            weight = v128.load32_splat(gain + gainStep);
            re = plusProduct(re, weight, re1);
            im = plusProduct(im, weight, im1);
          }
          if (count > 2) {
            weight = v128.load32_splat(gain + 2 * gainStep);
            re = plusProduct(re, weight, re2);
            im = plusProduct(im, weight, im2);
          }
          if (count > 3) {
            weight = v128.load32_splat(gain + 3 * gainStep);
            re = plusProduct(re, weight, re3);
            im = plusProduct(im, weight, im3);
          }
          storeComplex(at, re, im);
          at += step;
          gain += 4;
        } while (gain < last);
        if (!paired) break;
      }
    }
    first += signals.groupStride;
    target += out.groupStride;
  }
}

/**
 * out[channel] += Σ table[wave][channel] signals[wave], where `tables` holds each group's table's address.
 * With `paired`, even orders take the first half of the signals and odd orders the second, through the same rows.
 * Signals that are 0 in a whole group cost almost nothing.
 */
export function addWaves(out: View, signals: View, tables: i32, paired: bool): void {
  const waves = paired ? signals.rows >> 1 : signals.rows;
  for (let wave = 0, count = 0; wave < waves; wave += count) {
    const left = waves - wave;
    count = left % 3 === 0 && left % 4 > 0 ? 3 : min(4, left);
    if (count === 4) addSignals(4, out, signals, tables, wave, paired);
    else if (count === 3) addSignals(3, out, signals, tables, wave, paired);
    else if (count === 2) addSignals(2, out, signals, tables, wave, paired);
    else addSignals(1, out, signals, tables, wave, paired);
  }
}

/** out = the highest Σ |channels[row]|² over the rows of one order. A sum that is NaN does not count. */
export function highestOrderEnergy(out: View, channels: View): void {
  const step = channels.rowStride;
  const rows = channels.rows;
  for (let group = 0; group < out.groups; group++) {
    let at = channels.data + group * channels.groupStride;
    let highest = f32x4.splat(0);
    for (let order = 0; order * order < rows; order++) {
      let sum = energyAt(at);
      at += step;
      for (let pairs = order; pairs > 0; pairs--, at += 2 * step) {
        sum = f32x4.add(sum, f32x4.add(energyAt(at), energyAt(at + step)));
      }
      highest = f32x4.pmax(highest, sum);
    }
    v128.store(out.data + group * out.groupStride, highest);
  }
}
