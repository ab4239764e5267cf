import { type Command, InvalidArgumentError } from "commander";

export interface ChannelFlags {
  /** Counted from 1, through all the inputs. */
  readonly channels?: readonly number[];
}

export function addChannelFlag(command: Command): Command {
  return command.option(
    "--channels <list>",
    "which channels hold the microphones, in the array's order, counted from 1: 2-5 or 1,3,2,4",
    parseChannels,
  );
}

/** A range may run downward: 4-1 is 4,3,2,1. */
function parseChannels(text: string): number[] {
  const channels = text.split(",").flatMap((part) => {
    const ends = /^\s*(\d{1,4})\s*(?:[-–]\s*(\d{1,4})\s*)?$/.exec(part);
    if (!ends) throw new InvalidArgumentError("Give numbers and ranges, such as 2-5, 1,3,2,4 or 1-3,6.");
    const [first, last] = [Number(ends[1]), Number(ends[2] ?? ends[1])];
    return Array.from({ length: Math.abs(last - first) + 1 }, (_, step) => first + step * Math.sign(last - first));
  });
  if (channels.includes(0)) throw new InvalidArgumentError("Channels are counted from 1.");
  const repeated = channels.find((channel, index) => channels.indexOf(channel) < index);
  if (repeated) throw new InvalidArgumentError(`Channel ${repeated} is named twice. Name each once.`);
  return channels;
}
