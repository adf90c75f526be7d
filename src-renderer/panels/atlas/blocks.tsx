import { Grid2x2 } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import type { CodedBlocks, FrameBlocks } from '@shared/inspect/blocks/types';
import { blocksService } from '@shared/protocol/blocks';
import { videoName, type VideoId } from '@shared/syntax/v3c/video-id';
import { Field, Select } from '../../components/controls';
import { BusyBar } from '../../components/empty-state';
import { Popover } from '../../components/popover';
import { Checklist, Slider } from '../../graphics/options';
import { useFrames } from '../../graphics/use-frames';
import { BLOCK_LINES, useAtlasLook } from './store';

export interface LoadedBlocks {
  data?: FrameBlocks | undefined;
  error?: Error | undefined;
}

/** Reading blocks is slow, so this is mounted only while some are shown. */
export function BlockLoader({ ids, onChange }: { ids: VideoId[]; onChange(loaded: LoadedBlocks): void }): ReactNode {
  const { data, error, isLoading } = useFrames(blocksService.pictures, { ids });
  useEffect(() => {
    onChange({ data, error });
    return () => onChange({});
  }, [data, error, onChange]);
  return <BusyBar isBusy={isLoading} />;
}

/** The blocks of one picture of a frame, or why there are none. Nothing while they are on their way. */
export function blocksOfPicture(
  { data, error }: LoadedBlocks,
  frame: number,
  id: VideoId,
): Pick<CodedBlocks, 'blocks' | 'problem'> | undefined {
  if (error) return { problem: error.message };
  const pictures = data?.frame === frame ? data.pictures : [];
  const isPacked = pictures.some((each) => each.id.atlas === id.atlas && each.id.component === 'packed');
  return (
    pictures.find((each) => videoName(each.id) === videoName(id)) ??
    (isPacked ? { problem: 'this picture is cut from packed video: choose Packed to see the blocks' } : undefined)
  );
}

export function BlockOptions(): ReactNode {
  const { blockLines, blockFill, blockOpacity } = useAtlasLook();
  return (
    <Popover label="Video blocks" icon={Grid2x2}>
      <Checklist
        titles={BLOCK_LINES}
        value={blockLines}
        onChange={(value) => useAtlasLook.setState({ blockLines: value })}
      />
      <Field label="Colour by">
        <Select
          label="Colour blocks by"
          value={blockFill}
          options={[
            ['none', 'Nothing'],
            ['mode', 'Prediction mode'],
            ['qp', 'QP'],
            ['bits', 'Bits per sample'],
          ]}
          onChange={(value) => useAtlasLook.setState({ blockFill: value })}
        />
      </Field>
      {blockFill !== 'none' && (
        <Field label="Strength">
          <Slider
            label="Strength of the colours"
            value={blockOpacity}
            min={0}
            max={1}
            onChange={(value) => useAtlasLook.setState({ blockOpacity: value })}
          />
        </Field>
      )}
      <p className="options-note">Blocks are read from HEVC video, and not from AVC or VVC.</p>
    </Popover>
  );
}
