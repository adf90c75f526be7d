// Apart from main.tsx, since the bundler puts these imports before all others of their file.
import type { Feature } from './features/feature';

export const found = import.meta.glob<Feature>('./panels/*/feature.{ts,tsx}', { eager: true, import: 'default' });
