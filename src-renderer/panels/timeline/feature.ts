import { streamService } from '@shared/protocol/stream';
import { call } from '../../engine/client';
import type { Command, Feature } from '../../features/feature';
import { setPlaying } from '../../store/playback';
import { setFrame, useStudio, type Studio } from '../../store/studio';

const isEnabled = ({ stream }: Studio): boolean => (stream?.frameCount ?? 0) > 1;

const go = (id: string, title: string, shortcut: string, to: (frame: number) => number | Promise<number>): Command => ({
  id: `frame.${id}`,
  title,
  menu: 'Go',
  section: '2 frames',
  shortcut,
  isEnabled,
  async run() {
    setPlaying(false);
    const target = to(useStudio.getState().frame);
    setFrame(typeof target === 'number' ? target : await target);
  },
});

async function accessPoint(frame: number, step: 1 | -1): Promise<number> {
  const { isRandomAccess } = await call(streamService.statistics, {});
  const found = step > 0 ? isRandomAccess.indexOf(1, frame + 1) : isRandomAccess.subarray(0, frame).lastIndexOf(1);
  return found < 0 ? frame : found;
}

export default {
  commands: [
    {
      id: 'frame.play',
      title: 'Play or Pause',
      menu: 'Go',
      section: '1 play',
      shortcut: 'Space',
      isEnabled,
      run: () => setPlaying(!useStudio.getState().isPlaying),
    },
    go('previous', 'Previous Frame', 'Comma', (frame) => frame - 1),
    go('next', 'Next Frame', 'Period', (frame) => frame + 1),
    go('previousAccess', 'Previous Random Access Point', 'Shift+Comma', (frame) => accessPoint(frame, -1)),
    go('nextAccess', 'Next Random Access Point', 'Shift+Period', (frame) => accessPoint(frame, 1)),
    go('first', 'First Frame', 'Home', () => 0),
    go('last', 'Last Frame', 'End', () => Infinity),
  ],
  keyHelp: {
    title: 'Timeline and statistics',
    keys: [
      ['Step, once it has the focus', '← →'],
      ['Zoom', 'Ctrl+Wheel'],
      ['Pan', 'Shift+Wheel'],
      ['Show all frames', 'Double click'],
    ],
  },
} satisfies Feature;
