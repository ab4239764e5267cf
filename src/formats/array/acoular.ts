import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { likelySpelling } from "../../array/spelling.js";
import { InputError } from "../../input-error.js";
import { decodeText, decodeWesternText } from "../text.js";
import { quantityOf } from "./numbers.js";
import type { TypedArray, TypedMicrophone } from "./typed.js";

const ATTRIBUTES = ["name", "x", "y", "z"];
const EXAMPLE = '<pos Name="Point 1" x="0.02" y="0" z="0"/>';

/** Reads Acoular's microphone geometry: `pos` elements in channel order, in metres, under a root of any name. */
export function readAcoular(bytes: Uint8Array, label: string): TypedArray {
  const lenient = decodeWesternText(bytes, label);
  const isWestern = /^\s*<\?xml[^>]{0,40}encoding=.(iso-8859-1|windows-1252)/i.test(lenient);
  const root = rootOf(isWestern ? lenient : decodeText(bytes, label), label);
  const elements = root.children.filter((child) => child instanceof XmlElement);
  const stranger = elements.find(({ name }) => name.toLowerCase() !== "pos");
  if (stranger || elements.length === 0) {
    throw new InputError(
      `${label} has ${stranger ? `an unknown element <${stranger.name}>` : "no microphones"}. An Acoular geometry lists each as ${EXAMPLE}.`,
    );
  }
  return {
    name: root.attributes.name,
    microphones: elements.map((element, index) => microphoneOf(element, `${label}: microphone ${index + 1}`)),
    units: [],
    isFormal: false,
    advice: { length: () => "the positions in metres, as Acoular does", angle: "x, y and z" },
  };
}

function rootOf(text: string, label: string): XmlElement {
  try {
    return parseXml(text.trimStart()).root as XmlElement;
  } catch (error) {
    if (!(error instanceof XmlError || error instanceof RangeError)) throw error;
    const cause = error instanceof XmlError ? error.message.split("\n")[0] : "it is nested too deeply";
    throw new InputError(
      `${label} is not valid XML: ${cause}.\nCheck that the file is complete, with lines like ${EXAMPLE}.`,
    );
  }
}

function microphoneOf({ attributes }: XmlElement, subject: string): TypedMicrophone {
  const coordinates: Record<string, number> = {};
  for (const [written, text] of Object.entries(attributes)) {
    const key = written.toLowerCase();
    if (!ATTRIBUTES.includes(key)) {
      const likely = likelySpelling(key, ATTRIBUTES);
      throw new InputError(
        `${subject} has an unknown attribute "${written}". ${likely ? `Did you mean "${likely}"? ` : ""}Write ${EXAMPLE}.`,
      );
    }
    if (key === "name") continue;
    if (key in coordinates) throw new InputError(`${subject} gives ${key} twice. Keep one.`);
    const quantity = quantityOf(text);
    if (!quantity || quantity.unit) throw new InputError(`${subject} has ${key}="${text}". Write a plain number.`);
    coordinates[key] = quantity.value;
  }
  return coordinates;
}
