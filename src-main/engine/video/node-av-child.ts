import { once } from 'node:events';
import { pictureByteLength } from '@shared/video/picture';
import type { CodedVideo, PictureReader } from './decoder';
import { decodeWithNodeAv } from './node-av-decoder';
import { abilitiesOf, loadNodeAv } from './node-av-library';
import { pipedPictures } from './piped-pictures';

/** Access units cross the pipe each behind a length of this many bytes. */
const LENGTH_BYTES = 4;

async function* withLengths(accessUnits: CodedVideo['accessUnits']): AsyncGenerator<Uint8Array> {
  for await (const bytes of accessUnits) {
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32BE(bytes.length);
    yield Buffer.concat([length, bytes]);
  }
}

async function* withoutLengths(chunks: AsyncIterable<Buffer>): AsyncGenerator<Uint8Array> {
  let held = Buffer.alloc(0);
  for await (const chunk of chunks) {
    held = Buffer.concat([held, chunk]);
    while (held.length >= LENGTH_BYTES && held.length >= LENGTH_BYTES + held.readUInt32BE()) {
      const end = LENGTH_BYTES + held.readUInt32BE();
      yield held.subarray(LENGTH_BYTES, end);
      held = held.subarray(end);
    }
  }
}

/** Decodes under another runtime, for an Electron that cannot load node-av itself. */
export function decodeInChild(node: string, script: string, { codec, format, accessUnits }: CodedVideo): PictureReader {
  return pipedPictures(node, [script, JSON.stringify({ codec, format })], withLengths(accessUnits));
}

/** The child's side. Without a request it says what the library can do, which shows that it loads. */
export async function runNodeAvChild(request: string | undefined): Promise<void> {
  if (request === undefined) return console.log(JSON.stringify(abilitiesOf(await loadNodeAv())));
  const { codec, format } = JSON.parse(request) as Omit<CodedVideo, 'accessUnits'>;
  const reader = decodeWithNodeAv({ codec, format, accessUnits: withoutLengths(process.stdin) });
  for (;;) {
    const picture = new Uint8Array(pictureByteLength(format));
    if (!(await reader.next(picture))) return;
    if (reader.complaint()) console.error(reader.complaint());
    if (!process.stdout.write(picture)) await once(process.stdout, 'drain');
  }
}
