import { Pencil, RotateCw, SlidersHorizontal, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { editService } from '@shared/protocol/edit';
import { ORIENTATIONS } from '@shared/syntax/atlas/patches';
import { Checkbox, Field, IconButton, NumberField, Select, Toggle } from '../../components/controls';
import { Popover } from '../../components/popover';
import { useQuery } from '../../engine/use-query';
import { useStudio } from '../../store/studio';
import { reportError, sentenceOf } from '../../store/toasts';
import { changePatch, deletePatch, turnPatch, usePatchTool, type PatchChange } from './patch-edits';

const change = (values: PatchChange): void => void changePatch(() => values).catch(reportError);

function PatchValues(): ReactNode {
  const frame = useStudio((state) => state.frame);
  const selected = useStudio((state) => state.selection.patch);
  const { data, error } = useQuery(
    editService.patchGrid,
    selected && { frame, atlas: selected.atlas, patch: selected.index },
  );
  if (!data) return <p className="muted">{error ? sentenceOf(error) : 'Select a patch to type its values.'}</p>;
  const { patch, steps, mostOffset } = data;
  const ofBox = (key: keyof typeof patch.box, label: string, min: number): ReactNode => (
    <NumberField
      width={48}
      label={label}
      value={patch.box[key]}
      min={min}
      step={steps[key]}
      onChange={(value) => change({ box: { [key]: value } })}
    />
  );
  return (
    <>
      <strong>Patch {patch.index}</strong>
      <Field label="Position">
        {ofBox('x', 'Patch x', 0)}
        {ofBox('y', 'Patch y', 0)}
      </Field>
      <Field label="Size">
        {ofBox('width', 'Patch width', 1)}
        {ofBox('height', 'Patch height', 1)}
      </Field>
      {patch.type !== 'eom' && (
        <Field label="Offset u, v, d">
          {(['offsetU', 'offsetV', 'offsetD'] as const).map((key) => (
            <NumberField
              key={key}
              width={48}
              label={`3D offset ${key.at(-1)!.toLowerCase()}`}
              value={patch[key]}
              min={0}
              max={mostOffset}
              step={steps[key]}
              disabled={steps[key] > mostOffset}
              onChange={(value) => change({ [key]: value })}
            />
          ))}
        </Field>
      )}
      {patch.type === 'projected' && (
        <Field label="Orientation">
          <Select
            label="Orientation"
            value={patch.orientation}
            options={ORIENTATIONS.map((name, i) => [i, `${i}: ${name}`] as const)}
            onChange={(orientation) => change({ orientation })}
          />
        </Field>
      )}
    </>
  );
}

export function PatchControls(): ReactNode {
  const isOn = usePatchTool((state) => state.isOn);
  const follows = usePatchTool((state) => state.follows);
  const hasPatch = useStudio((state) => state.selection.patch !== undefined);
  return (
    <>
      <Toggle
        icon={Pencil}
        label="Edit patches"
        title="Edit patches (E): drag one to move it, or the edges of the selected one to resize it. Arrow keys move it too."
        value={isOn}
        onChange={(value) => usePatchTool.setState({ isOn: value })}
      />
      {isOn && (
        <>
          <IconButton
            icon={RotateCw}
            title="Turn the patch clockwise (R)"
            disabled={!hasPatch}
            onClick={() => void turnPatch().catch(reportError)}
          />
          <IconButton
            icon={Trash2}
            title="Delete the patch (Delete)"
            disabled={!hasPatch}
            onClick={() => void deletePatch().catch(reportError)}
          />
          <Popover icon={SlidersHorizontal} label="Patch values">
            <PatchValues />
            <Checkbox
              label="Patches predicted from it in later frames follow"
              value={follows}
              onChange={(value) => usePatchTool.setState({ follows: value })}
            />
          </Popover>
        </>
      )}
    </>
  );
}
