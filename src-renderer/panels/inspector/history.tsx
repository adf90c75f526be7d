import { useState, type ReactNode } from 'react';
import type { SyntaxAddress } from '@shared/base/findings';
import type { HistoryStep, PointHistory, SamplePosition } from '@shared/cloud/history';
import type { Selection } from '@shared/inspect/selection';
import { addressKey } from '@shared/inspect/syntax-address';
import { streamService } from '@shared/protocol/stream';
import { traitsOf } from '@shared/toolsets';
import { BusyBar } from '../../components/empty-state';
import { plural } from '../../components/format';
import { useQuery } from '../../engine/use-query';
import { useStudio } from '../../store/studio';
import { sentenceOf } from '../../store/toasts';
import { numbers, Section, StepValues, SyntaxLink } from './parts';

/** Most steps cite the same patch data. These are the elements of it that each step uses. */
const PATCH_ELEMENTS: Record<'planes' | 'views', Record<string, RegExp>> = {
  planes: {
    patch: /_2d_|_ref_index|_patch_index|_points|_auxiliary/,
    'patch coordinates': /_orientation|_lod_/,
    projection: /_3d_offset|_projection_id/,
  },
  views: {
    block: /_2d_/,
    patch: /_orientation|_lod_|_3d_offset_[uv]|_projection_id|_entity/,
    depth: /_3d_offset_d|_3d_range_d/,
  },
};

function elementsFor(step: string, { path }: SyntaxAddress): RegExp | undefined {
  const { hasViews } = traitsOf(useStudio.getState().stream?.toolset);
  return path?.includes('patch_information_data') ? PATCH_ELEMENTS[hasViews ? 'views' : 'planes'][step] : undefined;
}

const inWords = ([name, value]: [string, HistoryStep['values'][string]]): [string, string] => [
  name.replaceAll(/(?<=[a-z])[A-Z](?=[a-z]|$)/g, (letter) => ` ${letter.toLowerCase()}`),
  typeof value === 'string' ? value : numbers([value].flat()),
];

const Steps = ({ steps }: { steps: HistoryStep[] }): ReactNode =>
  steps.map(({ step, text, clause, values, syntax = [] }, i) => (
    <li key={i} data-step={step}>
      <h4>
        <span>{step}</span> <small>{clause}</small>
      </h4>
      <p>{sentenceOf(text)}</p>
      <StepValues values={Object.fromEntries(Object.entries(values).map(inWords))} />
      {syntax.map((address, j) => (
        <SyntaxLink key={`${j} ${addressKey(address)}`} address={address} only={elementsFor(step, address)} />
      ))}
    </li>
  ));

function nearest(points: PointHistory[], wanted: Selection['point']): number {
  if (!wanted) return 0;
  const distance = ({ position, map }: PointHistory): number =>
    Math.hypot(...position.map((value, axis) => value - wanted.position[axis]!)) +
    (map === (wanted.map ?? map) ? 0 : 1e-3);
  return points.reduce((best, point, i) => (distance(point) < distance(points[best]!) ? i : best), 0);
}

/** Each step from an atlas sample to its points. */
export function History({
  frame,
  sample,
  point,
}: {
  frame: number;
  sample: SamplePosition;
  point: Selection['point'];
}): ReactNode {
  const options = useStudio((state) => state.reconstruction);
  const {
    data: history,
    params,
    error,
    isLoading,
  } = useQuery(streamService.probe, { frame, at: sample, options }, { isBackground: true });
  const [choice, setChoice] = useState<{ of: unknown; index: number }>();
  const points = history?.points ?? [];
  const pick = JSON.stringify([sample, point]);
  const chosen = choice?.of === pick && choice.index < points.length ? choice.index : nearest(points, point);
  const { atlas, x, y, aux } = history ?? sample;
  return (
    <Section
      title={`Sample ${x}, ${y}`}
      note={[
        `frame ${params?.frame ?? frame}`,
        `atlas ${atlas}`,
        aux && 'auxiliary',
        history && plural(points.length, 'point'),
      ]
        .filter(Boolean)
        .join(' · ')}
    >
      <BusyBar isBusy={isLoading} />
      {error && <p className="error">{sentenceOf(error)}</p>}
      {history?.reason && <p className="reason">No point: {history.reason.replace(/\.$/, '')}.</p>}
      <div className="points">
        {points.map(({ position, colour, map }, index) => (
          <button
            key={index}
            className="tool"
            aria-pressed={index === chosen}
            title={colour && `RGB ${numbers(colour)}`}
            onClick={() => setChoice({ of: pick, index })}
          >
            {colour && <span className="swatch" style={{ background: `rgb(${colour.join()})` }} />}
            <span className="mono">{numbers(position)}</span>
            {points.length > 1 && <small>map {map}</small>}
          </button>
        ))}
      </div>
      {history && (
        <ol className="steps">
          <Steps steps={[...history.steps, ...(points[chosen]?.steps ?? [])]} />
        </ol>
      )}
    </Section>
  );
}
