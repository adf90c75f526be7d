import { z } from 'zod';
import { desktop } from '../host/desktop';
import { remembered } from '../store/preferences';
import { useStudio } from '../store/studio';

export const useAppearance = remembered('appearance', z.object({ theme: z.enum(['system', 'dark', 'light']) }), {
  theme: 'dark',
});

const prefersLight = matchMedia('(prefers-color-scheme: light)');

function apply(): void {
  const chosen = useAppearance.getState().theme;
  const theme = chosen === 'system' ? (prefersLight.matches ? 'light' : 'dark') : chosen;
  desktop?.setTheme(chosen);
  document.documentElement.dataset.theme = theme;
  useStudio.setState({ theme });
}

export function followTheme(): void {
  useAppearance.subscribe(apply);
  prefersLight.addEventListener('change', apply);
  apply();
}
