/** Of samples as 32-bit floats, since the page holds a recording whole: 13 minutes of seven channels at 48 kHz. */
export const MAX_RECORDING_BYTES: number = 2 ** 30;
