import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { z } from 'zod/mini';
import { writeWhole } from '../files/atomic';

const abilities = z.object({
  version: z.string(),
  libavcodec: z.number(),
  decoders: z.array(z.string()),
  encoders: z.array(z.string()),
});

/** What a build of FFmpeg can do, by its own names. */
export interface Abilities {
  version: string;
  /** The version of its codecs, as 1000 × major + minor. A build between releases has no other that can be compared. */
  libavcodec: number;
  decoders: string[];
  encoders: string[];
}

/** The `libavcodec` of some releases. */
export const RELEASES = { '4.0': 58_018, '4.4': 58_134, '5.1': 59_037, '8.0': 62_011 };

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  return path.join(XDG_CACHE_HOME ?? LOCALAPPDATA ?? path.join(os.homedir(), usual), 'v3c-studio');
}

/**
 * Asking a build what it can do takes as long as decoding a small stream, so an answer is kept for as long as the
 * `files` that gave it stay the same. Without a usable cache it is just asked again.
 */
export async function cachedProbe(
  files: readonly string[],
  probe: () => Promise<Abilities | undefined>,
): Promise<Abilities | undefined> {
  const stamps = files.map((file) => {
    const { size, ctimeMs } = statSync(file, { throwIfNoEntry: false }) ?? {};
    return [file, size, ctimeMs];
  });
  const file = path.join(
    cacheFolder(),
    `probe-v2-${createHash('sha256').update(JSON.stringify(stamps)).digest('hex').slice(0, 24)}.json`,
  );
  try {
    return abilities.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    const answer = await probe();
    if (answer) await writeWhole(file, JSON.stringify(answer)).catch(() => {});
    return answer;
  }
}
