import { InputError } from "../../input-error.js";
import { anglesOf } from "../../math/direction.js";
import { type SofaFile, withSofa } from "./file.js";
import { sourcesOf } from "./positions.js";

export interface SofaDescription {
  /** Such as "SimpleFreeFieldHRIR". */
  readonly convention: string;
  /** Such as "FIR" or "TF". */
  readonly dataType: string;
  readonly receivers: number;
  /** The number of measurements. A direction that was measured at two distances counts twice. */
  readonly directions: number;
  /** Hertz; for data in time. */
  readonly rate?: number;
  /** For impulse responses. */
  readonly taps?: number;
  /** Hertz; for transfer functions. */
  readonly frequencies?: readonly number[];
  /** Degrees, as the array sees it: azimuth from 0 to 360, and elevation. */
  readonly firstDirection: readonly [azimuth: number, elevation: number];
}

/** Reads no responses, so it also describes files that cannot serve as an array. */
export function describeSofa(bytes: Uint8Array, label = "The file"): Promise<SofaDescription> {
  return withSofa(bytes, label, descriptionOf);
}

export function descriptionOf(file: SofaFile): SofaDescription {
  const dataType = file.text("DataType");
  const data = file.find("Data.IR") ?? file.find("Data.Real") ?? file.find("Data.SOS");
  if (!data) {
    throw new InputError(`${file.label} is HDF5, but holds neither Data.IR nor Data.Real. Export it as a SOFA file.`);
  }
  const [directions, receivers, length] = data.shape;
  if (!(directions > 0 && receivers > 0 && length > 0)) {
    throw new InputError(
      `${file.label}: ${data.name} is ${data.shape.join(" × ")}, but must be measurements × receivers × samples.`,
    );
  }
  const { azimuth, elevation } = anglesOf(sourcesOf(file, 1, directions)[0]);
  const rounded = (value: number): number => Math.round(value * 1e6) / 1e6 + 0;
  return {
    convention: file.text("SOFAConventions"),
    dataType,
    receivers,
    directions,
    ...(data.name === "Data.Real"
      ? { frequencies: Array.from(file.get("N").values(), rounded) }
      : { rate: file.get("Data.SamplingRate").values()[0] }),
    ...(data.name === "Data.IR" && { taps: length }),
    firstDirection: [rounded((rounded(azimuth) + 360) % 360), rounded(elevation)],
  };
}
