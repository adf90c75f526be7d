import '../inspector/inspector.css';
import './track.css';
import { Route } from 'lucide-react';
import { useState, type MouseEvent, type ReactNode } from 'react';
import type { TrackedPatch } from '@shared/inspect/patch-track';
import { trackService } from '@shared/protocol/track';
import { BusyBar, EmptyState, Pending } from '../../components/empty-state';
import { useQuery } from '../../engine/use-query';
import { useStudio } from '../../store/studio';
import { goToPatch, Section } from '../inspector/parts';

type ValueOf = (patch: TrackedPatch) => number;

const PLOTS: [title: string, hint: string, valueOf: ValueOf][] = [
  ['X', 'Left edge in the atlas', ({ box }) => box.x],
  ['Y', 'Top edge in the atlas', ({ box }) => box.y],
  ['Width', 'Width in the atlas', ({ box }) => box.width],
  ['Height', 'Height in the atlas', ({ box }) => box.height],
  ['U', '3D offset along the tangent axis', ({ offsetU }) => offsetU],
  ['V', '3D offset along the bitangent axis', ({ offsetV }) => offsetV],
  ['D', '3D offset along the normal axis', ({ offsetD }) => offsetD],
  ['Bits', 'The size of its patch data', ({ bitCount }) => bitCount],
];

/** A step for each frame, one unit wide. A click goes to the patch in that frame. */
function Plot(props: { plot: (typeof PLOTS)[number]; track: TrackedPatch[]; frame: number }): ReactNode {
  const {
    plot: [title, hint, valueOf],
    track,
    frame,
  } = props;
  const values = track.map(valueOf);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const heights = values.map((value) => (most > least ? 92 - (84 * (value - least)) / (most - least) : 50));
  const at = track.findIndex((patch) => patch.frame === frame);
  function onClick({ currentTarget, clientX }: MouseEvent): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    const patch = track[Math.floor(((clientX - left) / width) * track.length)];
    if (patch) goToPatch(patch);
  }
  return (
    <figure aria-label={title} title={hint}>
      <figcaption>
        {title} <b>{values[at]}</b> <small>{most > least ? `${least}–${most}` : 'constant'}</small>
      </figcaption>
      <svg viewBox={`0 0 ${track.length} 100`} preserveAspectRatio="none" onClick={onClick}>
        {at >= 0 && <rect x={at} width={1} height={100} className="now" />}
        {track.map(({ isGuess }, i) => isGuess && <line key={i} x1={i} x2={i} y2={100} className="guess" />)}
        <polyline points={heights.map((height, i) => `${i},${height} ${i + 1},${height}`).join(' ')} />
      </svg>
    </figure>
  );
}

export default function TrackPanel(): ReactNode {
  const { frame, isPlaying, selection } = useStudio();
  const wanted = selection.patch && { frame, ...selection.patch };
  // The track stays as it is during playback, and only the mark of the frame moves.
  const [asked, setAsked] = useState(wanted);
  if (!isPlaying && JSON.stringify(wanted) !== JSON.stringify(asked)) setAsked(wanted);
  const query = useQuery(trackService.patch, asked, { isBackground: true });
  if (!asked)
    return (
      <EmptyState icon={Route} title="No patch is selected">
        Select one to see what it is predicted from, and how it moves and changes over the frames.
      </EmptyState>
    );
  if (!query.data || !query.params) return <Pending query={query} />;
  const { chain, track, isCut } = query.data;
  return (
    <div className="inspector patch-track" tabIndex={0}>
      <BusyBar isBusy={query.isLoading} />
      <Section
        title={`Patch ${query.params.index} of frame ${query.params.frame}`}
        note={
          track.length > 0 &&
          `followed over frames ${track[0]!.frame} to ${track.at(-1)!.frame}${isCut ? ', and it goes on' : ''}`
        }
      >
        <nav aria-label="Chain of prediction">
          {chain.length === 0 ? 'It is predicted from no other patch.' : 'Predicted from '}
          {chain.map((link, i) => (
            <button key={i} className="link" onClick={() => goToPatch(link)}>
              patch {link.index} of frame {link.frame} <span className="muted">{link.mode}</span>
            </button>
          ))}
        </nav>
        <div className="plots">
          {track.length > 0 && PLOTS.map((plot) => <Plot key={plot[0]} plot={plot} track={track} frame={frame} />)}
        </div>
        {track.some(({ isGuess }) => isGuess) && (
          <p className="muted">Dashed: not predicted, so the patch that overlaps most is taken.</p>
        )}
      </Section>
    </div>
  );
}
