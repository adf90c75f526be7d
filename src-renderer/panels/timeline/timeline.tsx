import './timeline.css';
import { Pause, Play, Repeat, SkipBack, SkipForward, StepBack, StepForward, ZoomOut } from 'lucide-react';
import { useCallback, useMemo, type ReactNode } from 'react';
import { z } from 'zod';
import { sumOf } from '@shared/base/math';
import { capitalised } from '@shared/base/words';
import { isWithheld, type FrameMark } from '@shared/inspect/annotations/marks';
import { PARTS, type Statistics } from '@shared/inspect/statistics';
import { streamService } from '@shared/protocol/stream';
import { IconButton, NumberField, Select, Spacer, Toggle } from '../../components/controls';
import { formatBits, formatCount, plural } from '../../components/format';
import { useQuery } from '../../engine/use-query';
import { runCommand } from '../../features/commands';
import { usePlayback } from '../../store/playback';
import { remembered } from '../../store/preferences';
import { setFrame, useStudio } from '../../store/studio';
import { sentenceOf } from '../../store/toasts';
import { COMPONENT_COLOURS } from '../../styles/palettes';
import { showSyntax } from '../inspector/parts';
import type { ChartColumn } from './columns';
import { FrameChart, showAllFrames, useSpan } from './frame-chart';
import { drawFrameMarks, drawMarks, findingsByFrame, mainVideo, marksByFrame } from './marks';
import { formatQp, picturesText, qpSeries } from './qp';

const RATES = [1, 2, 5, 10, 15, 25, 30, 60].map((rate) => [rate, `${rate} fps`] as const);

function Transport({ frameCount }: { frameCount: number }): ReactNode {
  const frame = useStudio((state) => state.frame);
  const isPlaying = useStudio((state) => state.isPlaying);
  const frameRate = useStudio((state) => state.frameRate?.toFixed(1));
  const { targetRate, loops } = usePlayback();
  const button = (icon: typeof Play, title: string, id: string): ReactNode => (
    <IconButton icon={icon} title={title} disabled={frameCount < 2} onClick={() => runCommand(`frame.${id}`)} />
  );
  return (
    <div className="transport">
      <div className="row">
        {button(SkipBack, 'First frame', 'first')}
        {button(StepBack, 'Previous frame', 'previous')}
        <span className="play">{button(isPlaying ? Pause : Play, isPlaying ? 'Pause' : 'Play', 'play')}</span>
        {button(StepForward, 'Next frame', 'next')}
        {button(SkipForward, 'Last frame', 'last')}
        <Toggle label="Loop" icon={Repeat} value={loops} onChange={(value) => usePlayback.setState({ loops: value })} />
        <Spacer />
        <Select
          label="Playback rate"
          value={targetRate}
          options={RATES}
          onChange={(value) => usePlayback.setState({ targetRate: value })}
        />
      </div>
      <div className="row">
        <span className="muted">Frame</span>
        <NumberField
          label="Frame"
          value={frame}
          min={0}
          max={frameCount - 1}
          width={50}
          disabled={frameCount === 0}
          onChange={setFrame}
        />
        <span className="muted">{frameCount > 0 && `of 0–${formatCount(frameCount - 1)}`}</span>
        <Spacer />
        {isPlaying && frameRate && (
          <output className="mono" aria-label="Frame rate reached" title="The frame rate reached">
            {frameRate} fps
          </output>
        )}
      </div>
    </div>
  );
}

const usedParts = (statistics: Statistics | undefined) => PARTS.filter((part) => statistics?.bits[part].some(Boolean));

const Swatch = ({ part }: { part: (typeof PARTS)[number] }): ReactNode => (
  <span className="swatch" style={{ background: COMPONENT_COLOURS[part] }} />
);

const useChart = remembered('timeline', z.object({ shows: z.enum(['bits', 'qp']) }), { shows: 'bits' });

function TimeCode({ marks }: { marks: Map<number, FrameMark[]> }): ReactNode {
  const mark = marks.get(useStudio((state) => state.frame))?.find(({ kind }) => kind === 'time code');
  return (
    <button
      type="button"
      className="link mono time-code"
      aria-label="Time code"
      title={mark ? `Time code ${mark.text}: show the message` : 'This frame has no time code'}
      disabled={!mark}
      onClick={() => showSyntax(mark!.address)}
    >
      {mark?.text.split(' ')[0] ?? '--:--:--:--'}
    </button>
  );
}

function Bits({ statistics }: { statistics: Statistics | undefined }): ReactNode {
  const findings = useStudio((state) => state.findings);
  const parts = useMemo(() => usedParts(statistics), [statistics]);
  const hasVideo = Boolean(statistics?.videos.length);
  const showsQp = useChart(({ shows }) => shows === 'qp') && hasVideo;
  const series = useMemo(
    () =>
      showsQp
        ? qpSeries(statistics!)
        : parts.map((part) => ({ colour: COMPONENT_COLOURS[part], values: statistics!.bits[part] })),
    [parts, statistics, showsQp],
  );
  const marks = useMemo(() => statistics && marksByFrame(statistics), [statistics]);
  const has = (isWanted: (mark: FrameMark) => boolean): boolean => statistics?.marks.some(isWanted) ?? false;
  const marked = useMemo(() => statistics && findingsByFrame(findings, statistics), [findings, statistics]);
  const decorate = useCallback(
    (context: CanvasRenderingContext2D, columns: ChartColumn[], height: number) => {
      if (!statistics || !marked) return;
      drawFrameMarks(context, columns, height, statistics);
      drawMarks(context, columns, height, statistics, marked);
    },
    [statistics, marked],
  );
  const describe = (frame: number): ReactNode => (
    <>
      <p className="row">
        <strong>Frame {frame}</strong> <Spacer />
        <span className="mono">
          {statistics &&
            plural(
              sumOf(parts, (part) => statistics.bits[part][frame] ?? 0),
              'bit',
            )}
        </span>
      </p>
      {parts.map((part) => (
        <p key={part} className="row">
          <Swatch part={part} /> {part}
          <span className="muted ellipsis">
            {statistics!.videos
              .flatMap((video) => (video.component === part && picturesText(video, frame)) || [])
              .join(', ')}
          </span>
          <Spacer /> <span className="mono">{formatCount(statistics!.bits[part][frame] ?? 0)}</span>
        </p>
      ))}
      {statistics?.isRandomAccess[frame] === 1 && <p className="muted">Random access point</p>}
      {hasVideo && <p className="muted">Each picture has its type and its QP.</p>}
      {marks?.get(frame)?.map((mark, i) => (
        <p key={i} className={isWithheld(mark) ? 'warning' : undefined}>
          {capitalised(mark.kind)}: {mark.text}
        </p>
      ))}
      {marked?.has(frame) && <p className="warning">{plural(marked.get(frame)!.length, 'finding')}</p>}
    </>
  );
  return (
    <>
      <FrameChart
        label={showsQp ? 'QP by picture' : 'Bits per frame'}
        series={series}
        isLines={showsQp}
        format={showsQp ? (qp) => `QP ${formatQp(qp)}` : formatBits}
        margins={[9, 13]}
        decorate={decorate}
        describe={describe}
      />
      <div
        className="legend"
        title={
          statistics && mainVideo(statistics) && `The letters are the picture types of ${mainVideo(statistics)!.name}.`
        }
      >
        {parts
          .filter((part) => !showsQp || part !== 'atlas')
          .map((part) => (
            <span key={part} className="row">
              <Swatch part={part} /> {part}
            </span>
          ))}
        <span className="row">
          <span className="mark access" /> random access
        </span>
        {has(({ kind }) => kind === 'recovery point') && (
          <span className="row">
            <span className="mark recovery" /> recovery point
          </span>
        )}
        {has(isWithheld) && (
          <span className="row">
            <span className="mark withheld" /> not to be shown
          </span>
        )}
        {Boolean(marked?.size) && (
          <span className="row">
            <span className="mark finding" /> findings
          </span>
        )}
      </div>
      <div className="timeline-options">
        <Select
          label="The timeline shows"
          value={showsQp ? 'qp' : 'bits'}
          disabled={!hasVideo}
          options={[
            ['bits', 'Bits'],
            ['qp', 'QP'],
          ]}
          onChange={(shows) => useChart.setState({ shows })}
        />
        {marks && has(({ kind }) => kind === 'time code') && <TimeCode marks={marks} />}
      </div>
    </>
  );
}

export function Timeline(): ReactNode {
  const frameCount = useStudio(({ stream }) => stream?.frameCount ?? 0);
  const isZoomed = useSpan(({ count }) => count < frameCount);
  const { data, error } = useQuery(streamService.statistics, {}, { isBackground: true });
  return (
    <section className="timeline" aria-label="Timeline">
      <Transport frameCount={frameCount} />
      {error || frameCount === 0 ? (
        <p className="muted">{error ? sentenceOf(error) : 'The stream has no frames.'}</p>
      ) : (
        <Bits statistics={data} />
      )}
      {isZoomed && <IconButton icon={ZoomOut} title="Show all frames" onClick={showAllFrames} />}
    </section>
  );
}
