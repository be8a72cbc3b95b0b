// The console's folders, from the top down: pages, cards, editor, ui, words, then api and model.
// Each imports only from those after it.
import { render } from 'preact';
import { App } from './pages/app.js';

render(<App />, document.getElementById('app') as HTMLElement);
