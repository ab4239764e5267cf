import type { Preset } from "./preset.js";

/** A-format microphones: four cardioids that point outward. */
export const tetrahedralPresets = {
  tetra4: {
    source: "A regular tetrahedron with a radius of 20 mm.",
    caveat:
      "A generic design with ideal cardioids, not a product. Takes A-format in the order front-left-up, front-right-down, back-left-down, back-right-up.",
    geometry: {
      name: "Tetrahedral cardioids, FLU FRD BLD BRU",
      microphones: [
        { position: [0.011547, 0.011547, 0.011547], pattern: "cardioid" },
        { position: [0.011547, -0.011547, -0.011547], pattern: "cardioid" },
        { position: [-0.011547, 0.011547, -0.011547], pattern: "cardioid" },
        { position: [-0.011547, -0.011547, 0.011547], pattern: "cardioid" },
      ],
    },
  },
  "ambeo-vr": {
    source: "Spatial_Audio_Framework's sensor array presets.",
    caveat:
      "Takes A-format in the order front-left-up, front-right-down, back-left-down, back-right-up, held upright. The cardioids are ideal. The radius is 14 mm here, but 10 mm in micarraylib.",
    geometry: {
      name: "Sennheiser Ambeo VR",
      microphones: [
        { position: [0.00808, 0.00808, 0.00808], pattern: "cardioid" },
        { position: [0.00808, -0.00808, -0.00808], pattern: "cardioid" },
        { position: [-0.00808, 0.00808, -0.00808], pattern: "cardioid" },
        { position: [-0.00808, -0.00808, 0.00808], pattern: "cardioid" },
      ],
    },
  },
  tetramic: {
    source: "BinauralSDM (facebookresearch), create_MicGeometry.m.",
    caveat:
      "Takes A-format in the order front-left-up, front-right-down, back-left-down, back-right-up. The cardioids are ideal, and a unit's calibration file is not applied. The radius is 14.7 mm here, but 20 mm in Spatial_Audio_Framework.",
    geometry: {
      name: "Core Sound TetraMic",
      microphones: [
        { position: [0.0085, 0.0085, 0.0085], pattern: "cardioid" },
        { position: [0.0085, -0.0085, -0.0085], pattern: "cardioid" },
        { position: [-0.0085, 0.0085, -0.0085], pattern: "cardioid" },
        { position: [-0.0085, -0.0085, 0.0085], pattern: "cardioid" },
      ],
    },
  },
  "zoom-h3vr": {
    source: "Spatial_Audio_Framework's sensor array presets.",
    caveat:
      "Takes A-format in the order front-left-up, front-right-down, back-left-down, back-right-up, with the recorder upright. The cardioids are ideal and the body is left out. No second source confirms the 12 mm radius.",
    geometry: {
      name: "Zoom H3-VR (A-format)",
      microphones: [
        { position: [0.00693, 0.00693, 0.00693], pattern: "cardioid" },
        { position: [0.00693, -0.00693, -0.00693], pattern: "cardioid" },
        { position: [-0.00693, 0.00693, -0.00693], pattern: "cardioid" },
        { position: [-0.00693, -0.00693, 0.00693], pattern: "cardioid" },
      ],
    },
  },
} satisfies Record<string, Preset>;
