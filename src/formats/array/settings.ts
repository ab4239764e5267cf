import { nearSpelling } from "../../array/spelling.js";
import { InputError } from "../../input-error.js";
import { quantityOf } from "./numbers.js";
import type { Row } from "./rows.js";
import type { TypedArray } from "./typed.js";
import { type StatedUnit, statedLength } from "./units.js";

const KEYS = ["sphere radius", "half space", "units"] as const;
const LONGEST_KEY = 20;

export interface Setting {
  readonly key: (typeof KEYS)[number];
  readonly value: string;
  readonly place: string;
}

/** Reads a line such as `# sphere radius: 42 mm` or `halfSpace,upper`. Any other line is undefined. */
export function settingOf({ cells, place }: Row, label: string): Setting | undefined {
  const line = cells.join("\t");
  const exact =
    /^(sphere[\s_-]?radius|half[\s_-]?space|units?)\s*(?:[([](\w+)[)\]]\s*)?(?:[:=\t]|\s(?=\d|\S+$))\s*(.*)$/i;
  const [, word, unit = "", value] = exact.exec(line) ?? [];
  if (word !== undefined) {
    const key = KEYS.find((each) => each[0] === word[0].toLowerCase()) ?? "units";
    // The delimiter may have cut a decimal comma.
    return { key, value: `${value.replace(/(?<=\d)\t(?=\d)/, ",")} ${unit}`.replace(/\s+/g, " ").trim(), place };
  }
  if (/^sphere[\s_-]?(diam|size)[^:=\t]*[:=\t]/i.test(line)) {
    throw new InputError(`${label}, ${place}: give the sphere by its radius, as in "sphere radius: 42 mm".`);
  }
  const written = (/[:=]/.test(line) ? line.split(/[:=]/)[0] : cells[0])
    .replace(/[([].*/, "")
    .replace(/\s+/g, " ")
    .trim();
  const hasValue = /[:=\t]/.test(line) && written.length <= LONGEST_KEY;
  const likely = hasValue ? nearSpelling(written, /[:=]/.test(line) ? KEYS : KEYS.slice(0, 2)) : undefined;
  if (likely) throw new InputError(`${label}, ${place}: unknown setting "${written}". Did you mean "${likely}"?`);
  return undefined;
}

export function fieldsOf(
  settings: readonly Setting[],
  label: string,
): Pick<TypedArray, "sphereRadius" | "sphereUnit" | "halfSpace" | "units"> {
  const [sphere, half, units] = KEYS.map((key) => {
    const [first, second] = settings.filter((setting) => setting.key === key);
    if (second) throw new InputError(`${label}, ${second.place}: "${key}" is given twice. Keep one.`);
    return first as Setting | undefined;
  });
  const radius = sphere && quantityOf(sphere.value);
  if (sphere && !radius) {
    throw new InputError(`${label}, ${sphere.place}: "${sphere.value}" is no length. Write "sphere radius: 42 mm".`);
  }
  return {
    sphereRadius: radius?.value,
    sphereUnit: radius?.unit && statedLength(radius.unit, "the sphere radius", label).unit,
    halfSpace: half?.value.toLowerCase(),
    units: units ? [statedLength(units.value, units.place, label)] : [],
  };
}

/** From titles such as "Positions (cm)" or "All lengths in mm". */
export function unitsInTitles(rows: readonly Row[], label: string): StatedUnit[] {
  return rows.flatMap(({ cells, place }) => {
    const title =
      /\b(?:positions?|coordinates|lengths|values|geometry|units)\b\D*(?:[([]|\bin )([cm]m|(?:centi|milli)met\w+|inches)\b/i;
    const word = title.exec(cells.join(" "))?.[1];
    return word === undefined ? [] : [statedLength(word, place, label)];
  });
}
