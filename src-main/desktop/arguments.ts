import path from 'node:path';
import { settingsSchema } from '@shared/protocol/session';
import type { EngineSetUp } from '../engine/host/set-up';

export type Start = Pick<EngineSetUp, 'initialFile' | 'settings'>;

const SETTINGS = '--settings=';

/** What the desktop program prints once its window stands, if it was started with `argumentsOf`. */
export const READY = 'V3C Studio is ready';

export const argumentsOf = ({ initialFile, settings }: Start): string[] => [
  SETTINGS + JSON.stringify(settings),
  ...(initialFile ? [initialFile] : []),
];

/** Unless the app is packaged, the first word that is no switch names the app itself. */
export function parseArguments(args: string[], isPackaged: boolean): Start & { isLaunched: boolean } {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const words = [...args.slice(0, end).filter((word) => !word.startsWith('-')), ...args.slice(end + 1)];
  const file = words[isPackaged ? 0 : 1];
  const settings = args.find((word) => word.startsWith(SETTINGS))?.slice(SETTINGS.length);
  return {
    initialFile: file && path.resolve(file),
    settings: settings ? settingsSchema.parse(JSON.parse(settings)) : {},
    isLaunched: settings !== undefined,
  };
}
