import './styles/tokens.css';
import './styles/base.css';
import './styles/components.css';
// First of the code: it keeps validators from being compiled, which the content security policy forbids.
import '@shared/protocol/service';
import { createRoot } from 'react-dom/client';
import { App } from './app/app';
import { startSession } from './app/connection';
import shell from './app/feature';
import { features } from './features/feature';
import { found } from './found-features';

features.push(shell, ...Object.values(found));

startSession();
createRoot(document.getElementById('root')!).render(<App />);
