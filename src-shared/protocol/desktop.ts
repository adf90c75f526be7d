import { z } from 'zod';

const text = z.string().max(4096);

export const chooserSchema = z.object({
  kind: z.enum(['open', 'save', 'folder']),
  title: text,
  /** For saving: the name to suggest. */
  defaultName: text.optional(),
  /** Where the dialog opens: the folder of the open stream. */
  folder: text.optional(),
  filters: z.array(z.object({ name: text, extensions: z.array(text) })).optional(),
});
export type Chooser = z.infer<typeof chooserSchema>;

export const MENUS = ['File', 'Edit', 'View', 'Go', 'Tools', 'Help'] as const;
export type MenuName = (typeof MENUS)[number];

export const menuSchema = z
  .array(
    z.object({
      id: text,
      title: text,
      menu: z.enum(MENUS),
      section: text,
      /** As Electron writes it. It is only shown: the page handles keys. */
      accelerator: text.optional(),
      isEnabled: z.boolean(),
    }),
  )
  .max(500);
export type MenuEntry = z.infer<typeof menuSchema>[number];

export type DesktopMessage =
  | { type: 'command'; id: string }
  | { type: 'open'; path: string }
  | { type: 'closing' }
  | { type: 'engine-lost' };

/** All that the page can ask of Electron's main process. */
export interface DesktopApi {
  /** Has a port to the engine posted to the page, as the message `ENGINE_PORT`. */
  connect(): void;
  choose(chooser: Chooser): Promise<string | undefined>;
  /** Asks the user, outside the page, whether these programs may be run. */
  approvePrograms(commands: string[]): Promise<boolean>;
  setMenu(entries: MenuEntry[]): void;
  setTheme(theme: 'system' | 'dark' | 'light'): void;
  /** While this is set, closing the window only sends `closing`. */
  setUnsaved(isUnsaved: boolean): void;
  close(): void;
  onMessage(listener: (message: DesktopMessage) => void): void;
}
