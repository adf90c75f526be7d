import type { Finding } from '@shared/base/findings';
import { sumOf } from '@shared/base/math';
import type { VerifiedPictures } from '@shared/protocol/pictures';
import type { SharedPicture } from './shared-picture';

/** Remembers what came of the pictures of each frame that has been decoded. */
export class PictureAudit {
  private readonly frames = new Map<number, Omit<VerifiedPictures, 'frames'>>();

  note(frame: number, pictures: readonly Pick<SharedPicture, 'hash'>[], findings: Finding[]): void {
    const count = (result: string): number => pictures.filter(({ hash }) => hash?.result === result).length;
    const [matched, failed] = [count('match'), count('mismatch')];
    this.frames.set(frame, { hashes: { matched, failed, absent: pictures.length - matched - failed }, findings });
  }

  get summary(): VerifiedPictures {
    const frames = [...this.frames.keys()].sort((a, b) => a - b);
    const results = frames.map((frame) => this.frames.get(frame)!);
    const total = (key: keyof VerifiedPictures['hashes']): number => sumOf(results, ({ hashes }) => hashes[key]);
    return {
      frames,
      hashes: { matched: total('matched'), failed: total('failed'), absent: total('absent') },
      findings: results.flatMap(({ findings }) => findings),
    };
  }
}
