import type { DesktopApi } from '@shared/protocol/desktop';

/** Absent in a browser. */
export const desktop = (window as { v3cDesktop?: DesktopApi }).v3cDesktop;
