import { create } from 'zustand';
import { describeFinding, type Finding } from '@shared/base/findings';
import { clamp } from '@shared/base/math';
import type { ReconstructionOptions } from '@shared/cloud/options';
import type { Selection } from '@shared/inspect/selection';
import type { OpenStream } from '@shared/protocol/session';

export interface Studio {
  stream: OpenStream | undefined;
  frame: number;
  isPlaying: boolean;
  /** The frames a second that playback reaches. */
  frameRate: number | undefined;
  /** Change it with `select`. */
  selection: Selection;
  /** The stages that the scene shows, and that the Inspector therefore explains. */
  reconstruction: ReconstructionOptions;
  findings: Finding[];
  /** The theme in effect, for what is drawn on a canvas. */
  theme: 'dark' | 'light';
}

/** What all panels share. */
export const useStudio = create<Studio>(() => ({
  stream: undefined,
  frame: 0,
  isPlaying: false,
  frameRate: undefined,
  selection: {},
  reconstruction: {},
  findings: [],
  theme: 'dark',
}));

export function setFrame(frame: number): void {
  const count = useStudio.getState().stream?.frameCount ?? 0;
  useStudio.setState({ frame: clamp(Math.round(frame), 0, count - 1) });
}

/** Adds to the findings of this revision, such as those met in decoding a frame. Repeats are dropped. */
export function addFindings(added: readonly Finding[]): void {
  if (added.length === 0) return;
  const { findings } = useStudio.getState();
  const all = new Map([...findings, ...added].map((finding) => [describeFinding(finding), finding]));
  if (all.size > findings.length) useStudio.setState({ findings: [...all.values()] });
}
