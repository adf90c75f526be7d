import { lazy } from 'react';
import type { Feature } from '../../features/feature';
import { addBookmark, followBookmarks, hasUnstoredNote, mayDropNotes, stepBookmark, useBookmarks } from './store';

const inMenu = { menu: 'Go', section: '6 bookmarks' } as const;
const isEnabled = (): boolean => useBookmarks.getState().bookmarks.length > 0;

export default {
  panels: [
    { id: 'bookmarks', title: 'Bookmarks', component: lazy(() => import('./panel')), area: 'left-bottom', order: 40 },
  ],
  commands: [
    { id: 'bookmark.add', title: 'Add Bookmark', ...inMenu, shortcut: 'KeyB', run: addBookmark },
    {
      id: 'bookmark.previous',
      title: 'Previous Bookmark',
      ...inMenu,
      shortcut: 'Shift+F4',
      isEnabled,
      run: () => stepBookmark(-1),
    },
    { id: 'bookmark.next', title: 'Next Bookmark', ...inMenu, shortcut: 'F4', isEnabled, run: () => stepBookmark(1) },
  ],
  closeGuard: { isUnsaved: hasUnstoredNote, confirm: mayDropNotes },
  setUp: followBookmarks,
} satisfies Feature;
