import { create } from 'zustand';

export interface PanelRequest {
  id: string;
  kind: 'show' | 'forward' | 'back';
}

/** The dock listens to this. */
export const usePanelRequest = create<{ request?: PanelRequest }>(() => ({}));

/** Brings a panel to the front with the focus, and opens it first if it is closed. */
export const showPanel = (id: string): void => usePanelRequest.setState({ request: { id, kind: 'show' } });

/** Brings an open panel in front of its neighbours, unless the user is working in one of them. The focus stays. */
export const bringForward = (id: string): void => usePanelRequest.setState({ request: { id, kind: 'forward' } });

/** The same, but only if `bringForward` has covered it. */
export const bringBack = (id: string): void => usePanelRequest.setState({ request: { id, kind: 'back' } });
