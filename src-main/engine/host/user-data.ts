import path from 'node:path';
import { z } from 'zod';
import { settingsSchema } from '@shared/protocol/session';
import { dataFolder, Stored } from '../files/stored';

/** What is kept between runs. */
export function loadUserData(folder = dataFolder()) {
  return {
    folder,
    settings: new Stored(path.join(folder, 'settings.json'), settingsSchema, {}),
    recentFiles: new Stored(path.join(folder, 'recent.json'), z.array(z.string()), []),
    /** The window's own: layout, theme and the like. */
    preferences: new Stored(path.join(folder, 'window.json'), z.record(z.string(), z.unknown()), {}),
  };
}

export type UserData = ReturnType<typeof loadUserData>;
