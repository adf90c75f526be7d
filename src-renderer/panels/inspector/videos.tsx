import type { ReactNode } from 'react';
import type { SamplePosition } from '@shared/cloud/history';
import type { SampleBlock, VideoSample } from '@shared/inspect/blocks/types';
import { blocksService } from '@shared/protocol/blocks';
import type { Box } from '@shared/space/box';
import { BusyBar } from '../../components/empty-state';
import { formatCount, plural } from '../../components/format';
import { useQuery } from '../../engine/use-query';
import { useStudio } from '../../store/studio';
import { sentenceOf } from '../../store/toasts';
import { showBlocksOf } from '../atlas/store';
import { numbers, Section, showSyntax, StepValues, SyntaxLink } from './parts';

const boxText = ({ x, y, width, height }: Box): string => `${width}×${height} at ${x}, ${y}`;

const intraName = (mode: number): string => ['planar', 'DC'][mode] ?? `angle ${mode}`;

function valuesOf({ box, mode, partition, qp, isLossless, prediction, transform, ctu, sliceType }: SampleBlock) {
  const planes = transform?.coded.flatMap((isCoded, plane) => (isCoded ? plane : [])) ?? [];
  const references = prediction.references.map(({ list, orderCount, isLongTerm, vector }) => [
    `list ${list}`,
    `order count ${orderCount}${isLongTerm ? ' (long-term)' : ''}, moved ${numbers(vector.map((part) => part / 4))}`,
  ]);
  return {
    block: boxText(box),
    mode: `${mode} ${partition}`,
    QP: isLossless ? `${qp}, bypassed` : qp,
    CTU: ctu,
    slice: sliceType,
    prediction: partition === '2Nx2N' ? undefined : boxText(prediction.box),
    intra: prediction.intraMode === undefined ? undefined : intraName(prediction.intraMode),
    'merge index': prediction.mergeIndex,
    ...(Object.fromEntries(references) as Record<string, string>),
    residual: transform && planes.length > 0 ? `${boxText(transform.box)}, plane ${numbers(planes)}` : 'none',
  };
}

function VideoStep({ sample }: { sample: VideoSample }): ReactNode {
  const { id, video, picture, orderCount, x, y, values, address, block, problem } = sample;
  const hasMaps = id.component !== 'occupancy' && !id.aux;
  const name = `${id.component}${id.component === 'attribute' ? ` ${id.attribute}` : ''}${hasMaps ? `, map ${id.map}` : ''}`;
  return (
    <li data-video={name}>
      <h4>
        <span>{name}</span>{' '}
        <small title={video}>
          picture {picture} · order count {orderCount}
        </small>
      </h4>
      <StepValues
        values={{ sample: numbers([x, y]), decoded: values && numbers(values), ...(block && valuesOf(block)) }}
      />
      {problem && <p className="muted">{sentenceOf(problem)}</p>}
      <SyntaxLink address={address} />
      {block && (
        <p className="step-values">
          <button
            className="link"
            title="Show the block's bits in Hex"
            onClick={() => showSyntax(block.address, { ...block.span, bitCount: block.span.bitCount || 1 })}
          >
            {plural(block.bits, 'bit')} at bit {formatCount(block.span.bitOffset)}
          </button>
          <button className="link" onClick={() => showBlocksOf(id, video.includes('packed'))}>
            Show the blocks in the Atlas
          </button>
        </p>
      )}
    </li>
  );
}

/** Where a sample lies in each video, and how it was coded there. Playback does not wait for the blocks to be read. */
export function VideoHistory({ frame, sample }: { frame: number; sample: SamplePosition }): ReactNode {
  const isPlaying = useStudio((state) => state.isPlaying);
  const query = useQuery(blocksService.sample, isPlaying ? undefined : { frame, at: sample }, { isBackground: true });
  const { data, error, params, isLoading } = query;
  if (isPlaying || data?.length === 0) return null;
  return (
    <Section title="In the video" note={params && `frame ${params.frame}`}>
      <BusyBar isBusy={isLoading} />
      {error && <p className="error">{sentenceOf(error)}</p>}
      {!data && !error && <p className="muted">Reading the blocks…</p>}
      <ol className="steps">
        {data?.map((each, i) => (
          <VideoStep key={i} sample={each} />
        ))}
      </ol>
    </Section>
  );
}
