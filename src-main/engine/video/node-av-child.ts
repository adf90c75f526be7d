import { once } from 'node:events';
import { pictureByteLength, type PictureFormat } from '@shared/video/picture';
import { Child } from './child';
import { fillerOf } from './child-output';
import { decoderFailed, type CodedVideo, type PictureReader } from './decoder';
import type { EncoderSettings } from './encoder-settings';
import { fromIvf, toIvf } from './ivf';
import { decodeWithNodeAv, faultsWithNodeAv } from './node-av-decoder';
import { encodeWithNodeAv } from './node-av-encoder';
import { abilitiesOf, loadNodeAv } from './node-av-library';
import { pipedPictures, type Said } from './piped-pictures';

/** An installed Node and our script, for an Electron in which node-av cannot do the work itself. */
export interface NodeAvChild {
  node: string;
  script: string;
}

type Request =
  | { task: 'decode' | 'faults'; video: Omit<CodedVideo, 'accessUnits'> }
  | { task: 'encode'; format: PictureFormat; settings: EncoderSettings; mp4: string | undefined };

export const childArguments = ({ script }: NodeAvChild, request: Request): string[] => [
  script,
  JSON.stringify(request),
];

const SAYS = 'says ';

export function decodeInChild(child: NodeAvChild, video: CodedVideo): PictureReader {
  const { accessUnits: _, ...rest } = video;
  const understand = (line: string): Said =>
    line.startsWith(SAYS) ? (JSON.parse(line.slice(SAYS.length)) as Said) : {};
  return pipedPictures(child.node, childArguments(child, { task: 'decode', video: rest }), toIvf(video), understand);
}

export async function faultsInChild(child: NodeAvChild, video: CodedVideo): Promise<string[]> {
  const { accessUnits: _, ...rest } = video;
  const args = childArguments(child, { task: 'faults', video: rest });
  const { bytes, failure } = await new Child(child.node, args, toIvf(video)).printed();
  if (failure) throw decoderFailed(failure);
  return JSON.parse(bytes.toString()) as string[];
}

async function print(bytes: Uint8Array): Promise<void> {
  if (!process.stdout.write(bytes)) await once(process.stdout, 'drain');
}

async function printPictures(video: CodedVideo): Promise<void> {
  const reader = decodeWithNodeAv(video);
  for (;;) {
    const bytes = new Uint8Array(pictureByteLength(video.format));
    const picture = await reader.next(bytes);
    console.error(SAYS + JSON.stringify({ picture, complaint: reader.complaint?.() } satisfies Said));
    if (!picture) return;
    await print(bytes);
  }
}

async function* givenPictures(format: PictureFormat): AsyncGenerator<Uint8Array> {
  const fill = fillerOf(process.stdin);
  for (;;) {
    const bytes = new Uint8Array(pictureByteLength(format));
    if ((await fill(bytes)) < bytes.length) return;
    yield bytes;
  }
}

/** The child's side. Without a request it says what the library can do, which shows that it loads. */
export async function runNodeAvChild(text: string | undefined): Promise<void> {
  if (text === undefined) return console.log(JSON.stringify(abilitiesOf(await loadNodeAv())));
  const request = JSON.parse(text) as Request;
  if (request.task === 'encode')
    return print(await encodeWithNodeAv(givenPictures(request.format), request.format, request.settings, request.mp4));
  const video = { ...request.video, accessUnits: fromIvf(process.stdin) };
  return request.task === 'decode' ? printPictures(video) : console.log(JSON.stringify(await faultsWithNodeAv(video)));
}
