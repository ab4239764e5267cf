import { fileURLToPath } from "node:url";
import { measureScript } from "../measure.js";
import { rounded, type Section } from "../section.js";

const PROGRAM = fileURLToPath(new URL("../programs/design-filters.js", import.meta.url));

export const design: Section = {
  description: "the td design with 1025 taps; one run each",
  measure: ({ scale }) => {
    const order = scale < 1 ? 0 : 4;
    const rows = ["phone4", "em32"].map((array) => {
      const { elapsed, megabytes } = measureScript(PROGRAM, [array, String(order)]);
      return [`td, ${array}, order ${order}`, { "time (s)": rounded(elapsed), "peak memory (MB)": rounded(megabytes) }];
    });
    return Object.fromEntries(rows);
  },
};
