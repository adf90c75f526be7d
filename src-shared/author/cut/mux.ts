import { memorySource, type ByteSource } from '../../base/byte-source';
import { concatBytes } from '../../base/bytes';
import { InputError } from '../../base/errors';
import { videoHeader } from '../../document/compose';
import type { Bitstream } from '../../stream/bitstream';
import type { Group } from '../../stream/group';
import { picturesPerFrameOf, videoIdOf } from '../../stream/sub-bitstreams';
import { announcedVideos } from '../../syntax/v3c/components';
import { GROUP_CODECS } from '../../syntax/v3c/profile';
import { UNIT_HEADER_BYTES, UnitType } from '../../syntax/v3c/unit';
import { videoName, type VideoId } from '../../syntax/v3c/video-id';
import type { Vps } from '../../syntax/v3c/vps';
import type { Codec } from '../../syntax/video/codec';
import { traitsOf } from '../../toolsets';
import { annexBToLengthPrefixed, sniffCodec } from '../../video/annexb';
import { indexVideo } from '../../video/indexing';
import type { VideoIndex } from '../../video/types';
import { requireCurrent, streamOf, unitAt, unitOfVps, type Unit } from './units';
import { videoNalsIn, videoPayload } from './video-excerpt';

export interface NewVideo {
  /** The sub-bitstream that it is for, such as `atlas0_geometry`. */
  target: string;
  /** For messages. */
  name: string;
  annexB: Uint8Array;
}

/** The names of the sub-bitstreams that the parameter sets call for, whether or not the stream has them. */
export const muxTargets = ({ groups }: Bitstream): string[] => [
  ...new Set(groups.flatMap(({ vps }) => (vps ? announcedVideos(vps).map(videoName) : []))),
];

/** Hands out a video's pictures group by group. */
class Feed {
  readonly index: VideoIndex;
  private readonly source: ByteSource;
  private segment = 0;

  constructor(private readonly video: NewVideo) {
    const payload = annexBToLengthPrefixed(video.annexB);
    const isAnnexB = video.annexB.subarray(0, 64).find((byte) => byte !== 0) === 1;
    const codec = isAnnexB ? sniffCodec(payload) : undefined;
    if (!codec)
      throw new InputError(`${video.name} is not AVC, HEVC or VVC video in the byte stream format of Annex B.`);
    this.source = memorySource(concatBytes([new Uint8Array(UNIT_HEADER_BYTES), payload]));
    const { byteLength } = this.source;
    const header = { vuh_unit_type: UnitType.GVD };
    this.index = indexVideo(
      this.source,
      [{ index: 0, byteOffset: 0, byteLength, declaredLength: byteLength, header }],
      codec,
    );
    const fault = this.index.findings.find(({ severity }) => severity === 'error');
    if (fault) throw new InputError(`${video.name} is damaged: ${fault.message}.`);
  }

  /** MIV atlas data does not say how many frames it lasts. Without other video, a group takes a segment for each of its intra periods. */
  take(group: Group, id: VideoId, isLast: boolean): ByteSource {
    const { segments, pictures } = this.index;
    const start = segments[this.segment];
    const taken = start?.firstPicture ?? pictures.length;
    const wanted = group.frameCount * picturesPerFrameOf(group.vps!, id);
    const isOpen = traitsOf(group.toolset).hasSparseAtlasFrames && group.videos.length === 0;
    const periods = Math.max(
      1,
      group.atlases.get(id.atlas)?.frames.filter(({ isRandomAccess }) => isRandomAccess).length ?? 1,
    );
    const left = pictures.length - taken;
    if (!start || left < wanted || (isLast && !isOpen && left > wanted)) {
      const need = `${taken + wanted}${isLast && !isOpen ? '' : ' or more'}`;
      throw new InputError(
        `${this.video.name} has ${pictures.length} picture(s), but ${this.video.target} needs ${need}.`,
      );
    }
    this.segment = isLast
      ? segments.length
      : isOpen
        ? this.segment + periods
        : segments.findIndex(({ firstPicture }) => firstPicture === taken + wanted);
    if (this.segment < 0) {
      throw new InputError(
        `${this.video.name} needs a random access point at picture ${taken + wanted}, where a group of frames starts, with no later picture predicted across it.`,
      );
    }
    return videoPayload(
      this.source,
      this.index,
      videoNalsIn(this.index, { start: start.accessUnit, end: segments[this.segment]?.accessUnit ?? Infinity }),
    );
  }
}

/** When all video has turned to another codec, the profile follows. */
function withCodecs(group: Group, fed: Map<string, Codec>): Vps {
  const vps = group.vps!;
  const old = new Map(group.videos.map(({ id, index }) => [videoName(id), index.codec]));
  const [codec, other] = new Set(new Map([...old, ...fed]).values());
  const idc = vps.profile_tier_level.ptl_profile_codec_group_idc;
  const isAsBefore = [...fed].every(([name, given]) => old.get(name) === given);
  if (!codec || isAsBefore || (idc === 127 && ![...fed.keys()].some((name) => old.has(name)))) return vps;
  if (other)
    throw new InputError(
      `The stream would mix ${codec.toUpperCase()} and ${other.toUpperCase()} video. To change the codec, replace all of its videos at once.`,
    );
  if (GROUP_CODECS[idc] === codec) return vps;
  const usual = Number(Object.keys(GROUP_CODECS).find((group) => GROUP_CODECS[Number(group)] === codec));
  return {
    ...vps,
    profile_tier_level: { ...vps.profile_tier_level, ptl_profile_codec_group_idc: usual },
  };
}

/** TMC2 puts the atlas data before the video, and TMIV behind it. */
function inUsualOrder(units: Unit[], group: Group): Unit[] {
  const names = announcedVideos(group.vps!).map(videoName);
  const rank = ({ header }: Unit): number => {
    const id = videoIdOf(header);
    if (id) return names.indexOf(videoName(id));
    return header.vuh_unit_type === UnitType.AD && traitsOf(group.toolset).referenceProgram === 'TMIV'
      ? names.length
      : -1;
  };
  return units.sort((a, b) => rank(a) - rank(b));
}

/** Puts video into a stream, in place of the sub-bitstreams that it has or as those that it lacks. The rest stays as it is. */
export function mux(bitstream: Bitstream, videos: readonly NewVideo[]): ByteSource {
  requireCurrent(bitstream);
  const targets = muxTargets(bitstream);
  const feeds = new Map<string, Feed>();
  for (const video of videos) {
    if (!targets.includes(video.target))
      throw new InputError(
        `The stream has no place for a video named ${video.target}. It takes ${targets.join(', ') || 'none'}.`,
      );
    if (feeds.has(video.target)) throw new InputError(`Two videos are given for ${video.target}.`);
    feeds.set(video.target, new Feed(video));
  }
  const idsOf = ({ vps, frameCount }: Group): VideoId[] =>
    vps && frameCount > 0 ? announcedVideos(vps).filter((id) => feeds.has(videoName(id))) : [];
  const lastGroups = new Map(
    bitstream.groups.flatMap((group) => idsOf(group).map((id) => [videoName(id), group] as const)),
  );
  const unused = [...feeds.keys()].find((name) => !lastGroups.has(name));
  if (unused) throw new InputError(`The stream has no atlas frames to go with ${unused}.`);
  const units = bitstream.groups.flatMap((group) => {
    let kept = group.units.map((entry) => unitAt(bitstream.source, entry));
    const ids = idsOf(group);
    if (ids.length === 0) return kept;
    const vps = withCodecs(group, new Map(ids.map((id) => [videoName(id), feeds.get(videoName(id))!.index.codec])));
    const at = kept.findLastIndex(({ header }) => header.vuh_unit_type === UnitType.VPS);
    if (vps !== group.vps) kept.splice(Math.max(0, at), Number(at >= 0), unitOfVps(vps));
    let isAdded = false;
    for (const id of ids) {
      const name = videoName(id);
      const isOld = ({ header }: Unit): boolean =>
        videoIdOf(header) !== undefined && videoName(videoIdOf(header)!) === name;
      const place = kept.findIndex(isOld);
      const payload = feeds.get(name)!.take(group, id, lastGroups.get(name) === group);
      kept = kept.filter((unit) => !isOld(unit));
      kept.splice(place < 0 ? kept.length : place, 0, {
        header: videoHeader(id, vps.vps_v3c_parameter_set_id),
        payload,
      });
      isAdded ||= place < 0;
    }
    return isAdded ? inUsualOrder(kept, group) : kept;
  });
  return streamOf(units, bitstream.sizePrecision);
}
