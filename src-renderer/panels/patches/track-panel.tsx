import '../inspector/inspector.css';
import './track.css';
import { Route } from 'lucide-react';
import { useState, type MouseEvent, type ReactNode } from 'react';
import type { PatchAt } from '@shared/inspect/follow-patch';
import type { TrackedPatch } from '@shared/inspect/patch-track';
import { trackService } from '@shared/protocol/track';
import { traitsOf } from '@shared/toolsets';
import { BusyBar, EmptyState, Pending } from '../../components/empty-state';
import { plural } from '../../components/format';
import { useQuery } from '../../engine/use-query';
import { setPlaying } from '../../store/playback';
import { select } from '../../store/selection';
import { setFrame, useStudio } from '../../store/studio';
import { categoryColour } from '../../styles/palettes';
import { Section } from '../inspector/parts';

function goToPatch({ frame, atlas, index }: PatchAt): void {
  setPlaying(false);
  setFrame(frame);
  select({ patch: { atlas, index } });
}

type Lines = Record<string, (patch: TrackedPatch) => number>;

const plotsOf = (hasViews: boolean): Record<string, Lines> => ({
  'In the atlas': { x: ({ box }) => box.x, y: ({ box }) => box.y },
  [hasViews ? 'In its view' : 'In 3D']: {
    u: ({ offsetU }) => offsetU,
    v: ({ offsetV }) => offsetV,
    d: ({ offsetD }) => offsetD,
  },
  Size: { width: ({ box }) => box.width, height: ({ box }) => box.height },
  'Patch data': { bits: ({ bitCount }) => bitCount },
});

/** A step for each frame, one unit wide. A click goes to the patch in that frame. */
function Plot({
  title,
  lines,
  track,
  frame,
}: {
  title: string;
  lines: Lines;
  track: TrackedPatch[];
  frame: number;
}): ReactNode {
  const all = Object.values(lines).flatMap((valueOf) => track.map(valueOf));
  const [least, most] = [Math.min(...all), Math.max(...all)];
  const heightOf = (value: number): number => (most > least ? 95 - (90 * (value - least)) / (most - least) : 50);
  const at = track.findIndex((patch) => patch.frame === frame);
  function onClick({ currentTarget, clientX }: MouseEvent): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    const patch = track[Math.floor(((clientX - left) / width) * track.length)];
    if (patch) goToPatch(patch);
  }
  return (
    <figure aria-label={title}>
      <figcaption>
        <strong>{title}</strong>
        {Object.entries(lines).map(([name, valueOf], i) => (
          <span key={name}>
            <span className="swatch" style={{ background: categoryColour(i) }} /> {name}{' '}
            <b>{track[at] && valueOf(track[at])}</b>
          </span>
        ))}
      </figcaption>
      <div className="chart-scale">
        <span>{most}</span>
        <span>{least}</span>
      </div>
      <svg viewBox={`0 0 ${track.length} 100`} preserveAspectRatio="none" onClick={onClick}>
        {at >= 0 && <rect x={at} width={1} height={100} className="now" />}
        {track.map(({ isGuess }, i) => isGuess && <line key={i} x1={i} x2={i} y2={100} className="guess" />)}
        {Object.entries(lines).map(([name, valueOf], line) => (
          <polyline
            key={name}
            data-line={name}
            stroke={categoryColour(line)}
            points={track
              .map((patch, i) => `${i},${heightOf(valueOf(patch))} ${i + 1},${heightOf(valueOf(patch))}`)
              .join(' ')}
          />
        ))}
      </svg>
    </figure>
  );
}

export default function TrackPanel(): ReactNode {
  const { frame, isPlaying, selection, stream } = useStudio();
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
  const guesses = track.filter(({ isGuess }) => isGuess).length;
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
          {Object.entries(track.length > 0 ? plotsOf(traitsOf(stream?.toolset).hasViews) : {}).map(([title, lines]) => (
            <Plot key={title} title={title} lines={lines} track={track} frame={frame} />
          ))}
        </div>
        {guesses > 0 && (
          <p className="muted">
            No prediction links the frames at the {plural(guesses, 'dashed line')}: there it is the patch that overlaps
            most.
          </p>
        )}
      </Section>
    </div>
  );
}
