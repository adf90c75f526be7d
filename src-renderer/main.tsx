import './styles/tokens.css';
import './styles/base.css';
import './styles/components.css';
import { createRoot } from 'react-dom/client';
import { App } from './app/app';
import { startSession } from './app/connection';
import shell from './app/feature';
import { features, type Feature } from './features/feature';

const found = import.meta.glob<Feature>('./panels/*/feature.{ts,tsx}', { eager: true, import: 'default' });
features.push(shell, ...Object.values(found));

startSession();
createRoot(document.getElementById('root')!).render(<App />);
