import { isInside } from '../../space/box';
import type { Group } from '../../stream/group';
import type { SubBitstream } from '../../stream/sub-bitstreams';
import { isIrap, nalTypeName } from '../../syntax/atlas/nal-types';
import { videosOfAtlas } from '../../syntax/v3c/components';
import { videoName, type VideoId } from '../../syntax/v3c/video-id';
import { traitsOf } from '../../toolsets';
import { suitsBuiltinDecoder } from '../../video/format';
import type { VideoFormat } from '../../video/types';
import type { CheckedAtlas, CheckedGroup } from '../checked-group';
import { below, family, type Place, type Reporter } from '../rule';
import { formatsOf, nominalFormatOf, placeOfPicture, placeOfVideoNal } from '../videos';
import { GLOBAL_ACCESS_TYPES } from './nal-order';
import { describeBox } from './patches';

const rules = {
  'video.absent': {
    clause: 'V3C 8.4.4.1',
    severity: 'warning',
    says: 'The stream carries no video at all, so its decoded pictures must come from files.',
  },
  'video.missing': {
    clause: 'V3C 8.4.4.1',
    says: 'Each component, attribute, partition and map stream that the VPS announces has a video.',
  },
  'video.frame-count': {
    clause: 'V3C 8.4.2.5.3',
    says: 'Each video has a picture for each frame and map, and no more.',
  },
  'video.frame-size': {
    clause: 'MIV A.4.1',
    says: 'MIV video has the size of the atlas, divided by the scale factors. Packed regions and auxiliary patches lie inside their pictures.',
  },
  'video.scaled': {
    clause: 'V3C B.3.3',
    severity: 'warning',
    says: 'V-PCC video must be resampled: it differs in size from the atlas, other than occupancy by a whole factor.',
  },
  'video.bit-depth': {
    clause: 'V3C B.3.2',
    severity: 'warning',
    says: 'Video is deeper than its nominal bit depth and not aligned to the top, so that its samples are clipped.',
    departure: 'TMC2 codes 8-bit data in 10-bit video, and scales it down with rounding.',
  },
  'video.channels': {
    clause: 'V3C B.3.5',
    says: 'The video of an attribute has a plane for each channel of its partition.',
  },
  'video.colour': {
    clause: 'V3C H.15.4.1',
    says: 'Occupancy, geometry and packed video is marked as full range and linear, if at all; in V-PCC its primaries and matrix are unspecified (see also MIV A.4.1).',
    departure: 'Video encoders that are left at their defaults mark it otherwise.',
  },
  'video.random-access': {
    clause: 'V3C 8.4.5.2',
    says: 'Each video has a random access picture at the start, at each global random access frame, and under V-PCC Basic at every random access frame.',
    departure: 'In all-intra streams TMC2 makes every atlas frame an IDR, but not every picture.',
  },
  'video.altering-sei': {
    clause: 'V3C 9.4',
    severity: 'warning',
    says: 'An SEI message asks players to change occupancy, geometry or packed samples, which the studio does not do.',
  },
  'video.undecodable': {
    clause: 'V3C A.3',
    severity: 'warning',
    says: 'The video uses a tool that FFmpeg decodes wrongly. It is only a note where the built-in HEVC decoder takes over; other video needs `--decoder` or `--decoded`.',
  },
} as const;

type Report = Reporter<keyof typeof rules>;

/** Auxiliary video is needed only where patches lie in it, and that of geometry only for RAW patches. */
function neededVideos({ group, vps }: CheckedGroup, { id, accessUnits }: CheckedAtlas): VideoId[] {
  const auxiliary = accessUnits.flatMap(({ frame }) => frame?.patches.filter(({ isAuxiliary }) => isAuxiliary) ?? []);
  return videosOfAtlas(vps.value, id, {
    geometry: auxiliary.some(({ type }) => type === 'raw'),
    attribute: auxiliary.length > 0,
  }).filter((video) => group.isNeeded(video));
}

function checkSize(
  { toolset }: CheckedGroup,
  atlas: CheckedAtlas,
  id: VideoId,
  { width, height }: VideoFormat,
  place: Place,
  report: Report,
): void {
  const [name, found] = [`video ${videoName(id)}`, `${width}×${height}`];
  if (id.aux || id.component === 'packed') {
    const boxes = id.aux
      ? atlas.accessUnits.flatMap(
          ({ frame }) =>
            frame?.patches.filter(
              ({ isAuxiliary, type }) => isAuxiliary && (type === 'raw' || id.component === 'attribute'),
            ) ?? [],
        )
      : atlas.description.regions;
    const stray = boxes.find(({ box }) => !isInside(box, { x: 0, y: 0, width, height }))?.box;
    if (!stray) return;
    const allowed = `at least ${stray.x + stray.width}×${stray.y + stray.height}`;
    const message = `${name} is ${found}, too small for ${id.aux ? 'a patch' : 'a region'} of ${describeBox(stray)}`;
    return report.add('video.frame-size', place, message, {
      found,
      allowed,
      clause: id.aux ? 'V3C 9.2.5.1' : 'V3C B.4',
    });
  }
  const asps = atlas.accessUnits[0]?.asps;
  if (!asps) return;
  const factor = (axis: 'x' | 'y'): number =>
    id.component === 'geometry' || id.component === 'occupancy'
      ? (asps.asps_miv_extension?.[`asme_${id.component}_scale_factor_${axis}_minus1`] ?? 0) + 1
      : 1;
  const [across, down] = [asps.asps_frame_width / factor('x'), asps.asps_frame_height / factor('y')];
  // A scaled occupancy size that is not whole, or is odd, is rounded up so that it can be coded.
  const fits = (size: number, wanted: number): boolean =>
    size === Math.floor(wanted) || (id.component === 'occupancy' && size === 2 * Math.ceil(wanted / 2));
  if (fits(width, across) && fits(height, down)) return;
  const allowed = `${Math.floor(across)}×${Math.floor(down)}`;
  if (traitsOf(toolset).hasViews)
    report.add('video.frame-size', place, `${name} is ${found}, and must be ${allowed}`, { found, allowed });
  else if (id.component !== 'occupancy' || across % width !== 0 || down % height !== 0) {
    report.add('video.scaled', place, `${name} is ${found}, and is resampled to the atlas of ${allowed}`, {
      found,
      allowed,
    });
  }
}

function checkSamples(
  { group, toolset }: CheckedGroup,
  { description }: CheckedAtlas,
  id: VideoId,
  format: VideoFormat,
  place: Place,
  report: Report,
): void {
  const name = `video ${videoName(id)}`;
  const nominal = nominalFormatOf(description, id);
  // Occupancy is compared with a threshold, so clipping does it no harm.
  if (nominal && id.component !== 'occupancy' && format.bitDepth > nominal.bitDepth && !nominal.isMsbAligned) {
    const isScaled =
      group.readings[id.component === 'geometry' ? 'geometryBitDepth' : 'attributeBitDepth'] === 'scaled';
    const message = `${name} has ${format.bitDepth} bits for a nominal depth of ${nominal.bitDepth}, and is ${isScaled ? 'scaled down where the standard would clip it' : 'clipped'}`;
    const isKnown = isScaled && format.bitDepth === 10 && nominal.bitDepth === 8;
    report.add('video.bit-depth', place, message, {
      found: format.bitDepth,
      allowed: `at most ${nominal.bitDepth}`,
      knownIn: isKnown ? 'TMC2' : undefined,
    });
  }
  if (id.component === 'attribute') {
    const channels = description.attributes[id.attribute]?.partitions[id.partition] ?? 1;
    const planes = format.chroma === '400' ? 1 : 3;
    if (channels > planes)
      report.add('video.channels', place, `${name} has ${planes} plane(s) for ${channels} channels`, {
        found: planes,
        allowed: `at least ${channels}`,
      });
    return;
  }
  const { isFullRange, transfer, primaries, matrix } = format.colour;
  const faults = [
    isFullRange === false && 'limited range',
    transfer !== undefined && transfer !== 8 && transfer !== 2 && `transfer ${transfer}`,
    traitsOf(toolset).hasPlanes && (primaries ?? 2) !== 2 && `primaries ${primaries}`,
    traitsOf(toolset).hasPlanes && (matrix ?? 2) !== 2 && `matrix ${matrix}`,
  ].filter(Boolean);
  if (faults.length === 0) return;
  const [found, allowed] = [
    faults.join(', '),
    `full range, transfer 8${traitsOf(toolset).hasPlanes ? ', primaries 2, matrix 2' : ''}`,
  ];
  const clause = traitsOf(toolset).videoClause;
  report.add('video.colour', place, `${name} is marked with ${found}; its samples are taken as they are`, {
    found,
    allowed,
    clause,
    knownIn: 'video encoders',
  });
}

/** Whether its pictures come at even steps, each held for several frames (B.3.4.2), and none is lost. */
function hasLowerRate(group: Group, video: SubBitstream): boolean {
  const frames = [...new Set(video.index.pictures.map((_, picture) => group.frameOfPicture(video, picture)))];
  const steps = new Set(frames.slice(1).map((frame, i) => frame - frames[i]!));
  return group.isPaired(video) && steps.size === 1 && !steps.has(1);
}

function checkPictures({ group, ptl }: CheckedGroup, atlas: CheckedAtlas, video: SubBitstream, report: Report): void {
  const { id, index, picturesPerFrame } = video;
  const name = `video ${videoName(id)}`;
  const [found, wanted] = [index.pictures.length, group.frameCount * picturesPerFrame];
  if (found !== wanted && !(id.aux && found < wanted && found > 0) && group.isNeeded(id)) {
    const message = `${name} has ${found} picture(s), and ${group.frameCount} frame(s) need ${wanted}`;
    report.add('video.frame-count', placeOfPicture(group, video, Math.min(found - 1, wanted)), message, {
      found,
      allowed: `${wanted}`,
      ...(hasLowerRate(group, video) && { severity: 'warning' }),
    });
  }
  const isBasic = ptl.value.ptl_profile_toolset_idc === 0;
  for (const { nalType, place } of atlas.accessUnits) {
    const isGlobal = GLOBAL_ACCESS_TYPES.includes(nalType);
    const picture = place.frame === undefined ? -1 : group.pictureAt(video, place.frame).picture;
    if (!(isGlobal || (isBasic && isIrap(nalType))) || index.pictures[picture]?.isRandomAccess !== false) continue;
    const type = index.pictures[picture].type;
    const details = {
      found: `a picture of type ${type}`,
      allowed: 'a random access picture',
      knownIn: !isGlobal && type === 'I' ? 'TMC2' : undefined,
    };
    report.add(
      'video.random-access',
      placeOfPicture(group, video, picture),
      `${name} has no random access picture at an atlas frame of type ${nalTypeName(nalType)}`,
      details,
    );
  }
  if (id.component === 'attribute') return;
  for (const sei of index.pictures.flatMap(({ alteringSei }) => alteringSei ?? [])) {
    const message = `${name} has a ${sei.name} SEI message, which is not applied`;
    report.add('video.altering-sei', placeOfVideoNal(group, video, sei.nal), message, {
      found: sei.name,
      allowed: 'no message that changes samples',
    });
  }
}

export default family({
  title: 'Video against the VPS',
  order: 9,
  rules,
  check(checked, report) {
    const { group, atlases, vps } = checked;
    if (group.videos.length === 0 && checked.hasDecodedFiles) return;
    if (group.videos.length === 0)
      return report.add(
        'video.absent',
        vps.place,
        'the stream carries no video; give the folder of its decoded YUV files with --decoded',
      );
    const names = new Set(group.videos.map(({ id }) => videoName(id)));
    for (const atlas of atlases) {
      for (const id of neededVideos(checked, atlas).filter((announced) => !names.has(videoName(announced)))) {
        const flag =
          id.component === 'packed'
            ? ['vps_extension_present_flag']
            : [`vps_${id.aux ? 'auxiliary' : id.component}_video_present_flag`, atlas.id];
        const message = `the VPS announces video ${videoName(id)}, and no unit carries it`;
        report.add('video.missing', { ...below(vps.place, ...flag), atlas: atlas.id }, message, {
          found: 'no unit',
          allowed: 'at least one unit',
        });
      }
      for (const video of group.videos.filter(({ id }) => id.atlas === atlas.id)) {
        for (const { format, place } of formatsOf(group, video)) {
          checkSize(checked, atlas, video.id, format, place, report);
          checkSamples(checked, atlas, video.id, format, place, report);
          const found = format.undecodableTool;
          if (!found) continue;
          const isOurs = suitsBuiltinDecoder(video.index.codec, format);
          const remedy = isOurs ? 'the built-in decoder takes its place' : 'give --decoder or --decoded';
          const message = `video ${videoName(video.id)} uses ${found}, which FFmpeg decodes wrongly; ${remedy}`;
          report.add('video.undecodable', place, message, { found, ...(isOurs && { severity: 'note' }) });
        }
        checkPictures(checked, atlas, video, report);
      }
    }
  },
});
