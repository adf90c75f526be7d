import { create } from 'zustand';

/** The dock listens to this. */
export const usePanelRequest = create<{ request?: { id: string } }>(() => ({}));

/** Brings a panel to the front, and opens it first if it is closed. */
export const showPanel = (id: string): void => usePanelRequest.setState({ request: { id } });
