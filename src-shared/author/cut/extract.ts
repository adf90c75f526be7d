import type { ByteSource } from '../../base/byte-source';
import { InputError } from '../../base/errors';
import { holdsNals } from '../../document/context';
import type { Bitstream } from '../../stream/bitstream';
import type { Group } from '../../stream/group';
import { isSei, isTile, NalType } from '../../syntax/atlas/nal-types';
import { UnitType, type UnitEntry } from '../../syntax/v3c/unit';
import { accessUnitsOf, atlasTimeline, cutPointsOf, unmarkedAt, videoTimeline, type Span } from './access-points';
import { atlasNalsIn, atlasPayload, rebasedTile } from './atlas-excerpt';
import { seiForAttributes } from './attribute-sei';
import { chooseComponents, type ComponentChoice } from './components';
import { TemporalFilter } from './temporal-layers';
import { requireCurrent, streamOf, unitAt, unitOfVps, type Unit } from './units';
import { videoNalsIn, videoPayload } from './video-excerpt';

export interface Selection extends ComponentChoice {
  /** Inclusive. It starts at a random access point, and ends where no later frame is needed. */
  frames?: { first: number; last?: number | undefined } | undefined;
  /** The highest temporal ID to keep. */
  temporalLayer?: number | undefined;
}

interface Excerpt {
  bitstream: Bitstream;
  group: Group;
  span: Span;
  /** The old indices of those that stay; absent if all do. */
  attributes: number[] | undefined;

  /** Absent where it would drop nothing. */
  filter: TemporalFilter | undefined;
}

const isWhole = ({ group, span, filter }: Excerpt): boolean =>
  span.start === 0 && span.end === group.frameCount && !filter;

/** What stays of a sub-bitstream goes into one unit, in the place of its first. `units` stay as they are otherwise. */
interface Rewritten {
  units: readonly UnitEntry[];
  payload: ByteSource;
}

function rewriteVideo(excerpt: Excerpt, entry: UnitEntry): Rewritten | undefined {
  const { bitstream, group, span, filter } = excerpt;
  const video = isWhole(excerpt) ? undefined : group.videos.find(({ units }) => units[0] === entry);
  if (!video) return undefined;
  const nals = videoNalsIn(video.index, accessUnitsOf(videoTimeline(group, video), span));
  return {
    units: video.units,
    payload: videoPayload(bitstream.source, video.index, filter ? nals.filter(filter.ofVideo(video)) : nals),
  };
}

function rewriteAtlas(excerpt: Excerpt, entry: UnitEntry): Rewritten | undefined {
  const { bitstream, group, span, filter, attributes } = excerpt;
  const atlasId = entry.header.vuh_atlas_id;
  const isAlike = ({ header }: UnitEntry): boolean => holdsNals(header) && header.vuh_atlas_id === atlasId;
  const data = atlasId === undefined ? group.common : group.atlases.get(atlasId);
  if (!data || group.units.find(isAlike) !== entry) return undefined;
  const timeline = atlasTimeline(group, data);
  const accessUnits = accessUnitsOf(timeline, span);
  const nals = atlasNalsIn(bitstream, group, atlasId, accessUnits);

  const lost = filter?.ofAtlas(data) ?? new Set();
  const isOfFrame = (type: number): boolean =>
    isTile(type) || isSei(type) || type === NalType.AUD || type === NalType.V3C_AUD || type >= NalType.CAF_IDR;
  const kept = nals.filter(
    ({ type, decodeIndex = 0 }) => decodeIndex < accessUnits.start || !lost.has(decodeIndex) || !isOfFrame(type),
  );
  const runsOn =
    [...data.sets.asps.values()].every((asps) => !asps.asps_long_term_ref_atlas_frames_flag) &&
    data.frames.every(({ orderCount }, i) => orderCount === timeline[i]!.frame);
  const changed = kept.map(
    (nal) =>
      rebasedTile(bitstream, nal, runsOn ? span.start : 0) ??
      (attributes && seiForAttributes(nal, group.vps!, attributes)),
  );
  if (isWhole(excerpt) && nals.length === data.nals.length && !changed.some(Boolean)) return undefined;
  return { units: group.units.filter(isAlike), payload: atlasPayload(bitstream.source, kept, changed) };
}

/** The units of a stream that holds a span of one group, and stands alone. */
function unitsOf(bitstream: Bitstream, group: Group, span: Span, selection: Selection): Unit[] {
  const { vps, attributes, headerOf } = chooseComponents(group.vps!, selection);
  const { temporalLayer } = selection;
  const filter = temporalLayer === undefined ? undefined : new TemporalFilter(bitstream.source, group, temporalLayer);
  const excerpt = { bitstream, group, span, attributes, filter: filter?.dropsAny ? filter : undefined };
  const done = new Set<UnitEntry>();
  const units = group.units.flatMap((entry) => {
    const header = headerOf(entry.header);
    if (!header || done.has(entry) || header.vuh_unit_type === UnitType.VPS) return [];
    const rewritten = holdsNals(header) ? rewriteAtlas(excerpt, entry) : rewriteVideo(excerpt, entry);
    for (const unit of rewritten?.units ?? []) done.add(unit);
    return { header, payload: rewritten?.payload ?? unitAt(bitstream.source, entry).payload };
  });
  return [unitOfVps(vps), ...units];
}

function requireCut(frame: number, points: readonly number[], what: string, reason?: () => string | undefined): void {
  if (points.includes(frame)) return;
  const nearest = [points.findLast((point) => point < frame), points.find((point) => point > frame)];
  throw new InputError(
    `An extract cannot ${what} frame ${frame}, since ${reason?.() ?? 'frames on both sides of the cut are coded together'}. The nearest that will do: ${nearest.filter((point) => point !== undefined).join(' and ')}.`,
  );
}

/** A part of a stream as a stream of its own (23090-5, 9.6; 23090-12, 9.8). It reads from the original, and copies nothing. */
export function extract(bitstream: Bitstream, selection: Selection): ByteSource {
  requireCurrent(bitstream);
  const { first = 0, last = bitstream.frameCount - 1 } = selection.frames ?? {};
  const [from, to] = [bitstream.groupOfFrame(first), bitstream.groupOfFrame(last)];
  if (last < first) throw new InputError('The range of frames ends before it starts.');
  const behind = ({ firstFrame, frameCount }: Group): number => firstFrame + frameCount;
  if (first > from.firstFrame)
    requireCut(
      first,
      [...cutPointsOf(from).starts, behind(from)].filter((frame) => frame < bitstream.frameCount),
      'start at',
      () => unmarkedAt(from, first),
    );
  if (last + 1 < behind(to)) requireCut(last, cutPointsOf(to).lasts, 'end with');
  const groups = bitstream.groups.slice(from.index, to.index + 1).filter(({ frameCount }) => frameCount > 0);
  const units = groups.flatMap((group) => {
    const span = {
      start: Math.max(0, first - group.firstFrame),
      end: Math.min(last + 1, behind(group)) - group.firstFrame,
    };
    return unitsOf(bitstream, group, span, selection);
  });
  return streamOf(units, bitstream.sizePrecision);
}
