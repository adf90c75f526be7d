import { memorySource } from '@shared/base/byte-source';
import { decodeText } from '@shared/base/text';
import { buildFromText } from '@shared/document/build';
import { parseCamera, parseSequence } from '@shared/formats/camera-json';
import { readPly } from '@shared/formats/ply-reader';
import { parsePoseTrace } from '@shared/formats/pose-trace';
import { streamIn } from '../src-main/engine/inputs/open';
import { documentOf, exerciseStream, refusable } from './exercise';
import { Dice, mutateBytes, mutateText } from './mutate';
import { cameraSeeds, containerSeeds, plySeeds, poseSeeds, streamSeeds, type Seed } from './seeds';
import { exerciseHevc, hevcSeeds } from './video';

interface Target {
  name: string;
  /** Of every 100 cases. */
  share: number;
  seeds: Seed[];
  isText?: boolean;
  /** Gives the names of the steps that it went through. */
  run(bytes: Uint8Array, dice: Dice): string[] | void;
}

export interface Case {
  description: string;
  bytes: Uint8Array;
  run(): string[];
}

/** A document that builds is a well-formed stream with wild values, which goes far deeper than damaged bits do. */
function runDocument(bytes: Uint8Array, dice: Dice): string[] | void {
  const built = refusable(() => buildFromText(decodeText(bytes, 'case'), 'case'));
  return built && exerciseStream(built.source, dice, 0.3);
}

function runContainer(bytes: Uint8Array, dice: Dice): string[] | void {
  const opened = refusable(() => streamIn(memorySource(bytes), 'case'));
  return opened && exerciseStream(opened.source, dice, 0);
}

function allTargets(): Target[] {
  const { written, encoded } = streamSeeds();
  const documents = (seeds: Seed[]): Seed[] =>
    seeds.map(({ name, bytes }) => {
      let text: Uint8Array | undefined;
      return {
        name,
        get bytes() {
          return (text ??= new TextEncoder().encode(documentOf(memorySource(bytes))));
        },
      };
    });
  const runStream: Target['run'] = (bytes, dice) => exerciseStream(memorySource(bytes), dice, 0.04);
  const parser = (...parsers: ((bytes: Uint8Array, name: string) => unknown)[]): Pick<Target, 'isText' | 'run'> => ({
    isText: true,
    run: (bytes) => parsers.forEach((parse) => refusable(() => parse(bytes, 'case'))),
  });
  return [
    { name: 'written stream', share: 47, seeds: written, run: runStream },
    { name: 'encoded stream', share: 27, seeds: encoded, run: runStream },
    { name: 'HEVC video', share: 6, seeds: hevcSeeds(), run: exerciseHevc },
    { name: 'written document', share: 6, seeds: documents(written), isText: true, run: runDocument },
    { name: 'encoded document', share: 1, seeds: documents(encoded), isText: true, run: runDocument },
    { name: 'container', share: 4, seeds: containerSeeds(written[0]!), run: runContainer },
    { name: 'PLY', share: 5, seeds: plySeeds(), ...parser(readPly) },
    {
      name: 'camera JSON',
      share: 2,
      seeds: cameraSeeds(written.find(({ name }) => name === 'views')!),
      ...parser(parseCamera, parseSequence),
    },
    { name: 'pose trace', share: 2, seeds: poseSeeds(), ...parser(parsePoseTrace) },
  ];
}

/** Gives the case of a number. It is the same on every run with the same seed streams and choice of inputs. */
export function caseMaker(only = ''): (number: number) => Case {
  const targets = allTargets().filter(({ name }) => name.includes(only));
  if (targets.length === 0) throw new Error(`No kind of input has "${only}" in its name.`);
  const slots = targets.flatMap((target) => Array<Target>(target.share).fill(target));
  return (number) => {
    const dice = new Dice(number);
    const target = slots[number % slots.length]!;
    const seed = dice.pick(target.seeds);
    const bytes = (target.isText && dice.chance(0.8) ? mutateText : mutateBytes)(seed.bytes, dice);
    return {
      description: `${target.name} from ${seed.name}`,
      bytes,
      run: () => [target.name, ...(target.run(bytes, dice) ?? [])],
    };
  };
}
