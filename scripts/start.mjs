// Builds the site and serves it. Further arguments, such as --port, go to the server.
import { npx, say } from './tools.mjs';

await import('./build.mjs');
say('Serving the playground');
npx('vite', 'preview', ...process.argv.slice(2).filter((argument) => argument !== '--dev'));
