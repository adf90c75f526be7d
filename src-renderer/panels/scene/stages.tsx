import { ListChecks } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FrameMetadata } from '@shared/atlas/frame';
import { MIV_STAGES, VPCC_STAGES, type ReconstructionOptions, type Stage } from '@shared/cloud/options';
import { patchesOf } from '@shared/inspect/display/cloud';
import { traitsOf } from '@shared/toolsets';
import { signalledRec, vpccStages } from '@shared/vpcc/stages';
import { Button, Checkbox, Field, Select } from '../../components/controls';
import { Popover } from '../../components/popover';
import { toggled } from '../../graphics/options';
import { useStudio } from '../../store/studio';

const TITLES: Record<Stage, string> = {
  patchBorderFiltering: 'Patch border filtering',
  duplicateRemoval: 'Duplicate removal',
  pixelDeinterleaving: 'Pixel deinterleaving',
  plr: 'Point local reconstruction',
  eom: 'EOM points',
  raw: 'RAW points',
  geometrySmoothing: 'Geometry smoothing',
  attributeTransfer: 'Attribute transfer',
  attributeSmoothing: 'Attribute smoothing',
  attributeTransformation: 'Attribute transformation',
  adaptation: 'Adaptation',
  attributeOffset: 'Attribute offsets',
  geometryUpscaling: 'Geometry upscaling',
  chromaScaling: 'Chroma scaling',
  patchMargins: 'Patch margins',
  inpaintedViews: 'Inpainted views',
};

function stagesOf(
  metadata: FrameMetadata,
  rec: ReconstructionOptions['rec'],
): { stage: Stage; isAvailable: boolean; isDefault: boolean }[] {
  if (traitsOf(metadata.toolset).hasReconstructionProfiles) {
    const stages = vpccStages(metadata, rec);
    return VPCC_STAGES.map((stage) => ({ stage, ...stages[stage] }));
  }
  const [patches, views] = [patchesOf(metadata).map(({ patch }) => patch.miv), metadata.common?.views ?? []];
  const extensions = metadata.atlases.map(({ asps }) => asps.asps_miv_extension);
  const isUsed = {
    attributeOffset: patches.some((miv) => miv?.attributeOffset.some(Boolean)),
    geometryUpscaling: extensions.some(
      (asme) => asme?.asme_geometry_scale_factor_x_minus1 || asme?.asme_geometry_scale_factor_y_minus1,
    ),
    chromaScaling: views.some(({ chromaScaling }) => chromaScaling),
    patchMargins: patches.some((miv) => miv?.marginU || miv?.marginV),
    inpaintedViews: [...views, ...patches].some((each) => each?.isInpaint),
  };
  return MIV_STAGES.map((stage) => ({ stage, isAvailable: isUsed[stage], isDefault: isUsed[stage] }));
}

const setOptions = (reconstruction: ReconstructionOptions): void => useStudio.setState({ reconstruction });

export const isAsSignalled = ({ rec, stages = {}, entities }: ReconstructionOptions): boolean =>
  rec === undefined && !entities && Object.keys(stages).length === 0;
export const resetStages = (): void => setOptions({});

/** The reconstruction profile, each stage and each entity on or off. The Inspector and the viewport follow. */
export function StageOptions({ metadata }: { metadata: FrameMetadata }): ReactNode {
  const options = useStudio((state) => state.reconstruction);
  const entities = [...new Set(patchesOf(metadata).map(({ patch }) => patch.miv?.entityId ?? 0))].sort((a, b) => a - b);
  const signalled = signalledRec(metadata.vps);
  const setStage = (stage: Stage, isOn: boolean, isDefault: boolean): void => {
    const { [stage]: _, ...others } = options.stages ?? {};
    setOptions({ ...options, stages: isOn === isDefault ? others : { ...others, [stage]: isOn } });
  };
  const setEntity = (id: number, isOn: boolean): void => {
    const kept = toggled(options.entities ?? entities, id, isOn);
    setOptions({ ...options, entities: entities.every((each) => kept.includes(each)) ? undefined : kept });
  };
  return (
    <Popover label="Reconstruction stages" icon={ListChecks}>
      {traitsOf(metadata.toolset).hasReconstructionProfiles && (
        <Field label="Profile">
          <Select<-1 | 0 | 1 | 2>
            label="Reconstruction profile"
            value={options.rec ?? -1}
            options={[
              [-1, `As signalled (${signalled <= 2 ? `Rec${signalled}` : 'open'})`],
              [0, 'Rec0'],
              [1, 'Rec1'],
              [2, 'Rec2'],
            ]}
            onChange={(rec) => setOptions(rec === -1 ? {} : { rec })}
          />
        </Field>
      )}
      <div className="options-title">Stages</div>
      {stagesOf(metadata, options.rec).map(({ stage, isAvailable, isDefault }) => (
        <Checkbox
          key={stage}
          label={TITLES[stage]}
          disabled={!isAvailable}
          value={isAvailable && (options.stages?.[stage] ?? isDefault)}
          onChange={(isOn) => setStage(stage, isOn, isDefault)}
        />
      ))}
      <p className="options-note">A stage that the stream does not signal cannot be switched on.</p>
      {entities.length > 1 && <div className="options-title">Entities</div>}
      {entities.length > 1 &&
        entities.map((id) => (
          <Checkbox
            key={id}
            label={`Entity ${id}`}
            value={options.entities?.includes(id) ?? true}
            onChange={(isOn) => setEntity(id, isOn)}
          />
        ))}
      {!isAsSignalled(options) && <Button onClick={resetStages}>Reset to what is signalled</Button>}
    </Popover>
  );
}
