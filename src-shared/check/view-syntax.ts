import type { CafMivExtension } from '../syntax/miv/caf';
import type { CameraExtrinsics, CameraIntrinsics, DepthQuantizationSyntax } from '../syntax/miv/cameras';
import { payloadsOf, type CheckedGroup } from './checked-group';
import { below, child, type Placed } from './rule';

/** The view list, or the updates, of each common atlas frame. */
export const cafExtensionsOf = ({ common }: CheckedGroup): Placed<CafMivExtension>[] =>
  payloadsOf(common?.nals ?? [], 'common_atlas_frame_rbsp').flatMap((caf) => child(caf, 'caf_miv_extension') ?? []);

interface ViewParts {
  camera_extrinsics: CameraExtrinsics;
  camera_intrinsics: CameraIntrinsics;
  depth_quantization: DepthQuantizationSyntax;
}

/** Every structure of one kind, in view lists and in updates. */
export const viewPartsOf = <Name extends keyof ViewParts>(group: CheckedGroup, name: Name): Placed<ViewParts[Name]>[] =>
  cafExtensionsOf(group).flatMap(({ value, place }) =>
    Object.entries(value).flatMap(([holder, parts]) =>
      ((parts as Partial<Record<Name, ViewParts[Name][]>>)[name] ?? []).map((part, i) => ({
        value: part,
        place: below(place, holder, name, i),
      })),
    ),
  );
