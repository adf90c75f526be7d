import { MENUS } from '@shared/protocol/desktop';
import { traitsOf } from '@shared/toolsets';
import { showPanel } from '../store/layout';
import { useStudio, type Studio } from '../store/studio';
import { reportError } from '../store/toasts';
import { contributions, type Command, type Panel } from './feature';

/** The panels that suit the open stream. */
export const panelsFor = ({ stream }: Pick<Studio, 'stream'>): Panel[] =>
  contributions('panels')
    .flat()
    .filter(({ needsViews }) => !needsViews || traitsOf(stream?.toolset).hasViews)
    .sort((a, b) => a.order - b.order);

/** The features' commands, and one that shows each panel; by menu and section. */
export function allCommands(): Command[] {
  const showing = contributions('panels')
    .flat()
    .sort((a, b) => (a.shortcut ?? '~').localeCompare(b.shortcut ?? '~', 'en') || a.title.localeCompare(b.title))
    .sort((a, b) => Number(!a.shortcut) - Number(!b.shortcut))
    .map((panel): Command => ({
      id: `panel.${panel.id}`,
      title: `Show ${panel.title}`,
      menu: 'View',
      section: '2 panels',
      shortcut: panel.shortcut,
      isEnabled: (studio) => studio.stream !== undefined && panelsFor(studio).includes(panel),
      run: () => showPanel(panel.id),
    }));
  const place = ({ menu, section = '5' }: Command): string =>
    `${menu ? MENUS.indexOf(menu) : MENUS.length} ${section.replace(/^[89]/, 'z$&')}`;
  return [...contributions('commands').flat(), ...showing].sort((a, b) => place(a).localeCompare(place(b)));
}

export const isEnabled = (command: Command, studio = useStudio.getState()): boolean =>
  command.isEnabled?.(studio) ?? studio.stream !== undefined;

export async function runCommand(id: string): Promise<void> {
  const command = allCommands().find((each) => each.id === id);
  try {
    if (command && isEnabled(command)) await command.run();
  } catch (error) {
    reportError(error);
  }
}
