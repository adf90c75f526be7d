import { create } from 'zustand';
import type { Finding } from '@shared/base/findings';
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
  /** Set while the selected syntax is of another frame, because the current one has nothing like it. */
  syntaxFrame: number | undefined;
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
  syntaxFrame: undefined,
  reconstruction: {},
  findings: [],
  theme: 'dark',
}));

export function setFrame(frame: number): void {
  const count = useStudio.getState().stream?.frameCount ?? 0;
  useStudio.setState({ frame: clamp(Math.round(frame), 0, count - 1) });
}

/** Equal for a finding of the check and the same one met in decoding, which may know less of its place. */
export const findingKey = ({ rule, message, frame, unit, nal }: Finding): string =>
  `${rule} ${message} ${frame ?? `${unit} ${nal}`}`;

/** The keys that it stands for: the check gives a frame to findings that are met without one. */
export const findingKeys = (finding: Finding): string[] => [finding, { ...finding, frame: undefined }].map(findingKey);

const decodingListeners = new Set<() => void>();
export const onFrameDecoded = (listener: () => void): unknown => decodingListeners.add(listener);

/** Adds to the findings of this revision, by default those of a frame that has been decoded. Repeats are dropped. */
export function addFindings(added: readonly Finding[], isOfDecoding = true): void {
  if (isOfDecoding) for (const listener of decodingListeners) listener();
  if (added.length === 0) return;
  const { findings } = useStudio.getState();
  const known = new Set(findings.flatMap(findingKeys));
  // The check has each failed hash as an error, where a frame only warns of them.
  const isListed = ({ rule, severity, unit, nal }: Finding): boolean =>
    severity === 'warning' &&
    findings.some(
      (other) => other.severity === 'error' && other.rule === rule && other.unit === unit && other.nal === nal,
    );
  const fresh = added.filter((each) => !isListed(each) && !known.has(findingKey(each)) && known.add(findingKey(each)));
  if (fresh.length > 0) useStudio.setState({ findings: [...findings, ...fresh] });
}
