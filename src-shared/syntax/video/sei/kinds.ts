import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import type { Codec } from '../../../stream/video-types';
import { decoded_picture_hash } from './general';

export interface SeiKind {
  name: string;
  title: string;
  table?: (s: Coder, context: { codec: Codec; sps?: SyntaxValues | undefined }) => void;
  runsToEnd?: boolean;
  altersSamples?: boolean;
}

export const PICTURE_HASH = 132;

export const seiKind = (codec: Codec, type: number): SeiKind | undefined =>
  type === PICTURE_HASH && codec !== 'avc'
    ? { name: 'decoded_picture_hash', title: 'decoded picture hash', table: decoded_picture_hash }
    : undefined;
