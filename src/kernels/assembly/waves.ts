import { imaginary, plusProduct, real, storeComplex, View } from "./view";

/** Adds to `count` channels. It is a constant from 1 to 4, so each call becomes a loop of its own. */
function addChannels(
  count: i32,
  at: i32,
  step: i32,
  gains: i32,
  gainStep: i32,
  first: i32,
  end: i32,
  stride: i32,
): void {
  // Channels past the count are read as the first, and not stored.
  const second = count > 1 ? at + step : at;
  const third = count > 2 ? at + 2 * step : at;
  const fourth = count > 3 ? at + 3 * step : at;
  let re0 = real(at);
  let im0 = imaginary(at);
  let re1 = real(second);
  let im1 = imaginary(second);
  let re2 = real(third);
  let im2 = imaginary(third);
  let re3 = real(fourth);
  let im3 = imaginary(fourth);
  let gain = gains;
  let signal = first;
  do {
    const re = real(signal);
    const im = imaginary(signal);
    let weight = v128.load32_splat(gain);
    re0 = plusProduct(re0, weight, re);
    im0 = plusProduct(im0, weight, im);
    if (count > 1) {
      weight = v128.load32_splat(gain, 4);
      re1 = plusProduct(re1, weight, re);
      im1 = plusProduct(im1, weight, im);
    }
    if (count > 2) {
      weight = v128.load32_splat(gain, 8);
      re2 = plusProduct(re2, weight, re);
      im2 = plusProduct(im2, weight, im);
    }
    if (count > 3) {
      weight = v128.load32_splat(gain, 12);
      re3 = plusProduct(re3, weight, re);
      im3 = plusProduct(im3, weight, im);
    }
    gain += gainStep;
    signal += stride;
  } while (signal < end);
  storeComplex(at, re0, im0);
  if (count > 1) storeComplex(second, re1, im1);
  if (count > 2) storeComplex(third, re2, im2);
  if (count > 3) storeComplex(fourth, re3, im3);
}

/**
 * out[channel] += Σ table[wave][channel] signals[wave], where `tables` holds each group's table's address.
 * With `paired`, even orders take the first half of the signals and odd orders the second, through the same rows.
 */
export function addWaves(out: View, signals: View, tables: i32, paired: bool): void {
  const channels = out.rows;
  const step = out.rowStride;
  const stride = max(signals.rowStride, 1);
  const span = (paired ? signals.rows >> 1 : signals.rows) * stride;
  for (let group = 0; group < signals.groups; group++) {
    let gains = load<i32>(tables + 4 * group);
    let at = out.data + group * out.groupStride;
    for (let order = 0, done = 0; done < channels; order++) {
      const first = signals.data + group * signals.groupStride + (order & 1) * span;
      let left = paired ? 2 * order + 1 : channels;
      done += left;
      for (; left >= 4; left -= 4) {
        addChannels(4, at, step, gains, 4 * channels, first, first + span, stride);
        at += 4 * step;
        gains += 16;
      }
      // A square or an odd number of channels leaves 0, 1 or 3.
      if (left === 3) addChannels(3, at, step, gains, 4 * channels, first, first + span, stride);
      else if (left === 1) addChannels(1, at, step, gains, 4 * channels, first, first + span, stride);
      at += left * step;
      gains += 4 * left;
    }
  }
}
