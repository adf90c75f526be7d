import { existsSync } from 'node:fs';
import path from 'node:path';
import { extract } from '@shared/author/cut/extract';
import { muxTargets } from '@shared/author/cut/mux';
import { splitRanges } from '@shared/author/cut/split-join';
import { InputError } from '@shared/base/errors';
import { fillPattern } from '@shared/formats/pattern';
import { cutService } from '@shared/protocol/cut';
import { videoIdOf } from '@shared/stream/sub-bitstreams';
import { describeAtlas, mivExtensionOf } from '@shared/syntax/v3c/components';
import { videoName } from '@shared/syntax/v3c/video-id';
import { ATTRIBUTE_TYPES } from '@shared/syntax/v3c/video-information';
import { extractToFile, joinToFile, muxToFile, splitToFiles } from '../cut';
import { implement } from '../host/implement';

export default implement(cutService, {
  choices(_, { session }) {
    const { bitstream } = session.stream;
    const vps = bitstream.groups.find((group) => group.vps)?.vps;
    const present = new Set(bitstream.units.flatMap(({ header }) => videoIdOf(header) ?? []).map(videoName));
    if (!vps) throw new InputError('The stream has no usable V3C parameter set.');
    const [attributes = []] = vps.vps_atlas_id
      .map((id) => describeAtlas(vps, id).attributes)
      .sort((a, b) => b.length - a.length);
    return {
      atlases: vps.vps_atlas_id,
      mivGroups: [...new Set(Object.values(mivExtensionOf(vps)?.group_mapping.gm_group_id ?? []))],
      attributes: attributes.map(({ type }) => ATTRIBUTE_TYPES[type] ?? `type ${type}`),
      videos: muxTargets(bitstream).map((target) => ({
        target,
        isPresent: present.has(target),
      })),
    };
  },

  preview: (selection, { session }) => ({ byteLength: extract(session.stream.bitstream, selection).byteLength }),

  extract: ({ selection, path: file }, { session, signal }) =>
    extractToFile(session.stream, selection, session.guard.write(file), { signal }),

  splitCount: ({ leastFrames }, { session }) => splitRanges(session.stream.bitstream, leastFrames).length,

  async split({ folder, leastFrames }, { session, signal, progress }) {
    const { stream, guard } = session;
    const { name, ext } = path.parse(stream.name.replaceAll('%', '_'));
    const pattern = `${name}_%04d${/^\.(bit|v3c|vpcc)$/i.test(ext) ? ext : '.bin'}`;
    // A dialog for a folder does not ask before files in it are replaced.
    const taken = splitRanges(stream.bitstream, leastFrames)
      .map((_, i) => guard.write(path.join(folder, fillPattern(pattern, i))))
      .find((file) => existsSync(file));
    if (taken) throw new InputError(`${taken} is there already. Choose another folder.`);
    const parts = await splitToFiles(stream, path.join(guard.write(folder), pattern), {
      leastFrames,
      signal,
      progress,
    });
    return parts.map(({ file }) => file);
  },

  join({ files, path: file }, { session: { guard }, signal }) {
    const parts = files.map((each) => guard.read(each));
    return joinToFile(parts, guard.write(file), { signal });
  },

  mux({ videos, path: file }, { session: { stream, guard }, signal }) {
    const allowed = videos.map((video) => ({ ...video, file: guard.read(video.file) }));
    return muxToFile(stream, allowed, guard.write(file), { signal });
  },
});
